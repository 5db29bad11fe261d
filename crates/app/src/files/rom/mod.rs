//! From the file that a player has to a cartridge: out of its archive, past a copier's header, through a patch.

mod archive;
mod error;
mod patch;
pub(super) mod sniff;
#[cfg(test)]
mod tests;

use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::io::{BufReader, Read, Seek};
use std::path::{Path, PathBuf};

use fourshade_machine::cartridge::{Cartridge, CartridgeError, MapperKind};

use super::disk::{self, folder_of, with_suffix};
use super::text::{file_name_part, printable};
use error::Fault;
pub(crate) use error::RomError;

/// What the open dialog offers. Loading itself goes by a file's contents.
pub(crate) const ROM_EXTENSIONS: &[&str] = &["gb", "gbc", "cgb", "sgb", "dmg", "bin", "zip", "gz", "7z"];

/// Where a ROM has several patches beside it, one that can check the ROM wins.
const PATCH_SUFFIXES: [&str; 6] = [".bps", ".BPS", ".ups", ".UPS", ".ips", ".IPS"];

#[derive(clap::Args, Clone, Debug, Default)]
pub(crate) struct RomOptions {
    /// Apply this IPS, BPS or UPS patch in memory [default: one of the ROM's name, beside it]
    #[arg(long, value_name = "FILE")]
    pub patch: Option<PathBuf>,

    /// Use this mapper whatever the header says: none, mbc1, mbc1m, mbc2, mbc3, mbc30, mbc5, mbc6, mbc7, mmm01, huc1,
    /// huc3, m161, wisdom-tree or camera
    #[arg(long, value_name = "NAME")]
    pub mapper: Option<MapperKind>,

    /// The ROM to take from an archive that holds several
    #[arg(long, value_name = "NAME")]
    pub entry: Option<String>,
}

#[derive(Clone)]
pub(crate) struct Game {
    pub cartridge: Cartridge,
    pub info: GameInfo,
}

/// Where a game came from, and what its files are called.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct GameInfo {
    /// Absolute, or empty for a game that is built in.
    pub path: PathBuf,
    /// The ROM's name in its archive.
    pub entry: Option<String>,
    pub patch: Option<PathBuf>,
    /// The name to show.
    pub name: String,
    /// The title and checksum, as a file name. It stays the same when the ROM is moved, renamed or packed.
    pub id: String,
    /// The name of the game's save, without the extension.
    pub(super) stem: OsString,
    /// Tells this ROM from others of the same name, and stays the same when the ROM is rebuilt.
    pub(super) origin: u32,
    /// The length of the image before it was padded.
    pub(super) size: usize,
    pub(super) had_copier_header: bool,
}

impl Game {
    /// # Panics
    /// If `rom` is not a cartridge.
    pub fn built_in(name: &str, rom: Vec<u8>) -> Game {
        let size = rom.len();
        let cartridge = Cartridge::new(rom, None).expect("a built-in ROM has a right header");
        let info = GameInfo {
            path: PathBuf::new(),
            entry: None,
            patch: None,
            name: name.to_owned(),
            id: game_id(&cartridge),
            stem: name.into(),
            origin: 0,
            size,
            had_copier_header: false,
        };
        Game { cartridge, info }
    }
}

/// The bytes of a ROM, once out of any archive.
struct Image {
    bytes: Vec<u8>,
    entry: Option<String>,
    /// Whether its archive holds other ROMs too.
    has_siblings: bool,
}

pub(crate) fn load_rom(path: &Path, options: &RomOptions) -> Result<Game, RomError> {
    load(path, options).map_err(|fault| RomError::new(path, fault))
}

fn load(given_path: &Path, options: &RomOptions) -> Result<Game, Fault> {
    let Image { bytes, entry, has_siblings } = read_image(given_path, options.entry.as_deref())?;
    let path = std::path::absolute(given_path)?;
    let inner_name = entry.as_deref().map_or(path.as_os_str(), OsStr::new);
    if let Some(kind) = sniff::something_else(&bytes, Path::new(inner_name)) {
        return Err(Fault::SomethingElse(kind));
    }

    let mut stem = stem_of(&path);
    let mut name = printable(&stem.to_string_lossy());
    if has_siblings {
        name = printable(&stem_of(Path::new(inner_name)).to_string_lossy());
        stem.push(format!(" - {}", name.replace(['/', '\\', ':', '*', '?', '"', '<', '>', '|'], "_")));
    }

    let patch = options.patch.clone().or_else(|| patch_beside(&path, &stem, has_siblings));
    let had_copier_header = sniff::has_copier_header(&bytes);
    let rom = match &patch {
        Some(patch) => apply_patch(patch, &bytes).map_err(|error| Fault::Patch(patch.clone(), error))?,
        None => sniff::without_copier_header(&bytes).to_vec(),
    };

    let (size, has_header) = (rom.len(), sniff::has_header(&rom));
    let cartridge = Cartridge::new(rom, options.mapper).map_err(|error| match error {
        CartridgeError::UnknownMapper(_) if !has_header => Fault::NoHeader(error),
        _ => Fault::Cartridge(error),
    })?;
    let origin = origin(&path, entry.as_deref().filter(|_| has_siblings), options.patch.as_deref());
    let info = GameInfo { path, entry, patch, name, id: game_id(&cartridge), stem, origin, size, had_copier_header };
    Ok(Game { cartridge, info })
}

