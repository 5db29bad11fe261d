//! Why a file did not become a cartridge, in one sentence that names it.

use std::io;
use std::path::{Path, PathBuf};

use fourshade_machine::cartridge::CartridgeError;

use super::patch::PatchError;
use crate::files::text::{printable, reason, shown};

/// An archive can hold a whole collection, and a message cannot.
const MOST_ENTRIES_LISTED: usize = 30;

#[derive(Clone, Debug, thiserror::Error)]
pub(crate) enum RomError {
    #[error("{} holds several ROMs; choose one with --entry: {}", shown(path), list(entries))]
    SeveralRoms { path: PathBuf, entries: Vec<String> },
    #[error("{0}")]
    Unusable(String),
}

/// What is wrong, before it is known with which file.
#[derive(Debug)]
pub(super) enum Fault {
    Unreadable(io::Error),
    SomethingElse(&'static str),
    TooLarge,
    Archive(String),
    /// With the name and kind of the archive's largest file.
    NoRomInArchive(Option<(String, &'static str)>),
    SeveralRoms(Vec<String>),
    NoSuchEntry(String, Vec<String>),
    Patch(PathBuf, PatchError),
    NoHeader(CartridgeError),
    Cartridge(CartridgeError),
}

impl From<io::Error> for Fault {
    fn from(error: io::Error) -> Fault {
        Fault::Unreadable(error)
    }
}

impl RomError {
    pub(super) fn new(path: &Path, fault: Fault) -> RomError {
        let file = shown(path);
        RomError::Unusable(match fault {
            Fault::SeveralRoms(entries) => return RomError::SeveralRoms { path: path.to_owned(), entries },
            Fault::Unreadable(error) => format!("{file} cannot be opened: {}", reason(&error)),
            Fault::SomethingElse(kind) => format!("{file} is not a Game Boy ROM: it seems to be {kind}"),
            Fault::TooLarge => format!("{file} is too large for a Game Boy ROM: the limit is 16 MiB, unpacked"),
            Fault::Archive(why) => format!("{file} is an archive that cannot be unpacked: {}", printable(&why)),
            Fault::NoRomInArchive(None) => format!("{file} is an archive with no Game Boy ROM in it"),
            Fault::NoRomInArchive(Some((entry, kind))) => {
                format!("{file} is an archive with no Game Boy ROM in it: {} seems to be {kind}", printable(&entry))
            }
            Fault::NoSuchEntry(entry, entries) => {
                format!("{file} holds no ROM named {}; it has {}", printable(&entry), list(&entries))
            }
            Fault::Patch(patch, error) => format!("{} cannot be applied to {file}: {error}", shown(&patch)),
            Fault::NoHeader(error) => {
                format!("{file} does not seem to be a Game Boy ROM: it has no logo, a wrong checksum, and {error}")
            }
            Fault::Cartridge(error @ CartridgeError::UnknownMapper(_)) => {
                format!("{file} cannot be played: {error}; --mapper chooses one")
            }
            Fault::Cartridge(error) => format!("{file} cannot be played: {error}"),
        })
    }
}

fn list(entries: &[String]) -> String {
    let mut names: Vec<String> = entries.iter().take(MOST_ENTRIES_LISTED).map(|entry| printable(entry)).collect();
    if entries.len() > names.len() {
        names.push(format!("and {} more", entries.len() - names.len()));
    }
    names.join(", ")
}
