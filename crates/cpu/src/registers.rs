//! The register file.

/// The four bits of F.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Flags {
    pub zero: bool,
    pub subtract: bool,
    pub half_carry: bool,
    pub carry: bool,
}

impl Flags {
    #[inline]
    pub fn from_byte(byte: u8) -> Flags {
        let bit = |number: u8| byte >> number & 1 != 0;
        Flags { zero: bit(7), subtract: bit(6), half_carry: bit(5), carry: bit(4) }
    }

    #[inline]
    pub fn to_byte(self) -> u8 {
        u8::from(self.zero) << 7
            | u8::from(self.subtract) << 6
            | u8::from(self.half_carry) << 5
            | u8::from(self.carry) << 4
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Registers {
    pub a: u8,
    pub f: Flags,
    pub bc: u16,
    pub de: u16,
    pub hl: u16,
    pub sp: u16,
    pub pc: u16,
}

fourshade_state::persist!(Flags { zero, subtract, half_carry, carry });
fourshade_state::persist!(Registers { a, f, bc, de, hl, sp, pc });

impl Registers {
    #[inline]
    pub fn af(&self) -> u16 {
        u16::from_be_bytes([self.a, self.f.to_byte()])
    }

    /// All the registers as one number, which is quick to keep and to compare.
    #[inline(always)]
    pub(crate) fn bits(&self) -> u128 {
        let Flags { zero, subtract, half_carry, carry } = self.f;
        let bytes = u32::from_le_bytes([zero, subtract, half_carry, carry].map(u8::from));
        let first = u64::from(bytes) << 32 | u64::from(self.a) << 16 | u64::from(self.pc);
        let second = [self.bc, self.de, self.hl, self.sp].iter().fold(0, |bits, &pair| bits << 16 | u64::from(pair));
        u128::from(first) << 64 | u128::from(second)
    }

    #[inline]
    pub fn set_af(&mut self, value: u16) {
        let [a, f] = value.to_be_bytes();
        self.a = a;
        self.f = Flags::from_byte(f);
    }
}
