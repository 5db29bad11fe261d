//! MBC1: a five-bit ROM bank, and two more bits that serve both a large ROM and a large RAM.

use super::{Chip, Mapping, RamAccess, ram_key_if, unlocks_ram};

#[derive(Clone, Default)]
pub(crate) struct Mbc1 {
    /// A multicart leaves the top bit of `low_bank` unconnected, so that `high_bank` picks one of four 256 KiB games.
    is_multicart: bool,
    ram_enabled: bool,
    low_bank: u8,
    high_bank: u8,
    /// Whether `high_bank` also applies to $0000-$3FFF and to RAM.
    advanced_mode: bool,
}

fourshade_state::persist!(Mbc1 { ram_enabled, low_bank in 0..=0x1F, high_bank in 0..=3, advanced_mode });

impl Mbc1 {
    pub fn new(is_multicart: bool) -> Mbc1 {
        Mbc1 { is_multicart, ..Mbc1::default() }
    }
}

impl Chip for Mbc1 {
    fn write_register(&mut self, _now: u64, address: u16, value: u8) {
        match address {
            0x0000..=0x1FFF => self.ram_enabled = unlocks_ram(value),
            0x2000..=0x3FFF => self.low_bank = value & 0x1F,
            0x4000..=0x5FFF => self.high_bank = value & 0x03,
            _ => self.advanced_mode = value & 1 != 0,
        }
    }

    fn mapping(&self) -> Mapping {
        let low_bits = if self.is_multicart { 4 } else { 5 };
        // The chip turns 0 into 1 by its own five bits, so banks $20, $40 and $60 cannot be at $4000 either.
        let low = usize::from(self.low_bank.max(1)) % (1 << low_bits);
        let outer = if self.advanced_mode { self.high_bank } else { 0 };
        Mapping::rom_banks(usize::from(outer) << low_bits, usize::from(self.high_bank) << low_bits | low)
            .with_ram_bank(outer, RamAccess::open_if(self.ram_enabled))
    }

    fn register_writes(&self) -> Vec<(u16, u8)> {
        vec![
            (0x0000, ram_key_if(self.ram_enabled)),
            (0x2000, self.low_bank),
            (0x4000, self.high_bank),
            (0x6000, self.advanced_mode.into()),
        ]
    }

    fn power_cycle(&mut self, _now: u64) {
        *self = Mbc1::new(self.is_multicart);
    }
}
