//! Works out which chips a cartridge has, from a header that may lie.

use std::fmt;
use std::str::FromStr;

use crate::header::{Header, LOGO};
use crate::{MAX_ROM_SIZE, RAM_BANK_SIZE};

const KIB: usize = 1024;
const MIB: usize = 1024 * KIB;

/// As much ROM as the console sees without a mapper.
pub(crate) const UNBANKED_SIZE: usize = 32 * KIB;

/// Why an image cannot be a cartridge.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum CartridgeError {
    #[error("it is too short to hold a cartridge header")]
    TooShort,
    #[error("it is over 16 MiB, twice the size of the largest cartridge")]
    TooLarge,
    #[error("it needs the {name} mapper (cartridge type ${code:02X}), which is not emulated")]
    UnsupportedMapper { name: &'static str, code: u8 },
    #[error("its header asks for an unknown mapper (cartridge type ${0:02X})")]
    UnknownMapper(u8),
}

/// The chip that switches a cartridge's banks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MapperKind {
    Plain,
    Mbc1,
    Mbc1Multicart,
    Mbc2,
    Mbc3,
    Mbc30,
    Mbc5,
    Mbc6,
    Mbc7,
    Mmm01,
    Huc1,
    Huc3,
    M161,
    WisdomTree,
    Camera,
}

impl MapperKind {
    pub const ALL: [MapperKind; 15] = {
        use MapperKind::*;
        [Plain, Mbc1, Mbc1Multicart, Mbc2, Mbc3, Mbc30, Mbc5, Mbc6, Mbc7, Mmm01, Huc1, Huc3, M161, WisdomTree, Camera]
    };

    /// The name as it is typed, such as `wisdom-tree`.
    pub fn keyword(self) -> String {
        self.to_string().to_lowercase().replace(' ', "-")
    }
}

impl fmt::Display for MapperKind {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            MapperKind::Plain => "None",
            MapperKind::Mbc1 => "MBC1",
            MapperKind::Mbc1Multicart => "MBC1M",
            MapperKind::Mbc2 => "MBC2",
            MapperKind::Mbc3 => "MBC3",
            MapperKind::Mbc30 => "MBC30",
            MapperKind::Mbc5 => "MBC5",
            MapperKind::Mbc6 => "MBC6",
            MapperKind::Mbc7 => "MBC7",
            MapperKind::Mmm01 => "MMM01",
            MapperKind::Huc1 => "HuC1",
            MapperKind::Huc3 => "HuC3",
            MapperKind::M161 => "M161",
            MapperKind::WisdomTree => "Wisdom Tree",
            MapperKind::Camera => "Camera",
        })
    }
}

impl FromStr for MapperKind {
    type Err = String;

    fn from_str(text: &str) -> Result<MapperKind, String> {
        let letters = |text: &str| text.to_lowercase().replace([' ', '-', '_'], "");
        let found = MapperKind::ALL.into_iter().find(|kind| letters(&kind.keyword()) == letters(text));
        found.ok_or_else(|| format!("the mappers are {}", MapperKind::ALL.map(MapperKind::keyword).join(", ")))
    }
}

/// The parts on a cartridge's circuit board.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Board {
    pub mapper: MapperKind,
    pub ram_size: usize,
    pub has_battery: bool,
    pub has_clock: bool,
    pub has_rumble: bool,
}

/// Pads the image as its ROM chip would be, and finds the header that the console starts from and the board.
pub(crate) fn identify(rom: &mut Vec<u8>, chosen: Option<MapperKind>) -> Result<(Header, Board), CartridgeError> {
    if rom.len() > MAX_ROM_SIZE {
        return Err(CartridgeError::TooLarge);
    }
    let mut header = Header::parse(rom).ok_or(CartridgeError::TooShort)?;
    rom.resize(rom.len().next_power_of_two().max(UNBANKED_SIZE), 0xFF);

    let menu = mmm01_menu(rom, &header);
    let mapper = match chosen {
        Some(mapper) => mapper,
        None if menu.is_some() => MapperKind::Mmm01,
        None => guess_mapper(rom, &header)?,
    };
    if mapper == MapperKind::Mmm01 {
        match menu {
            Some(menu) => header = menu,
            // Some dumps have the menu first, where the console saw it. On the chip it is last.
            None if is_mmm01_type(&header) => rom.rotate_left(UNBANKED_SIZE),
            None => header = Header::parse(&rom[rom.len() - UNBANKED_SIZE..]).unwrap_or(header),
        }
    }
    let board = equip(mapper, &header, chosen.is_some());
    Ok((header, board))
}

