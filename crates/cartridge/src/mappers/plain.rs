//! No mapper: 32 KiB of ROM, and perhaps 8 KiB of RAM, wired straight to the bus.

use fourshade_state::{Archive, Persist};

use super::{Chip, Mapping, RamAccess};

#[derive(Clone)]
pub(crate) struct Plain;

impl Persist for Plain {
    fn persist(&mut self, _archive: &mut impl Archive) {}
}

impl Chip for Plain {
    fn write_register(&mut self, _now: u64, _address: u16, _value: u8) {}

    fn mapping(&self) -> Mapping {
        Mapping::rom_banks(0, 1).with_ram_bank(0, RamAccess::ReadWrite)
    }

    fn register_writes(&self) -> Vec<(u16, u8)> {
        Vec::new()
    }

    fn power_cycle(&mut self, _now: u64) {}
}
