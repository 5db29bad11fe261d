//! What is in memory when a game starts.

use fourshade_mmu::{Mmu, Model};

use super::header::BootHeader;

const FIRST_LOGO_TILE: usize = 1;
const LOGO_TILES_ACROSS: u8 = 12;
const LOGO_MAP_ADDRESS: usize = 0x1904;

/// A ring with an R in it, in the tile after the logo.
const REGISTERED_SIGN: [u8; 8] = [0x3C, 0x42, 0xB9, 0xA5, 0xB9, 0xA5, 0x42, 0x3C];

/// RAM powers up full of noise, and some games seed their random numbers from it. Ours is the same noise every time.
/// OAM starts empty instead, since there noise would only show as stray objects.
pub(super) fn fill_with_noise(mmu: &mut Mmu) {
    let mut state: u32 = 0x4F55_5253;
    let mut fill = |bytes: &mut [u8]| {
        for byte in bytes {
            state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            *byte = (state >> 24) as u8;
        }
    };
    fill(mmu.wram_mut());
    fill(mmu.hram_mut());
}

/// The header's logo is 48 by 8 pixels, a nibble for each row of four. The boot ROM doubles it both ways.
pub(super) fn draw_logo_tiles(vram: &mut [u8], header: &BootHeader) {
    let widen = |nibble: u8| (0..4).fold(0, |row: u8, bit| row | ((nibble >> bit & 1) * 3) << (2 * bit));
    let logo_rows = header.logo().iter().flat_map(|&byte| [byte >> 4, byte >> 4, byte, byte]).map(widen);
    for (row, bits) in vram[16 * FIRST_LOGO_TILE..].chunks_exact_mut(2).zip(logo_rows.chain(REGISTERED_SIGN)) {
        row[0] = bits;
    }
}

pub(super) fn draw_logo_map(vram: &mut [u8]) {
    for column in 0..LOGO_TILES_ACROSS {
        let cell = LOGO_MAP_ADDRESS + usize::from(column);
        vram[cell] = 1 + column;
        vram[cell + 32] = 1 + LOGO_TILES_ACROSS + column;
    }
    vram[LOGO_MAP_ADDRESS + usize::from(LOGO_TILES_ACROSS)] = 1 + 2 * LOGO_TILES_ACROSS;
}

/// The boot ROM's stack stays at the top of HRAM, and a CGB's copy of the logo at the bottom.
pub(super) fn leave_hram(mmu: &mut Mmu, header: &BootHeader, keeps_logo_map: bool) {
    let is_cgb = mmu.model() == Model::Cgb;
    let hram = mmu.hram_mut();
    let stack: &[u8] = match (is_cgb, header.has_cgb_flag(), keeps_logo_map) {
        (false, _, _) => &[0x39, 0x01, 0x2E, 0x00, 0x4C],
        (true, true, _) => &[0x71, 0x02, 0x4D, 0x01, 0xC1, 0xFF, 0x0D, 0x00, 0xD3, 0x05, 0xF9, 0x00, 0xC0],
        (true, false, false) => &[0x71, 0x02, 0x4D, 0x01, 0x00, 0xFF, 0x0D, 0x00, 0xF5, 0x05, 0xF9, 0x00, 0xC0],
        (true, false, true) => &[0x71, 0x02, 0x4D, 0x01, 0x00, 0xFF, 0x0D, 0x00, 0x03, 0x06, 0xF9, 0x00, 0xC0],
    };
    let top = hram.len() - stack.len();
    hram[top..].copy_from_slice(stack);
    if is_cgb {
        hram[..header.logo().len()].copy_from_slice(header.logo());
    }
}
