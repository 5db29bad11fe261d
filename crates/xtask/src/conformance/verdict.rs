//! Runs one case and judges it.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

use anyhow::Result;
use fourshade_machine::GameBoy;

use super::cases::{Case, Check};
use super::{pictures, script};

pub(crate) enum Verdict {
    Passed,
    Failed(String),
    /// The run without shortcuts ended differently, which no list of known failures excuses.
    ShortcutsDiffer,
}

/// Runs the case, and sums up all that came out: sound, picture and memory.
fn run(case: &Case, shortcuts: bool) -> Result<(GameBoy, u64)> {
    let mut game_boy = script::power_on(&case.rom, Some(case.model), shortcuts)?;
    let mut outcome = DefaultHasher::new();
    case.script.play(&mut game_boy, |samples| samples.as_flattened().hash(&mut outcome));
    game_boy.picture().pixels.hash(&mut outcome);
    Ok((game_boy, outcome.finish()))
}

pub(crate) fn judge(case: &Case, both_ways: bool, picture_folder: &Path) -> Result<Verdict> {
    let (mut game_boy, outcome) = run(case, true)?;
    if both_ways {
        let (mut exact, exact_outcome) = run(case, false)?;
        if outcome != exact_outcome || (0x8000..=0xFFFF).any(|address| game_boy.peek(address) != exact.peek(address)) {
            return Ok(Verdict::ShortcutsDiffer);
        }
    }
    let is_right = match &case.check {
        Check::Memory { address, value } => {
            let found = game_boy.peek(*address);
            let fault = Verdict::Failed(format!("{address:04X}={found:02X}, expected {value:02X}"));
            return Ok(if found == *value { Verdict::Passed } else { fault });
        }
        Check::Screen(paths) => {
            let expected = paths.iter().map(|path| pictures::read(path)).collect::<Result<Vec<_>>>()?;
            expected.iter().any(|expected| pictures::resembles(&game_boy.picture().to_rgb(), expected))
        }
        Check::Pixels(hash) => pictures::digest(&game_boy.picture().to_rgb()) == *hash,
        Check::Text { width, hash } => pictures::digest(&pictures::ink(&game_boy.picture().to_rgb(), *width)) == *hash,
    };
    if is_right {
        return Ok(Verdict::Passed);
    }
    write_pictures(case, &game_boy.picture().to_rgb(), picture_folder)?;
    Ok(Verdict::Failed("wrong picture".to_owned()))
}

/// DocBoy's pictures lie under `tests/results` as its ROMs do under `tests/roms`. The games have only a hash.
fn expected_picture(case: &Case) -> Option<PathBuf> {
    if let Check::Screen(paths) = &case.check {
        return paths.first().cloned();
    }
    let beside = case.rom.to_str()?.replace("tests/roms/", "tests/results/").replace("/visual/", "/");
    Some(Path::new(&beside).with_extension("png")).filter(|path| path.exists())
}

fn write_pictures(case: &Case, actual: &[u8], folder: &Path) -> Result<()> {
    let folder = folder.join(&case.group);
    std::fs::create_dir_all(&folder)?;
    let stem = case.rom.file_stem().unwrap_or_default().to_string_lossy();
    let write = |kind: &str, picture: &[u8]| pictures::write(&folder.join(format!("{stem}.{kind}.png")), picture);
    write("actual", actual)?;
    if let Some(path) = expected_picture(case) {
        let expected = pictures::read(&path)?;
        write("expected", &expected)?;
        write("difference", &pictures::difference(actual, &expected))?;
    }
    Ok(())
}
