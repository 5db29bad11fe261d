//! The mapper chips, one to a file, and what they have in common.

mod camera;
pub(crate) mod camera_sensor;
mod huc1;
mod huc3;
pub(crate) mod infrared;
mod m161;
mod mbc1;
mod mbc2;
mod mbc3;
mod mbc5;
mod mbc6;
mod mbc6_flash;
mod mbc7;
mod mbc7_eeprom;
mod mmm01;
mod plain;
mod wisdom_tree;

use fourshade_state::{Archive, Persist};

use crate::OPEN_BUS;
use crate::board::{Board, MapperKind};

/// Pages are half a bank, the finest that any mapper switches.
pub(crate) const ROM_PAGE_SIZE: usize = 0x2000;
pub(crate) const RAM_PAGE_SIZE: usize = 0x1000;

/// The value that unlocks RAM. It is locked at other times so that a dying battery cannot scribble on it.
const RAM_KEY: u8 = 0x0A;

/// Which pages of the cartridge's memories the console sees.
pub(crate) struct Mapping {
    /// The pages at $0000, $2000, $4000 and $6000. `None` is flash memory.
    pub rom: [Option<usize>; 4],
    /// The pages at $A000 and $B000.
    pub ram: [usize; 2],
    pub ram_access: RamAccess,
}

/// Which accesses to $A000-$BFFF go straight to RAM. The others go to the chip's port.
#[derive(Clone, Copy)]
pub(crate) enum RamAccess {
    Closed,
    ReadOnly,
    ReadWrite,
}

impl RamAccess {
    fn open_if(is_open: bool) -> RamAccess {
        if is_open { RamAccess::ReadWrite } else { RamAccess::Closed }
    }
}

impl Mapping {
    /// 16 KiB banks at $0000 and $4000, and no RAM.
    fn rom_banks(low: usize, high: usize) -> Mapping {
        let rom = [low * 2, low * 2 + 1, high * 2, high * 2 + 1].map(Some);
        Mapping { rom, ram: [0, 1], ram_access: RamAccess::Closed }
    }

    /// One 32 KiB bank over the whole ROM area, and no RAM.
    fn whole_rom_bank(bank: u8) -> Mapping {
        Mapping::rom_banks(usize::from(bank) * 2, usize::from(bank) * 2 + 1)
    }

    fn with_ram_bank(self, bank: u8, ram_access: RamAccess) -> Mapping {
        Mapping { ram: [usize::from(bank) * 2, usize::from(bank) * 2 + 1], ram_access, ..self }
    }
}

/// A mapper chip.
pub(crate) trait Chip {
    /// A write to $0000-$7FFF.
    fn write_register(&mut self, now: u64, address: u16, value: u8);

    fn mapping(&self) -> Mapping;

    /// A read of $A000-$BFFF that does not go straight to RAM.
    fn read_port(&self, _address: u16, _ram: &[u8]) -> u8 {
        OPEN_BUS
    }

    /// A write to $A000-$BFFF that does not go straight to RAM.
    fn write_port(&mut self, _now: u64, _address: u16, _value: u8, _ram: &mut [u8]) {}

    /// The writes that bring a freshly powered chip's registers to where this one's are.
    fn register_writes(&self) -> Vec<(u16, u8)>;

    /// Forgets what needs the console's power. Time then starts again at 0.
    fn power_cycle(&mut self, now: u64);

    fn is_in_step(&self, _now: u64) -> bool {
        true
    }
}

/// Most chips look only at the low half of the key.
fn unlocks_ram(value: u8) -> bool {
    value & 0x0F == RAM_KEY
}

fn ram_key_if(is_enabled: bool) -> u8 {
    if is_enabled { RAM_KEY } else { 0 }
}

/// Declares [`Mapper`], which passes each call on to the chip that it holds.
macro_rules! mappers {
    ($($variant:ident($chip:ty)),* $(,)?) => {
        #[derive(Clone)]
        pub(crate) enum Mapper {
            $($variant($chip)),*
        }

        impl Chip for Mapper {
            #[inline]
            fn write_register(&mut self, now: u64, address: u16, value: u8) {
                match self { $(Mapper::$variant(chip) => chip.write_register(now, address, value)),* }
            }

            #[inline]
            fn mapping(&self) -> Mapping {
                match self { $(Mapper::$variant(chip) => chip.mapping()),* }
            }

            fn read_port(&self, address: u16, ram: &[u8]) -> u8 {
                match self { $(Mapper::$variant(chip) => chip.read_port(address, ram)),* }
            }

            fn write_port(&mut self, now: u64, address: u16, value: u8, ram: &mut [u8]) {
                match self { $(Mapper::$variant(chip) => chip.write_port(now, address, value, ram)),* }
            }

            fn register_writes(&self) -> Vec<(u16, u8)> {
                match self { $(Mapper::$variant(chip) => chip.register_writes()),* }
            }

            fn power_cycle(&mut self, now: u64) {
                match self { $(Mapper::$variant(chip) => chip.power_cycle(now)),* }
            }

            fn is_in_step(&self, now: u64) -> bool {
                match self { $(Mapper::$variant(chip) => chip.is_in_step(now)),* }
            }
        }

        /// The fields go under the chip's name, so a state of one chip never loads into another.
        impl Persist for Mapper {
            fn persist(&mut self, archive: &mut impl Archive) {
                match self { $(Mapper::$variant(chip) => archive.field(stringify!($variant), chip)),* }
            }
        }
    };
}

mappers! {
    Plain(plain::Plain),
    Mbc1(mbc1::Mbc1),
    Mbc2(mbc2::Mbc2),
    Mbc3(mbc3::Mbc3),
    Mbc5(mbc5::Mbc5),
    Mbc6(Box<mbc6::Mbc6>),
    Mbc7(mbc7::Mbc7),
    Mmm01(mmm01::Mmm01),
    Huc1(huc1::Huc1),
    Huc3(Box<huc3::Huc3>),
    M161(m161::M161),
    WisdomTree(wisdom_tree::WisdomTree),
    Camera(camera::Camera),
}

impl Mapper {
    pub fn new(board: &Board) -> Mapper {
        match board.mapper {
            MapperKind::Plain => Mapper::Plain(plain::Plain),
            MapperKind::Mbc1 => Mapper::Mbc1(mbc1::Mbc1::new(false)),
            MapperKind::Mbc1Multicart => Mapper::Mbc1(mbc1::Mbc1::new(true)),
            MapperKind::Mbc2 => Mapper::Mbc2(mbc2::Mbc2::default()),
            MapperKind::Mbc3 => Mapper::Mbc3(mbc3::Mbc3::new(false, board.has_clock)),
            MapperKind::Mbc30 => Mapper::Mbc3(mbc3::Mbc3::new(true, board.has_clock)),
            MapperKind::Mbc5 => Mapper::Mbc5(mbc5::Mbc5::new(board.has_rumble)),
            MapperKind::Mbc6 => Mapper::Mbc6(Box::default()),
            MapperKind::Mbc7 => Mapper::Mbc7(mbc7::Mbc7::default()),
            MapperKind::Mmm01 => Mapper::Mmm01(mmm01::Mmm01::default()),
            MapperKind::Huc1 => Mapper::Huc1(huc1::Huc1::default()),
            MapperKind::Huc3 => Mapper::Huc3(Box::default()),
            MapperKind::M161 => Mapper::M161(m161::M161::default()),
            MapperKind::WisdomTree => Mapper::WisdomTree(wisdom_tree::WisdomTree::default()),
            MapperKind::Camera => Mapper::Camera(camera::Camera::default()),
        }
    }
}