fn read_image(path: &Path, entry: Option<&str>) -> Result<Image, Fault> {
    if path.is_dir() {
        return Err(Fault::SomethingElse("a folder"));
    }
    unpack(BufReader::new(File::open(path)?), path, entry)
}

fn unpack(mut file: impl Read + Seek, path: &Path, entry: Option<&str>) -> Result<Image, Fault> {
    let head = sniff::read_head(&mut file)?;
    let plain = |bytes| Image { bytes, entry: None, has_siblings: false };
    match archive::Format::of(&head) {
        Some(archive::Format::Zip) => archive::take_from_zip(file, entry),
        Some(archive::Format::SevenZip) => archive::take_from_7z(file, entry),
        Some(archive::Format::Gzip) => archive::gunzip(head.chain(file)).map(plain),
        None => archive::read_rom(head.chain(file)).map(plain).map_err(|fault| match fault {
            // To know that it is a GBA game helps more than to know that it is large.
            Fault::TooLarge => sniff::something_else(&head, path).map_or(fault, Fault::SomethingElse),
            _ => fault,
        }),
    }
}

/// `Game.gb`, `Game.zip` and `Game.gb.gz` are all `Game`, but `Game v1.2` has no extension.
pub(super) fn stem_of(path: &Path) -> OsString {
    let is_extension = |text: &str| {
        text.len() <= 4 && text.bytes().all(|byte| byte.is_ascii_alphanumeric()) && text.parse::<u32>().is_err()
    };
    let is_known = |text: &str| ROM_EXTENSIONS.contains(&text.to_lowercase().as_str());
    let without = |name: &OsStr, is_cut: &dyn Fn(&str) -> bool| {
        let name = Path::new(name);
        let stem = name.file_stem().filter(|_| name.extension().and_then(OsStr::to_str).is_some_and(is_cut));
        stem.unwrap_or(name.as_os_str()).to_owned()
    };
    without(&without(path.file_name().unwrap_or_default(), &is_extension), &is_known)
}

fn patch_beside(rom: &Path, stem: &OsStr, has_siblings: bool) -> Option<PathBuf> {
    // A patch named after an archive of several games does not say which of them it is for.
    let bases = [Some(folder_of(rom).join(stem)), (!has_siblings).then(|| rom.to_owned())];
    let mut candidates = bases.iter().flatten().flat_map(|base| PATCH_SUFFIXES.map(|suffix| with_suffix(base, suffix)));
    candidates.find(|candidate| candidate.is_file())
}

fn apply_patch(path: &Path, image: &[u8]) -> Result<Vec<u8>, patch::PatchError> {
    let patch = disk::read_limited(path, patch::MAX_SIZE).map_err(|error| super::reason(&error));
    let patch = patch.map_err(patch::PatchError::Unreadable)?;
    let rom = sniff::without_copier_header(image);
    patch::apply(&patch, rom).or_else(|error| match error {
        // Its checksum may be that of the file with the copier's header on.
        patch::PatchError::WrongRom { expected, .. } if expected == crc32fast::hash(image) => {
            patch::apply(&patch, image).map(|patched| sniff::without_copier_header(&patched).to_vec())
        }
        _ => Err(error),
    })
}

fn game_id(cartridge: &Cartridge) -> String {
    let title = file_name_part(&cartridge.header().title);
    format!("{}-{:08X}", if title.is_empty() { "UNTITLED" } else { &title }, cartridge.rom_crc32())
}

fn origin(path: &Path, entry: Option<&str>, chosen_patch: Option<&Path>) -> u32 {
    let mut hasher = crc32fast::Hasher::new();
    for path in [Some(path), chosen_patch].into_iter().flatten() {
        hasher.update(path.canonicalize().as_deref().unwrap_or(path).as_os_str().as_encoded_bytes());
    }
    hasher.update(entry.unwrap_or_default().as_bytes());
    hasher.finalize()
}
