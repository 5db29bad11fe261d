//! `fourshade tiles decode`.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, ensure};
use fourshade_tiles::{Addressing, Arrangement, Canvas, Colour, Format, Map, SIDE, SpriteLayout};

use super::palette::PaletteArgs;
use super::{MAX_OFFSET, MAX_TILES, MapFormat, check_outputs, format_parser, number, picture, read_part, write_file};
use crate::files::{reason, shown};

const SHEET_COLUMNS: usize = 16;
const MAX_SIDE: usize = 4096;
/// Cells along a Game Boy map, and along a block of a regular Game Boy Advance map.
const MAP_SIDE: usize = 32;
/// No kind of map reaches further into its tiles than this.
const MAP_REACH: usize = 1024 * 64;

#[derive(clap::Args, Debug)]
pub(crate) struct Decode {
    /// A raw dump or a ROM
    file: PathBuf,
    /// How the tiles are stored
    #[arg(short, long, value_parser = format_parser())]
    format: Format,
    /// The PNG to write
    #[arg(short, long, value_name = "PNG", required_unless_present = "text")]
    output: Option<PathBuf>,
    /// Print each row of each tile as hex indices instead
    #[arg(long, conflicts_with = "output")]
    text: bool,
    /// Where the first tile starts in FILE; hex goes after 0x
    #[arg(long, value_name = "BYTES", default_value = "0", value_parser = number::<0, MAX_OFFSET>)]
    offset: usize,
    /// How many tiles, or sprites [default: all]
    #[arg(long, value_name = "N", value_parser = number::<1, MAX_TILES>, conflicts_with = "map")]
    count: Option<usize>,
    /// Tiles, map cells or sprites in a row [default: 16 tiles]
    #[arg(long, value_name = "N", value_parser = number::<1, MAX_SIDE>)]
    width: Option<usize>,
    #[command(flatten)]
    palette: PaletteArgs,

    /// Draw the map in this file with the tiles
    #[arg(long, value_name = "FILE", help_heading = "Maps")]
    map: Option<PathBuf>,
    /// The kind of map [default: gb, or gba-regular for GBA tiles]
    #[arg(long, value_name = "KIND", requires = "map", help_heading = "Maps")]
    map_format: Option<MapFormat>,
    /// Where the map starts in its file
    #[arg(long, value_name = "BYTES", value_parser = number::<0, MAX_OFFSET>, requires = "map", help_heading = "Maps")]
    map_offset: Option<usize>,
    /// Rows of the map [default: by the file's size]
    #[arg(long, value_name = "N", value_parser = number::<1, MAX_SIDE>, requires = "map", help_heading = "Maps")]
    height: Option<usize>,
    /// How a Game Boy map counts tiles; either way the tile data starts at $8000 [default: unsigned]
    #[arg(long, value_name = "MODE", requires = "map", help_heading = "Maps")]
    addressing: Option<AddressingFlag>,
    /// A file of Game Boy Color attributes, one for each cell
    #[arg(long, value_name = "FILE", requires = "map", help_heading = "Maps")]
    attributes: Option<PathBuf>,
    /// Where the attributes start in their file
    #[arg(long, value_name = "BYTES", default_value = "0", value_parser = number::<0, MAX_OFFSET>)]
    #[arg(requires = "attributes", help_heading = "Maps")]
    attributes_offset: usize,
    /// How far the tiles of VRAM bank 1 are after those of bank 0
    #[arg(long, value_name = "BYTES", default_value = "0x2000", value_parser = number::<0, { 16 << 20 }>)]
    #[arg(requires = "attributes", help_heading = "Maps")]
    bank_distance: usize,

    /// Draw Game Boy Advance sprites of this size in pixels, such as 32x16
    #[arg(long, value_name = "WxH", value_parser = sprite_size, conflicts_with = "map", help_heading = "Sprites")]
    sprite: Option<[usize; 2]>,
    /// Whether a sprite's tiles follow each other, or form a rectangle in a sheet
    #[arg(long, value_name = "KIND", default_value = "1d", requires = "sprite", help_heading = "Sprites")]
    arrangement: ArrangementFlag,
    /// The first sprite's tile number, in steps of 32 bytes
    #[arg(long, value_name = "N", default_value = "0", value_parser = number::<0, 1023>)]
    #[arg(requires = "sprite", help_heading = "Sprites")]
    first_tile: usize,
}

