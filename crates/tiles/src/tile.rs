/// Pixels along each side of a tile.
pub const SIDE: usize = 8;

/// Palette indices, top row first and leftmost pixel first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Tile(pub [[u8; SIDE]; SIDE]);

impl Tile {
    /// Mirrored left to right, top to bottom, or both.
    #[must_use]
    pub fn flipped(mut self, flip_x: bool, flip_y: bool) -> Tile {
        if flip_x {
            self.0.iter_mut().for_each(|row| row.reverse());
        }
        if flip_y {
            self.0.reverse();
        }
        self
    }

    /// With every index changed.
    #[must_use]
    pub fn map(self, change: impl Fn(u8) -> u8) -> Tile {
        Tile(self.0.map(|row| row.map(&change)))
    }

    pub fn indices(&self) -> &[u8] {
        self.0.as_flattened()
    }
}
