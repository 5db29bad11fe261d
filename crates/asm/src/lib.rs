//! An assembler and a disassembler for the Game Boy's SM83, in the syntax of RGBDS.
//!
//! ```
//! let rom = fourshade_asm::cartridge("ld a, 42 :: .spin: jr .spin");
//! assert_eq!(rom[0x150..0x154], [0x3E, 42, 0x18, 0xFE]);
//! assert_eq!(fourshade_asm::disassemble(&rom[0x152..], 0x152).text, "jr $0152");
//! ```

mod assembler;
mod disassemble;
mod encode;
mod expression;
mod image;
mod operand;
mod program;
mod registers;
mod rom;
mod token;

pub use disassemble::{Flow, Instruction, disassemble};
pub use program::{Error, Program, Symbol};
pub use registers::REGISTERS;
pub use rom::Rom;

/// Assembles bare code that starts at $0000, with no header and no padding.
pub fn assemble(source: &str) -> Result<Program, Error> {
    let (image, symbols) = assembler::run(source, &[], 0)?;
    Ok(Program { bytes: image.into_bytes(), symbols })
}

/// Turns a snippet into a 32 KiB DMG cartridge that runs it from $0150. [`Rom`] makes other kinds.
///
/// # Panics
/// If the snippet has a mistake, since this is meant for tests.
#[track_caller]
pub fn cartridge(source: &str) -> Vec<u8> {
    match Rom::new().build(source) {
        Ok(rom) => rom,
        Err(error) => panic!("{error}"),
    }
}
