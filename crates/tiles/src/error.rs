use std::fmt;

use crate::{Colour, SIDE};

/// Where a tile is in a picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TilePlace {
    /// Counted from 0, along each row and then down.
    pub number: usize,
    /// Tiles in a row of the picture.
    pub columns: usize,
}

impl fmt::Display for TilePlace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (x, y) = (self.number % self.columns * SIDE, self.number / self.columns * SIDE);
        write!(f, "tile {} (at x {x}, y {y})", self.number)
    }
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    #[error("the picture is {width}x{height}, so {tile} is cut short; width and height must be multiples of 8")]
    PartialTile { width: usize, height: usize, tile: TilePlace },
    #[error("{tile} has {count} colours, but a tile of this format has at most {limit}")]
    TooManyInTile { tile: TilePlace, count: usize, limit: usize },
    #[error("{tile} has too many colours: with the tiles before it, it needs more than one palette of {limit}")]
    TooManyInPicture { tile: TilePlace, limit: usize },
    #[error("{tile} has too many colours: with the other tiles, it needs more than {palettes} palettes of {limit}")]
    TooManyPalettes { tile: TilePlace, palettes: usize, limit: usize },
    #[error("{tile} has too many colours: it uses index {index}, and the last that can be stored is {last}")]
    IndexTooHigh { tile: TilePlace, index: u8, last: usize },
    #[error("{tile} has too many colours: it mixes palettes {first} and {second}")]
    MixedPalettes { tile: TilePlace, first: u8, second: u8 },
    #[error("{tile} has the colour {colour}, which is not in the palette")]
    UnknownColour { tile: TilePlace, colour: Colour },
    #[error("{tile} has colours that no single palette holds together")]
    NoPaletteFits { tile: TilePlace },
    #[error("{tile} needs tile number {number}, but this kind of map stops at {last}")]
    TooManyTiles { tile: TilePlace, number: usize, last: usize },
    #[error("the map's cell at column {column}, row {row} shows a tile beyond the end of the tile data")]
    MissingTile { column: usize, row: usize },
    #[error("a map of {width}x{height} cells needs {needed} bytes, but there are {found}")]
    MapTooShort { width: usize, height: usize, needed: usize, found: usize },
}
