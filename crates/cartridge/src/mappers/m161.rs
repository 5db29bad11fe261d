//! M161: a latch that picks one of eight 32 KiB games, and then locks itself until the power goes.

use super::{Chip, Mapping};

#[derive(Clone, Default)]
pub(crate) struct M161 {
    bank: u8,
    is_locked: bool,
}

fourshade_state::persist!(M161 { bank in 0..=7, is_locked });

impl Chip for M161 {
    fn write_register(&mut self, _now: u64, _address: u16, value: u8) {
        if !self.is_locked {
            *self = M161 { bank: value & 0x07, is_locked: true };
        }
    }

    fn mapping(&self) -> Mapping {
        Mapping::whole_rom_bank(self.bank)
    }

    fn register_writes(&self) -> Vec<(u16, u8)> {
        if self.is_locked { vec![(0x4000, self.bank)] } else { Vec::new() }
    }

    fn power_cycle(&mut self, _now: u64) {
        *self = M161::default();
    }
}
