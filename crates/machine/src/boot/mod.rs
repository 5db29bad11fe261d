//! Power-on: either into the user's boot ROM, or straight to the state in which the console's own would leave it.

mod colors;
mod header;
mod memory;

pub use colors::ComboPalette;
use fourshade_cartridge::Cartridge;
use fourshade_cpu::{Cpu, Flags, Registers};
use fourshade_mmu::{Mmu, Model};
use header::{BootHeader, Licensee};

use crate::Options;

/// Two of Nintendo's DMG games show the logo that the DMG leaves in the tile map, so a CGB draws it for them.
const TITLE_SUMS_THAT_KEEP_THE_LOGO: [u8; 2] = [0x43, 0x58];

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the boot ROM has {size} bytes, but that of a {console} has {expected}")]
pub struct BootRomError {
    size: usize,
    expected: usize,
    console: &'static str,
}

pub(crate) fn power_on(cartridge: Cartridge, options: Options) -> Result<(Cpu, Box<Mmu>), BootRomError> {
    let (console, expected) = match options.model {
        Model::Dmg => ("Game Boy", 0x100),
        Model::Sgb => ("Super Game Boy", 0x100),
        Model::Cgb => ("Game Boy Color", 0x900),
    };
    if let Some(size) = options.boot_rom.as_ref().map(Vec::len).filter(|&size| size != expected) {
        return Err(BootRomError { size, expected, console });
    }
    let runs_boot_rom = options.boot_rom.is_some();
    let mut mmu = Box::new(Mmu::new(options.model, cartridge, options.boot_rom.map(Into::into), options.shortcuts));
    memory::fill_with_noise(&mut mmu);
    let registers = if runs_boot_rom { Registers::default() } else { skip_boot_rom(&mut mmu, options.combo_palette) };
    Ok((Cpu::new(registers), mmu))
}

fn skip_boot_rom(mmu: &mut Mmu, palette: Option<ComboPalette>) -> Registers {
    let (model, header) = (mmu.model(), BootHeader::of(mmu.cartridge()));
    let title_sum = header.nintendo_title_sum().filter(|_| !header.has_cgb_flag());
    let keeps_logo_map =
        model != Model::Cgb || title_sum.is_some_and(|sum| TITLE_SUMS_THAT_KEEP_THE_LOGO.contains(&sum));
    memory::draw_logo_tiles(mmu.ppu_mut().vram_mut(), &header);
    if keeps_logo_map {
        memory::draw_logo_map(mmu.ppu_mut().vram_mut());
    }
    memory::leave_hram(mmu, &header, keeps_logo_map);
    if model == Model::Cgb {
        leave_cgb_registers(mmu, &header, palette);
    }
    // BGP, LCDC, and in IF the VBlank that the boot ROM never served.
    for (address, value) in [(0xFF47, 0xFC), (0xFF40, 0x91), (0xFF0F, 0x01)] {
        mmu.poke(address, value);
    }
    if model != Model::Cgb {
        // No boot ROM writes the object palettes, which mostly wake up so.
        mmu.poke(0xFF48, 0xFF);
        mmu.poke(0xFF49, 0xFF);
    }
    if model == Model::Sgb {
        mmu.poke(0xFF00, 0x30);
    }
    match model {
        Model::Dmg => mmu.finish_boot(0xABCC, 153, 399),
        Model::Sgb => mmu.finish_boot(0xD860, 153, 399),
        Model::Cgb if header.has_cgb_flag() => mmu.finish_boot(cgb_divider(&header), 144, 167),
        Model::Cgb => mmu.finish_boot(cgb_divider(&header), 148, 355),
    }

    // A DMG's flags are left by the last step of its checksum.
    let dmg_flags = if header.checksum() == 0 { 0x80 } else { 0xB0 };
    let (a, f, bc, de, hl) = match model {
        Model::Dmg => (0x01, dmg_flags, 0x0013, 0x00D8, 0x014D),
        Model::Sgb => (0x01, 0x00, 0x0014, 0x0000, 0xC060),
        Model::Cgb if header.has_cgb_flag() => (0x11, 0x80, 0x0000, 0xFF56, 0x000D),
        Model::Cgb => {
            (0x11, 0x80, u16::from(title_sum.unwrap_or(0)) << 8, 0x0008, if keeps_logo_map { 0x991A } else { 0x007C })
        }
    };
    Registers { a, f: Flags::from_byte(f), bc, de, hl, sp: 0xFFFE, pc: 0x0100 }
}

fn leave_cgb_registers(mmu: &mut Mmu, header: &BootHeader, palette: Option<ComboPalette>) {
    let backgrounds = &mut mmu.ppu_mut().palette_memory_mut()[..64];
    backgrounds.as_chunks_mut().0.fill(0x7FFF_u16.to_le_bytes());
    // HDMA1 to HDMA4 stand after the last copy.
    for (address, value) in (0xFF51..).zip([0xD4, 0x30, 0x99, 0xD0]) {
        mmu.poke(address, value);
    }
    let (bcps, ocps) = if header.has_cgb_flag() { (0x80, 0x81) } else { (0x88, 0x90) };
    mmu.poke(0xFF68, bcps);
    mmu.poke(0xFF6A, ocps);
    if !header.has_cgb_flag() {
        load_dmg_game_colors(mmu, palette);
        // It has read the joypad for the player's choice of colours.
        mmu.poke(0xFF00, 0x30);
    }
    mmu.ppu_mut().set_color_mode(header.wants_color());
}

pub(crate) fn load_dmg_game_colors(mmu: &mut Mmu, chosen: Option<ComboPalette>) {
    let palettes = colors::palettes(&BootHeader::of(mmu.cartridge()), chosen);
    let memory = mmu.ppu_mut().palette_memory_mut();
    for (start, palette) in [0, 64, 72].into_iter().zip(palettes) {
        memory[start..start + 8].copy_from_slice(palette.map(u16::to_le_bytes).as_flattened());
    }
}

/// The divider at $0100, which shows how long the CGB's boot ROM spent on the header.
fn cgb_divider(header: &BootHeader) -> u16 {
    let (color_game, dmg_game) = match header.licensee() {
        Licensee::NewOther => (0x1E9C, 0x2678),
        Licensee::OldOther => (0x1EA0, 0x267C),
        Licensee::NewAlmostNintendo => (0x1EC0, 0x269C),
        Licensee::OldNintendo => (0x2FA8, colors::divider_after_search(header)),
        Licensee::NewNintendo => (0x2FC8, colors::divider_after_search(header) + 0x20),
    };
    if header.has_cgb_flag() { color_game } else { dmg_game }
}
