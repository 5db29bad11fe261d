//! Arithmetic and logic, with the flags that each operation leaves.

use crate::{Flags, Registers};

/// The flags of a logical operation or a shift.
#[inline(always)]
fn logic_flags(result: u8, half_carry: bool, carry: bool) -> Flags {
    Flags { zero: result == 0, subtract: false, half_carry, carry }
}

impl Registers {
    /// The operation on A in bits 3 to 5 of the opcode.
    #[inline(always)]
    pub(crate) fn accumulate(&mut self, opcode: u8, value: u8) {
        match opcode >> 3 & 7 {
            0 => self.a = self.add(self.a, value, false),
            1 => self.a = self.add(self.a, value, self.f.carry),
            2 => self.a = self.subtract(value, false),
            3 => self.a = self.subtract(value, self.f.carry),
            4 => self.store_logic(self.a & value, true),
            5 => self.store_logic(self.a ^ value, false),
            6 => self.store_logic(self.a | value, false),
            _ => _ = self.subtract(value, false), // CP keeps only the flags
        }
    }

    #[inline(always)]
    fn store_logic(&mut self, result: u8, half_carry: bool) {
        self.a = result;
        self.f = logic_flags(result, half_carry, false);
    }

    #[inline(always)]
    fn add(&mut self, left: u8, right: u8, carry: bool) -> u8 {
        let (result, carry) = left.carrying_add(right, carry);
        // A bit of the sum differs from the sum of the operands' bits just when a carry came into it.
        let half_carry = (left ^ right ^ result) & 0x10 != 0;
        self.f = Flags { zero: result == 0, subtract: false, half_carry, carry };
        result
    }

    #[inline(always)]
    fn subtract(&mut self, value: u8, borrow: bool) -> u8 {
        let (result, carry) = self.a.borrowing_sub(value, borrow);
        let half_carry = (self.a ^ value ^ result) & 0x10 != 0;
        self.f = Flags { zero: result == 0, subtract: true, half_carry, carry };
        result
    }

    #[inline(always)]
    pub(crate) fn increment(&mut self, value: u8) -> u8 {
        let result = value.wrapping_add(1);
        self.f = Flags { zero: result == 0, subtract: false, half_carry: result & 0x0F == 0, ..self.f };
        result
    }

    #[inline(always)]
    pub(crate) fn decrement(&mut self, value: u8) -> u8 {
        let result = value.wrapping_sub(1);
        self.f = Flags { zero: result == 0, subtract: true, half_carry: value & 0x0F == 0, ..self.f };
        result
    }

    #[inline(always)]
    pub(crate) fn add_to_hl(&mut self, value: u16) {
        let (result, carry) = self.hl.overflowing_add(value);
        self.f = Flags { subtract: false, half_carry: (self.hl ^ value ^ result) & 0x1000 != 0, carry, ..self.f };
        self.hl = result;
    }

    /// SP plus a signed byte. The flags come from adding the low bytes alone.
    #[inline(always)]
    pub(crate) fn offset_sp(&mut self, offset: u8) -> u16 {
        self.add(self.sp as u8, offset, false);
        self.f.zero = false;
        self.sp.wrapping_add_signed(i16::from(offset as i8))
    }

    /// The rotation or shift in bits 3 to 5 of the opcode: RLC, RRC, RL, RR, SLA, SRA, SWAP or SRL.
    #[inline(always)]
    pub(crate) fn shift(&mut self, opcode: u8, value: u8) -> u8 {
        let (top, bottom) = (value & 0x80 != 0, value & 1 != 0);
        let carry_in = u8::from(self.f.carry);
        let (result, carry) = match opcode >> 3 & 7 {
            0 => (value.rotate_left(1), top),
            1 => (value.rotate_right(1), bottom),
            2 => (value << 1 | carry_in, top),
            3 => (value >> 1 | carry_in << 7, bottom),
            4 => (value << 1, top),
            5 => (value >> 1 | value & 0x80, bottom),
            6 => (value.rotate_left(4), false),
            _ => (value >> 1, bottom),
        };
        self.f = logic_flags(result, false, carry);
        result
    }

    #[inline(always)]
    pub(crate) fn test_bits(&mut self, masked: u8) {
        self.f = logic_flags(masked, true, self.f.carry);
    }

    /// DAA: turns the binary result of adding or subtracting two decimal bytes back into decimal.
    #[inline(always)]
    pub(crate) fn decimal_adjust(&mut self) {
        let Flags { subtract, half_carry, carry, .. } = self.f;
        let low = half_carry || !subtract && self.a & 0x0F > 9;
        let high = carry || !subtract && self.a > 0x99;
        let correction = u8::from(low) * 0x06 + u8::from(high) * 0x60;
        self.a = if subtract { self.a.wrapping_sub(correction) } else { self.a.wrapping_add(correction) };
        self.f = Flags { zero: self.a == 0, subtract, half_carry: false, carry: high };
    }

    #[inline(always)]
    pub(crate) fn complement(&mut self) {
        self.a = !self.a;
        self.f = Flags { subtract: true, half_carry: true, ..self.f };
    }

    #[inline(always)]
    pub(crate) fn set_carry(&mut self, carry: bool) {
        self.f = Flags { subtract: false, half_carry: false, carry, ..self.f };
    }
}
