//! Turns bytes into text that assembles to the same bytes.

use crate::operand::{
    ACCUMULATOR_OPERATIONS, ARITHMETIC, BIT_OPERATIONS, BYTE_REGISTERS, CONDITIONS, PAIRS, POINTERS, SHIFTS,
    STACK_PAIRS,
};

/// Where execution may go after an instruction. Conditional forms count like the plain ones, and `rst` is a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    Next,
    Jump,
    Call,
    Return,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instruction {
    pub text: String,
    /// In bytes, 1 to 3.
    pub length: u8,
    /// The operand that is an address, or a 16-bit value that may be one.
    pub target: Option<u16>,
    pub flow: Flow,
}

impl Instruction {
    /// The text with `label` in place of the target.
    pub fn with_label(&self, label: &str) -> String {
        match self.target {
            Some(target) => self.text.replace(&format!("${target:04X}"), label),
            None => self.text.clone(),
        }
    }
}

/// Decodes the instruction at the start of `bytes`, which lies at `address`. Missing bytes count as 0.
pub fn disassemble(bytes: &[u8], address: u16) -> Instruction {
    let [opcode, byte, high] = [0, 1, 2].map(|index| bytes.get(index).copied().unwrap_or(0));
    let word = u16::from_le_bytes([byte, high]);
    let nearby = address.wrapping_add(2).wrapping_add_signed((byte as i8).into());
    let high_page = 0xFF00 | u16::from(byte);

    let (pattern, flow) = pattern(opcode, byte);
    let operands = [
        ("N16", format!("${word:04X}"), 3, Some(word)),
        ("N8", format!("${byte:02X}"), 2, None),
        ("NEAR", format!("${nearby:04X}"), 2, Some(nearby)),
        ("HIGH", format!("${high_page:04X}"), 2, Some(high_page)),
        ("OFFSET", format!("{:+}", byte as i8), 2, None),
        ("VECTOR", format!("${:02X}", opcode & 0x38), 1, Some(u16::from(opcode & 0x38))),
    ];
    match operands.into_iter().find(|(placeholder, ..)| pattern.contains(placeholder)) {
        Some((placeholder, operand, length, target)) => {
            Instruction { text: pattern.replace(placeholder, &operand), length, target, flow }
        }
        None => {
            Instruction { text: pattern, length: if matches!(opcode, 0x10 | 0xCB) { 2 } else { 1 }, target: None, flow }
        }
    }
}

/// The text with a placeholder for the operand. Opcodes are regular in octal: group, row, column.
fn pattern(opcode: u8, next: u8) -> (String, Flow) {
    let (group, row, column) = octal_digits(opcode);
    let (pair, condition) = (row / 2, CONDITIONS[row % 4]);
    let text = match (group, row, column) {
        (0, 3, 0) => return ("jr NEAR".into(), Flow::Jump),
        (0, 4..=7, 0) => return (format!("jr {condition}, NEAR"), Flow::Jump),
        (3, 0, 3) => return ("jp N16".into(), Flow::Jump),
        (3, 0..=3, 2) => return (format!("jp {condition}, N16"), Flow::Jump),
        (3, 5, 1) => return ("jp hl".into(), Flow::Jump),
        (3, 1, 5) => return ("call N16".into(), Flow::Call),
        (3, 0..=3, 4) => return (format!("call {condition}, N16"), Flow::Call),
        (3, _, 7) => return ("rst VECTOR".into(), Flow::Call),
        (3, 1, 1) => return ("ret".into(), Flow::Return),
        (3, 3, 1) => return ("reti".into(), Flow::Return),
        (3, 0..=3, 0) => return (format!("ret {condition}"), Flow::Return),

        (0, 0, 0) => "nop".into(),
        (0, 1, 0) => "ld [N16], sp".into(),
        (0, 2, 0) => if next == 0 { "stop" } else { "stop N8" }.into(),
        (0, 0 | 2 | 4 | 6, 1) => format!("ld {}, N16", PAIRS[pair]),
        (0, _, 1) => format!("add hl, {}", PAIRS[pair]),
        (0, 0 | 2 | 4 | 6, 2) => format!("ld {}, a", POINTERS[pair]),
        (0, _, 2) => format!("ld a, {}", POINTERS[pair]),
        (0, 0 | 2 | 4 | 6, 3) => format!("inc {}", PAIRS[pair]),
        (0, _, 3) => format!("dec {}", PAIRS[pair]),
        (0, _, 4) => format!("inc {}", BYTE_REGISTERS[row]),
        (0, _, 5) => format!("dec {}", BYTE_REGISTERS[row]),
        (0, _, 6) => format!("ld {}, N8", BYTE_REGISTERS[row]),
        (0, _, 7) => ACCUMULATOR_OPERATIONS[row].into(),
        (1, 6, 6) => "halt".into(),
        (1, ..) => format!("ld {}, {}", BYTE_REGISTERS[row], BYTE_REGISTERS[column]),
        (2, ..) => format!("{} a, {}", ARITHMETIC[row], BYTE_REGISTERS[column]),
        (3, 4, 0) => "ldh [HIGH], a".into(),
        (3, 5, 0) => "add sp, OFFSET".into(),
        (3, 6, 0) => "ldh a, [HIGH]".into(),
        (3, 7, 0) => "ld hl, spOFFSET".into(),
        (3, 7, 1) => "ld sp, hl".into(),
        (3, _, 1) => format!("pop {}", STACK_PAIRS[pair]),
        (3, 4, 2) => "ldh [c], a".into(),
        (3, 5, 2) => "ld [N16], a".into(),
        (3, 6, 2) => "ldh a, [c]".into(),
        (3, 7, 2) => "ld a, [N16]".into(),
        (3, 1, 3) => prefixed(next),
        (3, 6, 3) => "di".into(),
        (3, 7, 3) => "ei".into(),
        (3, 0 | 2 | 4 | 6, 5) => format!("push {}", STACK_PAIRS[pair]),
        (3, _, 6) => format!("{} a, N8", ARITHMETIC[row]),
        _ => format!("db ${opcode:02X}"),
    };
    (text, Flow::Next)
}

fn prefixed(opcode: u8) -> String {
    match octal_digits(opcode) {
        (0, shift, register) => format!("{} {}", SHIFTS[shift], BYTE_REGISTERS[register]),
        (operation, bit, register) => format!("{} {bit}, {}", BIT_OPERATIONS[operation - 1], BYTE_REGISTERS[register]),
    }
}

fn octal_digits(opcode: u8) -> (usize, usize, usize) {
    let opcode = usize::from(opcode);
    (opcode >> 6, opcode >> 3 & 7, opcode & 7)
}
