//! Wisdom Tree: a latch that switches all 32 KiB at once, by the address of a write and not by its value.

use super::{Chip, Mapping};

#[derive(Clone, Default)]
pub(crate) struct WisdomTree {
    bank: u8,
}

fourshade_state::persist!(WisdomTree { bank });

impl Chip for WisdomTree {
    fn write_register(&mut self, _now: u64, address: u16, _value: u8) {
        self.bank = address as u8;
    }

    fn mapping(&self) -> Mapping {
        Mapping::whole_rom_bank(self.bank)
    }

    fn register_writes(&self) -> Vec<(u16, u8)> {
        vec![(self.bank.into(), 0)]
    }

    fn power_cycle(&mut self, _now: u64) {
        *self = WisdomTree::default();
    }
}
