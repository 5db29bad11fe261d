//! Wraps a program in a cartridge header.

use crate::{Error, Program, assembler, image::BANK_SIZE};

const ENTRY: usize = 0x100;
const TITLE: usize = 0x134;
const CGB_FLAG: usize = 0x143;
const SGB_FLAG: usize = 0x146;
const CARTRIDGE_TYPE: usize = 0x147;
const OLD_LICENSEE: usize = 0x14B;
const HEADER_CHECKSUM: usize = 0x14D;
const GLOBAL_CHECKSUM: usize = 0x14E;
const CODE: u16 = 0x150;

/// Describes a cartridge to assemble. Its header has right checksums and no logo; any other header byte that the
/// source sets itself is kept.
///
/// ```
/// let rom = fourshade_asm::Rom::new().title("SAVER").cartridge_type(0x1B).ram_size(0x02).cgb().build("jr @")?;
/// assert_eq!(rom.len(), 32 * 1024);
/// # Ok::<(), fourshade_asm::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Rom {
    title: String,
    cgb_flag: u8,
    sgb: bool,
    cartridge_type: u8,
    ram_size: u8,
    banks: usize,
    files: Vec<(String, Vec<u8>)>,
}

impl Rom {
    /// An untitled DMG cartridge with no mapper.
    pub fn new() -> Rom {
        Rom::default()
    }

    /// The first 15 bytes are used.
    pub fn title(self, title: &str) -> Rom {
        Rom { title: title.to_owned(), ..self }
    }

    /// Header byte $147, which names the mapper.
    pub fn cartridge_type(self, code: u8) -> Rom {
        Rom { cartridge_type: code, ..self }
    }

    /// Header byte $149: 2 is 8 KiB, 3 is 32 KiB, 4 is 128 KiB, 5 is 64 KiB.
    pub fn ram_size(self, code: u8) -> Rom {
        Rom { ram_size: code, ..self }
    }

    /// The least number of 16 KiB banks. The ROM grows to the next power of two that holds the program.
    pub fn rom_banks(self, banks: usize) -> Rom {
        Rom { banks, ..self }
    }

    /// Uses colour on a CGB, and also runs on a DMG.
    pub fn cgb(self) -> Rom {
        Rom { cgb_flag: 0x80, ..self }
    }

    pub fn cgb_only(self) -> Rom {
        Rom { cgb_flag: 0xC0, ..self }
    }

    /// May send packets to a Super Game Boy.
    pub fn sgb(self) -> Rom {
        Rom { sgb: true, ..self }
    }

    /// Offers a file to `INCLUDE` and `INCBIN`.
    pub fn file(mut self, name: &str, content: impl Into<Vec<u8>>) -> Rom {
        self.files.push((name.to_owned(), content.into()));
        self
    }

    /// Assembles the cartridge. Code starts at $0150 unless the source says otherwise.
    pub fn build(&self, source: &str) -> Result<Vec<u8>, Error> {
        Ok(self.assemble(source)?.bytes)
    }

    /// Like [`Rom::build`], and also gives the labels.
    pub fn assemble(&self, source: &str) -> Result<Program, Error> {
        let (mut image, symbols) = assembler::run(source, &self.files, CODE)?;
        let banks = image.size().div_ceil(BANK_SIZE).max(self.banks).max(2).next_power_of_two();
        let [low, high] = CODE.to_le_bytes();
        image.fill_in(ENTRY, &[0x00, 0xC3, low, high]);
        image.fill_in(TITLE, &self.title.as_bytes()[..self.title.len().min(CGB_FLAG - TITLE)]);
        image.fill_in(CGB_FLAG, &[self.cgb_flag]);
        image.fill_in(CARTRIDGE_TYPE, &[self.cartridge_type, banks.ilog2() as u8 - 1, self.ram_size]);
        if self.sgb {
            // The Super Game Boy heeds its flag only together with this licensee code.
            image.fill_in(SGB_FLAG, &[0x03]);
            image.fill_in(OLD_LICENSEE, &[0x33]);
        }
        let mut bytes = image.into_bytes();
        bytes.resize(banks * BANK_SIZE, 0);
        write_checksums(&mut bytes);
        Ok(Program { bytes, symbols })
    }
}

fn write_checksums(rom: &mut [u8]) {
    rom[HEADER_CHECKSUM] = rom[TITLE..HEADER_CHECKSUM].iter().fold(0, |sum: u8, byte| sum.wrapping_add(!byte));
    rom[GLOBAL_CHECKSUM..][..2].fill(0);
    let sum = rom.iter().fold(0, |sum: u16, byte| sum.wrapping_add((*byte).into()));
    rom[GLOBAL_CHECKSUM..][..2].copy_from_slice(&sum.to_be_bytes());
}
