use crate::{Canvas, Format};

/// Game Boy Advance sprite tile numbers count in steps of this many bytes, at either depth.
const SLOT_BYTES: usize = 32;
/// In the 2D arrangement, memory is a sheet 32 slots wide.
const SHEET_ROW_BYTES: usize = 32 * SLOT_BYTES;

/// Where the next row of a Game Boy Advance sprite's tiles is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arrangement {
    /// Straight after the row above.
    OneDimensional,
    /// Below it in the sheet.
    TwoDimensional,
}

/// A run of sprites of one size. `columns` and `rows` count a sprite's tiles, 1 to 8 each.
#[derive(Clone, Copy, Debug)]
pub struct SpriteLayout {
    pub format: Format,
    pub arrangement: Arrangement,
    pub columns: usize,
    pub rows: usize,
    /// The first sprite's tile number.
    pub first_tile: usize,
}

impl SpriteLayout {
    /// How many sprites stand side by side in the 2D sheet.
    pub fn across_sheet(&self) -> usize {
        SHEET_ROW_BYTES / (self.columns * self.format.tile_bytes())
    }

    /// How many whole sprites there are in `length` bytes.
    pub fn count_in(&self, length: usize) -> usize {
        let fits = |&sprite: &usize| self.offsets(sprite).all(|offset| offset + self.format.tile_bytes() <= length);
        (0..).take_while(fits).count()
    }

    /// The first `count` sprites, `across` to a row. Tiles that `bytes` lacks stay blank.
    pub fn draw(&self, bytes: &[u8], count: usize, across: usize) -> Canvas {
        let mut canvas = Canvas::blank(across * self.columns, count.div_ceil(across) * self.rows);
        for sprite in 0..count {
            let (left, top) = (sprite % across * self.columns, sprite / across * self.rows);
            for (place, offset) in self.offsets(sprite).enumerate() {
                let tile = self.format.tile_at(bytes, offset).unwrap_or_default();
                canvas.draw(left + place % self.columns, top + place / self.columns, &tile);
            }
        }
        canvas
    }

    /// Where each of a sprite's tiles starts, in reading order.
    fn offsets(&self, sprite: usize) -> impl Iterator<Item = usize> {
        let (start, tile_bytes, tiles) =
            (self.first_tile * SLOT_BYTES, self.format.tile_bytes(), self.columns * self.rows);
        (0..tiles).map(move |place| match self.arrangement {
            Arrangement::OneDimensional => start + (sprite * tiles + place) * tile_bytes,
            Arrangement::TwoDimensional => {
                let column = sprite % self.across_sheet() * self.columns + place % self.columns;
                let row = start / SHEET_ROW_BYTES + sprite / self.across_sheet() * self.rows + place / self.columns;
                // A sprite that passes the sheet's right edge goes on at its left edge, in the same row.
                row * SHEET_ROW_BYTES + (start + column * tile_bytes) % SHEET_ROW_BYTES
            }
        })
    }
}
