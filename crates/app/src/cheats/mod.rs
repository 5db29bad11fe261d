//! Each game's named cheats, and the file that keeps them.

mod cht;

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use anyhow::{anyhow, bail, ensure};
use fourshade_machine::cheats::Code;
use serde::{Deserialize, Serialize};

use crate::files::{printable, read_limited, reason, shown, write_atomically};

const VERSION: u32 = 1;
const MAX_FILE_SIZE: u64 = 4 << 20;
const MAX_CHEATS: usize = 5000;
const MAX_CODES_PER_CHEAT: usize = 256;
const MAX_NAME_LENGTH: usize = 120;

#[derive(clap::Args, Clone, Debug, Default)]
pub(crate) struct CheatArgs {
    /// Apply a Game Genie (ABC-DEF or ABC-DEF-GHI) or GameShark (8 digits) code; may be repeated
    #[arg(long = "cheat", value_name = "CODE")]
    pub(crate) cheats: Vec<Code>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Cheat {
    pub(crate) name: String,
    pub(crate) codes: Vec<Code>,
    pub(crate) enabled: bool,
}

impl Cheat {
    fn new(name: &str, codes: &str, enabled: bool) -> anyhow::Result<Cheat> {
        let name: String =
            name.trim().chars().map(|c| if c.is_control() { ' ' } else { c }).take(MAX_NAME_LENGTH).collect();
        let mut cheat = Cheat { name: name.trim().to_owned(), codes: parse_codes(codes)?, enabled };
        if cheat.name.is_empty() {
            cheat.name = cheat.codes[0].to_string();
        }
        Ok(cheat)
    }

    pub(crate) fn codes_text(&self) -> String {
        self.codes.iter().map(Code::to_string).collect::<Vec<_>>().join(" + ")
    }
}

/// Spaces may lie between codes or within one, so a group that is not one code is tried as several.
fn parse_codes(text: &str) -> anyhow::Result<Vec<Code>> {
    let parse = |code: &str| {
        let start: String = code.chars().take(24).collect();
        code.parse::<Code>().map_err(|error| anyhow!("\"{}\" is not a cheat code: {error}", printable(&start)))
    };
    let mut codes = Vec::new();
    for group in text.split(['+', ',', ';', '\n']).map(str::trim).filter(|group| !group.is_empty()) {
        if group.split_whitespace().all(|word| word.len() >= 6) {
            codes.extend(group.split_whitespace().map(parse).collect::<Result<Vec<_>, _>>()?);
        } else {
            codes.push(parse(group)?);
        }
    }
    ensure!(!codes.is_empty(), "A cheat needs a Game Genie or GameShark code");
    ensure!(codes.len() <= MAX_CODES_PER_CHEAT, "A cheat can have at most {MAX_CODES_PER_CHEAT} codes");
    Ok(codes)
}

#[derive(Serialize, Deserialize)]
struct StoredList {
    version: u32,
    cheats: Vec<StoredCheat>,
}

#[derive(Serialize, Deserialize)]
struct StoredCheat {
    name: String,
    codes: String,
    enabled: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct CheatList {
    pub(crate) cheats: Vec<Cheat>,
}

impl CheatList {
    /// Codes fit one exact ROM, so its checksum names the file.
    pub(crate) fn path(data_folder: &Path, rom_crc32: u32) -> PathBuf {
        data_folder.join("cheats").join(format!("{rom_crc32:08X}.ron"))
    }

    /// A game without a file has no cheats.
    pub(crate) fn load(path: &Path) -> anyhow::Result<CheatList> {
        let outcome = match read_limited(path, MAX_FILE_SIZE) {
            Ok(bytes) => CheatList::parse(&decode(&bytes)),
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(CheatList::default()),
            Err(error) => Err(anyhow!(reason(&error))),
        };
        outcome.map_err(|error| anyhow!("Cannot read the cheats in {}: {}", shown(path), printable(&error.to_string())))
    }

    fn parse(text: &str) -> anyhow::Result<CheatList> {
        let stored: StoredList = ron::from_str(text)?;
        ensure!(stored.version <= VERSION, "they were saved by a newer Fourshade");
        let cheats = stored.cheats.iter().map(|cheat| Cheat::new(&cheat.name, &cheat.codes, cheat.enabled));
        Ok(CheatList { cheats: cheats.collect::<Result<_, _>>()? })
    }

    /// A file that cannot be read is not replaced, since this list lacks whatever is in it.
    pub(crate) fn save(&self, path: &Path) -> anyhow::Result<()> {
        CheatList::load(path)?;
        let store =
            |cheat: &Cheat| StoredCheat { name: cheat.name.clone(), codes: cheat.codes_text(), enabled: cheat.enabled };
        let stored = StoredList { version: VERSION, cheats: self.cheats.iter().map(store).collect() };
        let text = ron::ser::to_string_pretty(&stored, ron::ser::PrettyConfig::new())? + "\n";
        ensure!(text.len() as u64 <= MAX_FILE_SIZE, "There are too many cheats to keep; remove some");
        path.parent()
            .map_or(Ok(()), std::fs::create_dir_all)
            .and_then(|()| write_atomically(path, text.as_bytes()))
            .map_err(|error| anyhow!("Cannot save the cheats in {}: {}", shown(path), reason(&error)))
    }

    pub(crate) fn add(&mut self, name: &str, codes: &str) -> anyhow::Result<()> {
        self.push(Cheat::new(name, codes, true)?)
    }

    fn push(&mut self, cheat: Cheat) -> anyhow::Result<()> {
        ensure!(self.cheats.len() < MAX_CHEATS, "A game can have at most {MAX_CHEATS} cheats");
        self.cheats.push(cheat);
        Ok(())
    }

