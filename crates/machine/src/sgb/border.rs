//! The picture around the game: one SNES background layer of 16-colour tiles.

use super::{BORDER_WIDTH, SCREEN_LEFT, SCREEN_TOP, TRANSFER_SIZE, read_words};
use crate::{HEIGHT, WIDTH};

const TILE_SIZE: usize = 32;
const MAP_COLUMNS: usize = 32;
const MAP_ENTRIES: usize = MAP_COLUMNS * 32;
const FLIP_X: u16 = 1 << 14;
const FLIP_Y: u16 = 1 << 15;

/// Frames from PCT_TRN until the new border is at full brightness (SameBoy's measurement of an SGB2). The old one
/// fades out and the new one in at the end of this time, so tiles may still follow the map.
const CHANGE_FRAMES: u8 = 105;
const FADE_FRAMES: u8 = 32;

#[derive(Clone)]
pub(super) struct Artwork {
    pub(super) tiles: [u8; 2 * TRANSFER_SIZE],
    pub(super) map: [u16; MAP_ENTRIES],
    /// SNES palettes 4 to 7.
    pub(super) colors: [u16; 64],
}

fourshade_state::persist!(Artwork { tiles, map, colors });

impl Artwork {
    pub(super) const BLANK: Artwork = Artwork { tiles: [0; _], map: [0; _], colors: [0; _] };

    /// The colour of a pixel, unless it is transparent.
    fn color_at(&self, x: usize, y: usize) -> Option<u16> {
        let entry = self.map[y / 8 * MAP_COLUMNS + x / 8];
        let row = if entry & FLIP_Y == 0 { y % 8 } else { 7 - y % 8 };
        let bit = if entry & FLIP_X == 0 { 7 - x % 8 } else { x % 8 };
        let tile = self.tiles.as_chunks::<TILE_SIZE>().0.get(usize::from(entry & 0x3FF))?;
        let index = [17, 16, 1, 0].iter().fold(0, |index, plane| index << 1 | tile[plane + 2 * row] >> bit & 1);
        let palette = usize::from(entry >> 10 & 3);
        (index != 0).then(|| self.colors[palette * 16 + usize::from(index)])
    }
}

#[derive(Clone)]
pub(super) struct Border {
    shown: Artwork,
    incoming: Artwork,
    /// Whether the game has sent a border at all.
    pub(super) present: bool,
    frames_left: u8,
}

fourshade_state::persist!(Border { shown, incoming, present, frames_left in 0..=CHANGE_FRAMES });

impl Border {
    pub(super) fn new() -> Border {
        Border::showing(Artwork::BLANK)
    }

    pub(super) fn showing(artwork: Artwork) -> Border {
        let present = artwork.tiles.iter().any(|&byte| byte != 0);
        Border { shown: artwork.clone(), incoming: artwork, present, frames_left: 0 }
    }

    /// The border that is shown, or soon will be.
    pub(super) fn latest(&self) -> &Artwork {
        if self.frames_left > 0 { &self.incoming } else { &self.shown }
    }

    /// CHR_TRN: the lower or the upper 128 tiles.
    pub(super) fn receive_tiles(&mut self, half: usize, data: &[u8; TRANSFER_SIZE]) {
        self.incoming.tiles[half * TRANSFER_SIZE..][..TRANSFER_SIZE].copy_from_slice(data);
    }

    /// PCT_TRN: the map and the colours.
    pub(super) fn receive_map(&mut self, data: &[u8; TRANSFER_SIZE]) {
        let (map, colors) = data.split_at(2 * MAP_ENTRIES);
        read_words(map, &mut self.incoming.map);
        read_words(colors, &mut self.incoming.colors);
        self.present = true;
        self.frames_left = CHANGE_FRAMES;
    }

    pub(super) fn end_frame(&mut self) {
        self.frames_left = self.frames_left.saturating_sub(1);
        if self.frames_left == FADE_FRAMES {
            self.shown.clone_from(&self.incoming);
        }
    }

    /// Draws the television picture. The border lies over the game, and both over the backdrop.
    pub(super) fn draw(&self, screen: &[u16; WIDTH * HEIGHT], backdrop: u16, out: &mut [u16]) {
        let dimming = FADE_FRAMES.saturating_sub(self.frames_left.abs_diff(FADE_FRAMES));
        for (y, line) in out.chunks_exact_mut(BORDER_WIDTH).enumerate() {
            line.fill(backdrop);
            if (SCREEN_TOP..SCREEN_TOP + HEIGHT).contains(&y) {
                line[SCREEN_LEFT..][..WIDTH].copy_from_slice(&screen[(y - SCREEN_TOP) * WIDTH..][..WIDTH]);
            }
            for (x, pixel) in line.iter_mut().enumerate() {
                if let Some(color) = self.shown.color_at(x, y) {
                    *pixel = dim(color, dimming.into());
                }
            }
        }
    }
}

fn dim(color: u16, amount: u16) -> u16 {
    [0, 5, 10].iter().map(|shift| (color >> shift & 0x1F).saturating_sub(amount) << shift).sum()
}
