//! Comparing pictures, and writing them out for a failure. A picture here is 160 by 144 RGB bytes.

use std::fs::File;
use std::io::{BufReader, BufWriter};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use fourshade_machine::{HEIGHT, WIDTH};
use sha2::{Digest, Sha256};

/// The Shootout's rule: no pixel's luma may be further off than this.
const LUMA_TOLERANCE: u8 = 50;

pub(crate) fn digest(bytes: &[u8]) -> String {
    Sha256::digest(bytes)[..8].iter().map(|byte| format!("{byte:02x}")).collect()
}

/// ITU-R 601 weights, in 16-bit fixed point.
fn luma(rgb: &[u8]) -> u8 {
    ((u32::from(rgb[0]) * 19595 + u32::from(rgb[1]) * 38470 + u32::from(rgb[2]) * 7471 + 0x8000) >> 16) as u8
}

fn is_near(a: &[u8], b: &[u8]) -> bool {
    luma(a).abs_diff(luma(b)) <= LUMA_TOLERANCE
}

pub(crate) fn resembles(actual: &[u8], expected: &[u8]) -> bool {
    actual.chunks(3).zip(expected.chunks(3)).all(|(a, b)| is_near(a, b))
}

/// One byte for each pixel of the top eight rows, 1 where it is dark.
pub(crate) fn ink(picture: &[u8], width: usize) -> Vec<u8> {
    let rows = picture.chunks(3 * WIDTH).take(8);
    rows.flat_map(|row| row.chunks(3).take(width).map(|rgb| u8::from(luma(rgb) < 128))).collect()
}

/// The actual picture faded, with the wrong pixels in red.
pub(crate) fn difference(actual: &[u8], expected: &[u8]) -> Vec<u8> {
    let mark = |(a, b): (&[u8], &[u8])| if is_near(a, b) { [160 + luma(a) / 3; 3] } else { [255, 0, 0] };
    actual.chunks(3).zip(expected.chunks(3)).flat_map(mark).collect()
}

pub(crate) fn read(path: &Path) -> Result<Vec<u8>> {
    let file = File::open(path).with_context(|| format!("cannot read {}", path.display()))?;
    let mut decoder = png::Decoder::new(BufReader::new(file));
    decoder.set_transformations(png::Transformations::normalize_to_color8());
    let mut reader = decoder.read_info()?;
    ensure!(reader.info().size() == (WIDTH as u32, HEIGHT as u32), "{} is not 160x144", path.display());
    let mut bytes = vec![0; reader.output_buffer_size().context("the picture is too large")?];
    let samples = reader.next_frame(&mut bytes)?.color_type.samples();
    Ok(bytes.chunks(samples).flat_map(|p| if samples < 3 { [p[0]; 3] } else { [p[0], p[1], p[2]] }).collect())
}

pub(crate) fn write(path: &Path, picture: &[u8]) -> Result<()> {
    let mut encoder = png::Encoder::new(BufWriter::new(File::create(path)?), WIDTH as u32, HEIGHT as u32);
    encoder.set_color(png::ColorType::Rgb);
    Ok(encoder.write_header()?.write_image_data(picture)?)
}
