use std::collections::HashMap;

use crate::{Banks, Canvas, Cell, Error, Map, SIDE, Tile, TilePlace};

/// Which tiles are stored only once.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Merge {
    Nothing,
    Duplicates,
    /// Duplicates, and tiles that are another one flipped.
    Mirrors,
}

/// A picture cut into tiles, with the map that puts it together again.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tileset {
    pub tiles: Vec<Tile>,
    pub map: Map,
}

impl Tileset {
    /// Cuts up `canvas`, whose indices count through all of `banks`.
    pub fn cut(canvas: &Canvas, banks: Banks, merge: Merge) -> Result<Tileset, Error> {
        let flips: &[(bool, bool)] = match merge {
            Merge::Nothing => &[],
            Merge::Duplicates => &[(false, false)],
            Merge::Mirrors => &[(false, false), (true, false), (false, true), (true, true)],
        };
        let (mut tiles, mut cells, mut numbers) = (Vec::new(), Vec::new(), HashMap::new());
        for place in canvas.places()? {
            let (tile, palette) = split_palette(Tile(canvas.block(place)), place, banks)?;
            let known = flips.iter().find_map(|&(flip_x, flip_y)| {
                let &number = numbers.get(&tile.flipped(flip_x, flip_y))?;
                Some(Cell { tile: number, bank: 0, palette, flip_x, flip_y })
            });
            cells.push(known.unwrap_or(Cell { tile: tiles.len(), palette, ..Cell::default() }));
            if known.is_none() {
                if merge != Merge::Nothing {
                    numbers.insert(tile, tiles.len());
                }
                tiles.push(tile);
            }
        }
        Ok(Tileset { tiles, map: Map { width: canvas.width / SIDE, height: canvas.height / SIDE, cells } })
    }
}

/// Takes the palette's number out of a tile's indices.
fn split_palette(tile: Tile, place: TilePlace, banks: Banks) -> Result<(Tile, u8), Error> {
    let last = banks.count * banks.size - 1;
    if let Some(&index) = tile.indices().iter().find(|&&index| usize::from(index) > last) {
        return Err(Error::IndexTooHigh { tile: place, index, last });
    }
    let in_palette = |index: u8| (usize::from(index) % banks.size) as u8;
    let visible = tile.indices().iter().filter(|&&index| !banks.share_first || in_palette(index) != 0);
    let mut palettes = visible.map(|&index| (usize::from(index) / banks.size) as u8);
    let first = palettes.next().unwrap_or(0);
    match palettes.find(|&palette| palette != first) {
        Some(second) => Err(Error::MixedPalettes { tile: place, first, second }),
        None => Ok((tile.map(in_palette), first)),
    }
}