#[derive(clap::ValueEnum, Clone, Copy, Debug)]
enum AddressingFlag {
    /// From $8000, as when LCDC bit 4 is set
    #[value(alias = "8000")]
    Unsigned,
    /// From $9000, as when it is clear
    #[value(alias = "8800", alias = "9000")]
    Signed,
}

#[derive(clap::ValueEnum, Clone, Copy, Debug)]
enum ArrangementFlag {
    #[value(name = "1d", alias = "1D")]
    Row,
    #[value(name = "2d", alias = "2D")]
    Sheet,
}

/// A sprite's size in tiles.
fn sprite_size(text: &str) -> Result<[usize; 2], &'static str> {
    let tiles =
        |side: &str| side.parse().ok().filter(|pixels| [8, 16, 32, 64].contains(pixels)).map(|n: usize| n / SIDE);
    let size = text.split_once(['x', 'X']).and_then(|(width, height)| Some([tiles(width)?, tiles(height)?]));
    size.ok_or("expected a size such as 32x16, with sides of 8, 16, 32 or 64 pixels")
}

impl Decode {
    pub(super) fn run(&self) -> Result<()> {
        let inputs = [Some(&*self.file), self.map.as_deref(), self.attributes.as_deref(), self.palette.file()];
        check_outputs(&inputs.into_iter().flatten().collect::<Vec<_>>(), self.output.as_deref().as_slice())?;
        let colours = self.palette.load()?;
        let (canvas, tile_count) = match (&self.map, self.sprite) {
            (Some(map), _) => (self.draw_map(map)?, None),
            (None, Some(size)) => (self.draw_sprites(size)?, None),
            (None, None) => self.draw_sheet().map(|(sheet, count)| (sheet, Some(count)))?,
        };
        match &self.output {
            Some(path) => {
                let colours = self.complete_palette(colours, &canvas)?;
                write_file(path, &picture::write_indexed(&canvas, &colours, tile_count)?)
            }
            None => match print_indices(&canvas, self.format) {
                Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                    Err(anyhow!("cannot print: {}", reason(&error)))
                }
                _ => Ok(()),
            },
        }
    }

    fn draw_sheet(&self) -> Result<(Canvas, usize)> {
        let tile_bytes = self.format.tile_bytes();
        let bytes = read_part(&self.file, self.offset, self.count.map(|count| count * tile_bytes))?;
        let tiles = self.format.decode(&bytes);
        self.check_count(tiles.len(), "tile")?;
        if let rest @ 1.. = bytes.len() % tile_bytes {
            eprintln!("The last {rest} bytes of {} are less than a tile and were left out.", shown(&self.file));
        }
        let columns = if self.text { 1 } else { self.width.unwrap_or(SHEET_COLUMNS.min(tiles.len())) };
        Ok((Canvas::sheet(&tiles, columns), tiles.len()))
    }

    fn draw_sprites(&self, [columns, rows]: [usize; 2]) -> Result<Canvas> {
        ensure!(self.format.is_gba(), "--sprite needs --format gba-4bpp or gba-8bpp");
        let bytes = read_part(&self.file, self.offset, None)?;
        let arrangement = match self.arrangement {
            ArrangementFlag::Row => Arrangement::OneDimensional,
            ArrangementFlag::Sheet => Arrangement::TwoDimensional,
        };
        let layout = SpriteLayout { format: self.format, arrangement, columns, rows, first_tile: self.first_tile };
        let found = layout.count_in(bytes.len());
        self.check_count(found, "sprite")?;
        let count = self.count.unwrap_or(found);
        let across = if self.text { 1 } else { self.width.unwrap_or(layout.across_sheet().min(count)) };
        Ok(layout.draw(&bytes, count, across))
    }

    fn check_count(&self, found: usize, thing: &str) -> Result<()> {
        let (file, offset) = (shown(&self.file), self.offset);
        ensure!(found > 0, "{file} has no whole {} {thing} at offset {offset:#X}", self.format.name());
        let wanted = self.count.unwrap_or(found);
        ensure!(wanted <= found, "--count is {wanted}, but {file} has only {found} from offset {offset:#X} on");
        Ok(())
    }

    fn draw_map(&self, path: &Path) -> Result<Canvas> {
        let kind = MapFormat::choose(self.map_format, self.format)?;
        let has_game_boy_flags = self.addressing.is_some() || self.attributes.is_some();
        ensure!(kind == MapFormat::Gb || !has_game_boy_flags, "--addressing and --attributes are for Game Boy maps");
        let bytes = read_part(path, self.map_offset.unwrap_or(0), None)?;
        let size = self.map_size(kind, bytes.len());
        ensure!(size[0] * size[1] * SIDE * SIDE <= picture::MAX_PIXELS, "the map is too large; lower --height");
        let map = match kind {
            MapFormat::GbaRegular => Map::from_gba_regular(&bytes, size),
            MapFormat::GbaAffine => Map::from_gba_affine(&bytes, size),
            MapFormat::Gb => {
                let addressing = match self.addressing {
                    Some(AddressingFlag::Signed) => Addressing::Signed,
                    _ => Addressing::Unsigned,
                };
                Map::from_game_boy(&bytes, self.read_attributes(size[0] * size[1])?.as_deref(), addressing, size)
            }
        };
        let tiles = read_part(&self.file, self.offset, Some(self.bank_distance + MAP_REACH))?;
        map.and_then(|map| map.draw(self.format, &tiles, self.bank_distance))
            .map_err(|error| anyhow!("cannot draw {}: {error}", shown(path)))
    }

    fn read_attributes(&self, cells: usize) -> Result<Option<Vec<u8>>> {
        let Some(path) = &self.attributes else { return Ok(None) };
        let bytes = read_part(path, self.attributes_offset, Some(cells))?;
        ensure!(bytes.len() == cells, "{} has {} attributes for {cells} cells", shown(path), bytes.len());
        Ok(Some(bytes))
    }

    /// A file that holds only a map is drawn whole. One that is picked out of a larger file is taken to be square.
    fn map_size(&self, kind: MapFormat, length: usize) -> [usize; 2] {
        let is_whole_file = self.map_offset.is_none();
        let cells = if kind == MapFormat::GbaRegular { length / 2 } else { length };
        let width = self.width.unwrap_or(match kind {
            MapFormat::GbaAffine if is_whole_file => cells.isqrt(),
            MapFormat::GbaRegular if is_whole_file && [2048, 4096].contains(&cells) => 2 * MAP_SIDE,
            _ => MAP_SIDE.min(cells.max(1)),
        });
        let rows = cells / if kind == MapFormat::GbaRegular { width.next_multiple_of(MAP_SIDE) } else { width };
        let height = self.height.unwrap_or(if is_whole_file { rows } else { rows.min(width.max(MAP_SIDE)) });
        [width, height.max(1)]
    }

    /// A colour for every index that the format or the picture has. A single palette serves as all of them.
    fn complete_palette(&self, given: Option<Vec<Colour>>, canvas: &Canvas) -> Result<Vec<Colour>> {
        let size = self.format.colours();
        let highest = usize::from(canvas.pixels.iter().copied().max().unwrap_or(0));
        let length = (highest + 1).next_multiple_of(size);
        let mut colours = given.unwrap_or_else(|| Colour::greys(size));
        if colours.len() == size {
            colours = colours.repeat(length / size);
        }
        ensure!(
            highest < colours.len(),
            "the picture uses index {highest}, but --palette has {} colours",
            colours.len()
        );
        colours.resize(length, Colour([0; 3]));
        Ok(colours)
    }
}

fn print_indices(canvas: &Canvas, format: Format) -> io::Result<()> {
    let digits = format.depth().div_ceil(4);
    let mut out = BufWriter::new(io::stdout().lock());
    for row in canvas.pixels.chunks(canvas.width) {
        for &index in row {
            write!(out, "{:0digits$X}", usize::from(index) % format.colours())?;
        }
        writeln!(out)?;
    }
    out.flush()
}
