//! The `--palette` flag, and 15-bit palette files.

use std::ffi::{OsStr, OsString};
use std::path::Path;

use anyhow::{Result, anyhow, ensure};
use fourshade_tiles::Colour;

use super::{MAX_OFFSET, number, read_part};
use crate::files::{printable, shown};

const MAX_COLOURS: usize = 256;

#[derive(clap::Args, Debug)]
pub(super) struct PaletteArgs {
    /// Colours from index 0 on, such as e0f8d0,88c070,346856,081820; or a file of little-endian 15-bit colours
    #[arg(long, value_name = "COLOURS|FILE")]
    palette: Option<OsString>,
    /// Where the colours start in the palette file
    #[arg(long, value_name = "BYTES", default_value = "0", value_parser = number::<0, MAX_OFFSET>, requires = "palette")]
    palette_offset: usize,
}

impl PaletteArgs {
    pub(super) fn file(&self) -> Option<&Path> {
        self.palette.as_deref().filter(|value| !is_list(value)).map(Path::new)
    }

    pub(super) fn load(&self) -> Result<Option<Vec<Colour>>> {
        match (self.file(), &self.palette) {
            (Some(path), _) => read_file(path, self.palette_offset).map(Some),
            (None, Some(list)) => parse_list(&list.to_string_lossy()).map(Some),
            (None, None) => Ok(None),
        }
    }
}

fn is_list(value: &OsStr) -> bool {
    let looks_like_colours = |text: &str| text.contains(',') || text.starts_with('#') || parse_list(text).is_ok();
    !Path::new(value).exists() && value.to_str().is_some_and(looks_like_colours)
}

fn parse_list(list: &str) -> Result<Vec<Colour>> {
    let parse = |item| {
        Colour::parse(item).ok_or_else(|| anyhow!("`{}` in --palette is not a colour such as 88c070", printable(item)))
    };
    let colours = list.split([',', ' ']).filter(|item| !item.is_empty()).map(parse).collect::<Result<Vec<_>>>()?;
    ensure!((1..=MAX_COLOURS).contains(&colours.len()), "--palette takes 1 to {MAX_COLOURS} colours");
    Ok(colours)
}

fn read_file(path: &Path, offset: usize) -> Result<Vec<Colour>> {
    let bytes = read_part(path, offset, Some(2 * MAX_COLOURS))?;
    let other_kinds: [&[u8]; 4] = [b"JASC-PAL", b"GIMP Palette", b"RIFF", b"\x89PNG"];
    ensure!(
        !other_kinds.iter().any(|start| bytes.starts_with(start)),
        "{} is a paint program's file; a palette file holds two bytes for each 15-bit colour and nothing else",
        shown(path)
    );
    let (pairs, rest) = bytes.as_chunks();
    ensure!(rest.is_empty(), "{} has an odd number of bytes, but a 15-bit colour takes two", shown(path));
    Ok(pairs.iter().map(|&pair| Colour::from_rgb555(u16::from_le_bytes(pair))).collect())
}

pub(super) fn to_file(colours: &[Colour]) -> Vec<u8> {
    colours.iter().flat_map(|colour| colour.to_rgb555().to_le_bytes()).collect()
}