fn guess_mapper(rom: &[u8], header: &Header) -> Result<MapperKind, CartridgeError> {
    let code = header.cartridge_type;
    let unsupported = |name| Err(CartridgeError::UnsupportedMapper { name, code });
    Ok(match code {
        0x00 | 0x08 | 0x09 if rom.len() == UNBANKED_SIZE => MapperKind::Plain,
        0x00 if names_wisdom_tree(rom) => MapperKind::WisdomTree,
        // The header denies a mapper that must be there. These two take a plain bank number at $2000.
        0x00 | 0x08 | 0x09 if rom.len() <= 2 * MIB => MapperKind::Mbc3,
        0x00 | 0x08 | 0x09 => MapperKind::Mbc5,
        0x01..=0x03 if rom.len() == MIB && repeats_logo(rom, 256 * KIB) => MapperKind::Mbc1Multicart,
        0x01..=0x03 => MapperKind::Mbc1,
        0x05 | 0x06 => MapperKind::Mbc2,
        0x0B..=0x0D => MapperKind::Mmm01,
        // The one M161 cartridge, Mani's 4 in 1, claims to be an MBC3.
        0x10 if header.title == "TETRIS SET" && rom.len() == 256 * KIB => MapperKind::M161,
        0x0F..=0x13 if rom.len() > 2 * MIB || header.ram_size() > Some(32 * KIB) => MapperKind::Mbc30,
        0x0F..=0x13 => MapperKind::Mbc3,
        0x19..=0x1E => MapperKind::Mbc5,
        0x20 => MapperKind::Mbc6,
        0x22 => MapperKind::Mbc7,
        0xC0 if header.destination == 0xD1 => MapperKind::WisdomTree,
        0xFC => MapperKind::Camera,
        0xFE => MapperKind::Huc3,
        0xFF => MapperKind::Huc1,
        0x15..=0x17 => return unsupported("MBC4"),
        0xBC => return unsupported("TPP1"),
        0xBE => return unsupported("Bung multicart"),
        0xFD => return unsupported("Bandai TAMA5"),
        _ => return Err(CartridgeError::UnknownMapper(code)),
    })
}

fn equip(mapper: MapperKind, header: &Header, is_chosen: bool) -> Board {
    let code = header.cartridge_type;
    let type_has_battery = matches!(code, 0x03 | 0x06 | 0x09 | 0x0D | 0x0F | 0x10 | 0x13 | 0x1B | 0x1E | 0xFE | 0xFF);
    let type_has_ram = matches!(code, 0x02 | 0x08 | 0x0C | 0x12 | 0x1A | 0x1D) || type_has_battery && code != 0x0F;
    let ram_size = match (mapper, header.ram_size()) {
        (MapperKind::M161 | MapperKind::WisdomTree, _) => 0,
        (MapperKind::Mbc2, _) => 512,
        (MapperKind::Mbc6, _) => 32 * KIB,
        (MapperKind::Mbc7, _) => 256,
        (MapperKind::Camera, _) => 128 * KIB,
        // Where the type and the size disagree, the one that says there is RAM is believed.
        (_, Some(size @ 1..)) => size,
        (_, None) if type_has_ram => 32 * KIB,
        (_, Some(0)) if type_has_ram => RAM_BANK_SIZE,
        _ => 0,
    };
    let is_mbc3 = matches!(mapper, MapperKind::Mbc3 | MapperKind::Mbc30);
    let has_clock = mapper == MapperKind::Huc3 || is_mbc3 && matches!(code, 0x0F | 0x10);
    // A header that had to be overruled cannot be trusted to mention the battery, and a spare save harms nobody.
    let keeps_ram =
        type_has_battery || is_chosen || matches!(mapper, MapperKind::Mbc6 | MapperKind::Mbc7 | MapperKind::Camera);
    Board {
        mapper,
        ram_size,
        has_battery: has_clock || keeps_ram && ram_size > 0,
        has_clock,
        has_rumble: mapper == MapperKind::Mbc5 && matches!(code, 0x1C..=0x1E),
    }
}

/// An MMM01 starts from its last 32 KiB, so the header at the front is only that of the first game.
fn mmm01_menu(rom: &[u8], first: &Header) -> Option<Header> {
    let start = rom.len() - UNBANKED_SIZE;
    let menu = Header::parse(&rom[start..])?;
    let is_a_header = menu.has_logo || menu.has_right_checksum() && rom[LOGO] == rom[start..][LOGO];
    // Mani's menus call themselves MBC3, in front of games that do not.
    let is_mani_menu = menu.has_logo && menu.cartridge_type == 0x11 && first.cartridge_type <= 0x01;
    (is_a_header && (is_mmm01_type(&menu) || is_mani_menu)).then_some(menu)
}

fn is_mmm01_type(header: &Header) -> bool {
    matches!(header.cartridge_type, 0x0B..=0x0D)
}

/// Whether another game's header begins at `start`.
fn repeats_logo(rom: &[u8], start: usize) -> bool {
    let logo = &rom[LOGO];
    logo == &rom[start..][LOGO] && logo.iter().any(|&byte| byte != logo[0])
}

fn names_wisdom_tree(rom: &[u8]) -> bool {
    rom[..UNBANKED_SIZE].windows(11).any(|text| text == b"WISDOM TREE" || text == b"WISDOM\0TREE")
}