    /// Adds the cheats of a libretro `.cht` file that are not in the list yet, and says how that went.
    pub(crate) fn import(&mut self, path: &Path) -> anyhow::Result<String> {
        let bytes =
            read_limited(path, MAX_FILE_SIZE).map_err(|e| anyhow!("Cannot read {}: {}", shown(path), reason(&e)))?;
        let text = decode(&bytes);
        let entries = cht::entries(&text);
        ensure!(!entries.is_empty(), "{} is not a libretro cheat file: it lists no codes", shown(path));
        ensure!(entries.len() <= MAX_CHEATS, "{} has more than {MAX_CHEATS} cheats", shown(path));

        let before = self.cheats.len();
        let mut faults = Vec::new();
        for entry in &entries {
            let outcome = Cheat::new(entry.description, entry.code, entry.enabled).and_then(|cheat| {
                let is_known = self.cheats.iter().any(|known| known.codes == cheat.codes && known.name == cheat.name);
                if is_known { Ok(()) } else { self.push(cheat) }
            });
            faults.extend(outcome.err());
        }
        let added = self.cheats.len() - before;
        let summary = format!("Imported {added} new cheat{}", if added == 1 { "" } else { "s" });
        match faults.first() {
            None => Ok(summary),
            Some(fault) if faults.len() == entries.len() => bail!("No cheat in {} can be used. {fault}", shown(path)),
            Some(fault) => Ok(format!("{summary} and skipped {}. {fault}", faults.len())),
        }
    }

    pub(crate) fn active_codes(&self) -> Vec<Code> {
        self.cheats.iter().filter(|cheat| cheat.enabled).flat_map(|cheat| cheat.codes.iter().copied()).collect()
    }
}

/// Text as editors save it: with a byte order mark, in UTF-8, or else in Windows-1252.
fn decode(bytes: &[u8]) -> String {
    let encoding = if str::from_utf8(bytes).is_ok() { encoding_rs::UTF_8 } else { encoding_rs::WINDOWS_1252 };
    encoding.decode(bytes).0.into_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    const CHT: &str = "cheats = 3\r\n\r\ncheat0_desc = \"Café = \"free\"\"\r\ncheat0_code = \"010238CD+3E1-50F\"\r\n\
        cheat0_enable = true\r\n# a note\r\ncheat10_desc = \"Level\"\r\ncheat10_code = \"01??38CD\"\r\n\
        Cheat2_Code=00A-17B-C49\r\ncheat2_enable = \"false\"\r\ncheat3_desc = \"A heading\"\r\ncheat3_code = \"\"\r\n";

    #[test]
    fn a_list_is_kept_with_its_names_and_switches() {
        let folder = tempfile::tempdir().unwrap();
        let path = CheatList::path(folder.path(), 0xAB);
        let mut list = CheatList::load(&path).unwrap();
        list.add("Lives \"9\"\x1b", "010238CD 3E1-50F, 00A 17B C49").unwrap();
        list.add("", "010339cd").unwrap();
        list.cheats[0].enabled = false;
        list.save(&path).unwrap();

        let list = CheatList::load(&path).unwrap();
        assert_eq!(list.cheats[0].name, "Lives \"9\"");
        assert_eq!(list.cheats[0].codes_text(), "010238CD + 3E1-50F + 00A-17B-C49");
        assert_eq!(list.cheats[1].name, "010339CD");
        assert_eq!(list.active_codes(), list.cheats[1].codes);
    }

    #[test]
    fn a_broken_list_is_not_overwritten() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("list.ron");
        std::fs::write(&path, "(version: 1, cheats: [").unwrap();
        assert!(CheatList::default().save(&path).unwrap_err().to_string().contains("list.ron"));
        assert_eq!(std::fs::read_to_string(&path).unwrap(), "(version: 1, cheats: [");
    }

    #[test]
    fn a_libretro_file_imports_in_any_encoding_and_only_once() {
        let utf16 = [0xFEFF].into_iter().chain(CHT.encode_utf16()).flat_map(u16::to_le_bytes).collect();
        let windows = encoding_rs::WINDOWS_1252.encode(CHT).0.into_owned();
        for bytes in [CHT.into(), format!("\u{FEFF}{CHT}").into_bytes(), utf16, windows] {
            let file = tempfile::NamedTempFile::new().unwrap();
            std::fs::write(&file, bytes).unwrap();
            let mut list = CheatList::default();
            let message = list.import(file.path()).unwrap();
            assert!(message.starts_with("Imported 2 new cheats and skipped 1. \"01??38CD\""), "{message}");
            let cheats: Vec<_> = list.cheats.iter().map(|c| (c.name.as_str(), c.codes.len(), c.enabled)).collect();
            assert_eq!(cheats, [("Café = \"free\"", 2, true), ("00A-17B-C49", 1, false)]);
            assert!(list.import(file.path()).unwrap().starts_with("Imported 0"));
        }
    }

    #[test]
    fn a_mutated_libretro_file_gives_only_cheats_that_can_be_kept() {
        let mut random = fastrand::Rng::with_seed(3);
        for _ in 0..2000 {
            let mut bytes = CHT.as_bytes().to_vec();
            for _ in 0..random.usize(1..6) {
                bytes[random.usize(..CHT.len())] = random.u8(..);
            }
            for entry in cht::entries(&decode(&bytes)) {
                if let Ok(cheat) = Cheat::new(entry.description, entry.code, true) {
                    assert_eq!(parse_codes(&cheat.codes_text()).unwrap(), cheat.codes);
                }
            }
        }
    }
}
