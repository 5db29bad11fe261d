use std::io::{Cursor, Write};

use fourshade_asm::Rom;
use tempfile::TempDir;

use super::*;

fn rom(title: &str) -> Vec<u8> {
    Rom::new().title(title).build(".spin: jr .spin").unwrap()
}

fn zip(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn seven_zip(files: &[(&str, &[u8])], is_solid: bool) -> Vec<u8> {
    let mut archive = sevenz_rust2::ArchiveWriter::new(Cursor::new(Vec::new())).unwrap();
    let entries = files.iter().map(|(name, _)| sevenz_rust2::ArchiveEntry::new_file(name));
    if is_solid {
        archive
            .push_archive_entries(entries.collect(), files.iter().map(|&(_, bytes)| bytes.into()).collect())
            .unwrap();
    } else {
        for (entry, &(_, bytes)) in entries.zip(files) {
            archive.push_archive_entry(entry, Some(bytes)).unwrap();
        }
    }
    archive.finish().unwrap().into_inner()
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut archive = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    archive.write_all(bytes).unwrap();
    archive.finish().unwrap()
}

/// Loads the first of some files that lie in one folder.
fn open(files: &[(&str, &[u8])], options: &RomOptions) -> Result<Game, RomError> {
    let folder = TempDir::new().unwrap();
    files.iter().for_each(|(name, bytes)| std::fs::write(folder.path().join(name), bytes).unwrap());
    load_rom(&folder.path().join(files[0].0), options)
}

fn refusal(files: &[(&str, &[u8])]) -> String {
    open(files, &RomOptions::default()).err().expect("a refusal").to_string()
}

fn number(mut value: usize) -> Vec<u8> {
    let mut bytes = Vec::new();
    while value > 0x7F {
        bytes.push(value as u8 & 0x7F);
        value = (value >> 7) - 1;
    }
    bytes.push(value as u8 | 0x80);
    bytes
}

fn sealed(body: &[&[u8]], source: &[u8], target: &[u8]) -> Vec<u8> {
    let mut patch = body.concat();
    patch.extend([source, target].into_iter().flat_map(|bytes| crc32fast::hash(bytes).to_le_bytes()));
    patch.extend(crc32fast::hash(&patch).to_le_bytes());
    patch
}

type NamedPatch = (&'static str, Vec<u8>);

/// A ROM, the same with five bytes added, and a patch of each kind from one to the other.
fn patches() -> (Vec<u8>, Vec<u8>, [NamedPatch; 3]) {
    let source = rom("PATCHED");
    let target = [&source[..], b"PAxxx"].concat();
    let sizes = [number(source.len()), number(target.len())].concat();
    let ips = b"PATCH\x00\x80\x00\x00\x02PA\x00\x80\x02\x00\x00\x00\x03xEOF".to_vec();
    let actions = [0, (0x8000 - 1) * 4, 4 + 2, 0x134 * 2, 1].map(number).concat();
    let repeat = [4 + 3, 0x8002 * 2].map(number).concat();
    let bps = sealed(&[b"BPS1", &sizes, &actions, b"x", &repeat], &source, &target);
    let ups = sealed(&[b"UPS1", &sizes, &number(0x8000), b"PAxxx\0"], &source, &target);
    (source, target, [("game.ips", ips), ("game.bps", bps), ("game.UPS", ups)])
}

#[test]
fn every_wrapping_gives_the_same_game() {
    let rom = rom("SAME");
    let shadow = [b"\0\x05\x16\x07", &[0; 4000][..]].concat();
    let packed: [(&str, &[u8]); 4] =
        [("readme.txt", b"Hello\r\n"), ("__MACOSX/._a.gb", &shadow), ("a.sav", &[3; 0x2000]), ("folder/a.gb", &rom)];
    for (name, bytes) in [
        ("é 漢.GB", rom.clone()),
        ("é 漢", rom.clone()),
        ("é 漢.bin", [&[0; 512], &rom[..]].concat()),
        ("é 漢.gb.gz", gzip(&rom)),
        ("é 漢.zip", zip(&packed)),
        ("é 漢.gb", zip(&[("no extension", &rom)])),
        ("é 漢.7z", seven_zip(&packed, true)),
        ("é 漢.7Z", seven_zip(&packed, false)),
    ] {
        let game = open(&[(name, &bytes)], &RomOptions::default()).unwrap();
        assert!(game.cartridge.rom() == rom, "{name}");
        assert_eq!(game.info.name, "é 漢");
    }
}

#[test]
fn a_rom_needs_neither_a_logo_nor_a_right_checksum() {
    let mut rom = rom("HACK");
    rom[0x14D] ^= 0xFF;
    assert!(open(&[("hack.gb", &rom[..0x200])], &RomOptions::default()).is_ok());
}

#[test]
fn several_roms_are_offered_and_each_has_its_own_name() {
    let (one, two) = (rom("ONE"), rom("TWO"));
    let files: [(&str, &[u8]); 2] = [("b/two.gbc", &two), ("one.gb", &one)];
    for archive in [zip(&files), seven_zip(&files, true)] {
        assert!(refusal(&[("set.zip", &archive)]).ends_with("b/two.gbc, one.gb"));
        let choose = |entry: &str| {
            open(&[("set.zip", &archive)], &RomOptions { entry: Some(entry.into()), ..Default::default() })
        };
        let game = choose("TWO.gbc").unwrap();
        assert_eq!((game.cartridge.header().title.as_str(), game.info.stem), ("TWO", "set - two".into()));
        assert!(choose("three").err().unwrap().to_string().contains("no ROM named three"));
    }
}

#[test]
fn other_files_are_named_for_what_they_are() {
    let mut gba = vec![0; 0x8000];
    (gba[3], gba[0xB2]) = (0xEA, 0x96);
    // This one has a right header checksum, by chance.
    let png = [b"\x89PNG", &rom("LUCKY")[4..]].concat();
    let utf16: Vec<u8> = "\u{FEFF}some text".encode_utf16().flat_map(u16::to_le_bytes).collect();
    for (bytes, kind) in [
        (&[][..], "empty"),
        (&png, "PNG picture"),
        (&gba, "Game Boy Advance"),
        (b"NES\x1A\x02\x01", "NES ROM"),
        (&b"caf\xE9 au lait\r\n".repeat(100), "text"),
        (&utf16, "text"),
        (&zip(&[("\x1b[2J.png", &png)]), "\\u{1b}[2J.png seems to be a PNG"),
        (&zip(&[("a.gb", &rom("CUT"))])[..100], "damaged"),
        (&gzip(&rom("CUT"))[..50], "damaged"),
    ] {
        let message = refusal(&[("thing.gb", bytes)]);
        assert!(message.contains("thing.gb") && message.contains(kind), "{message}");
    }
    let folder = TempDir::new().unwrap();
    assert!(load_rom(folder.path(), &RomOptions::default()).err().unwrap().to_string().ends_with("a folder"));
}

#[test]
fn a_zip_that_is_packed_by_another_method_is_not_called_damaged() {
    const BZIP2: u8 = 12;
    let mut archive = zip(&[("a.gb", &rom("PACKED"))]);
    let index = archive.windows(4).rposition(|bytes| bytes == b"PK\x01\x02").unwrap();
    (archive[8], archive[index + 10]) = (BZIP2, BZIP2);
    assert!(refusal(&[("a.zip", &archive)]).ends_with("a method that Fourshade lacks"));
}

#[test]
fn a_bomb_is_dropped_at_the_limit() {
    let member = gzip(&vec![0; 1 << 20]);
    let mut bomb = Cursor::new(member.repeat(512));
    assert!(matches!(unpack(&mut bomb, Path::new("bomb.gz"), None), Err(Fault::TooLarge)));
    assert!(bomb.position() < 64 * member.len() as u64);
}

#[test]
fn a_patch_beside_the_rom_is_applied_whatever_the_wrapping() {
    let (source, target, patches) = patches();
    for (name, patch) in &patches {
        for file in [("game.gb", source.clone()), ("game.gz", gzip(&[&[0; 512], &source[..]].concat()))] {
            let game = open(&[(file.0, &file.1), (name, patch)], &RomOptions::default()).unwrap();
            assert!(game.cartridge.rom()[..game.info.size] == target, "{name}");
        }
    }
}

#[test]
fn a_patch_for_another_rom_is_refused_with_both_checksums() {
    let (source, _, [_, bps, ups]) = patches();
    let other = rom("OTHER");
    for (name, patch) in [bps, ups] {
        let message = refusal(&[("game.gb", &other), (name, &patch)]);
        assert!([&source, &other].iter().all(|rom| message.contains(&format!("{:08X}", crc32fast::hash(rom)))));
    }
}

#[test]
fn the_ips_end_mark_can_be_an_offset_or_be_followed_by_a_length() {
    assert_eq!(patch::apply(b"PATCHEOF\0\x01xEOF", &[]).unwrap()[0x45_4F46..], *b"x");
    assert_eq!(patch::apply(b"PATCHEOF\0\0\x02", b"abc").unwrap(), b"ab");
    assert_eq!(patch::apply(b"PATCHEOF\0\0\0\0\0\0", b"abc").unwrap(), b"abc");
    assert_eq!(patch::apply(b"PATCH\0\0\0\0\x01x", b"abc"), Err(patch::PatchError::Damaged));
}

#[test]
fn a_patch_cannot_ask_for_unbounded_work() {
    let huge = sealed(&[b"BPS1", &number(0), &number(1 << 30), &number(0)], &[], &[]);
    let endless = [&b"PATCH"[..], &b"\0\0\0\0\0\xFF\xFFx".repeat(2000), b"EOF"].concat();
    for patch in [huge, endless] {
        assert_eq!(patch::apply(&patch, &[]), Err(patch::PatchError::TooLarge));
    }
}

fn mutated(bytes: &[u8], random: &mut fastrand::Rng) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    for _ in 0..random.usize(1..4) {
        let place = random.usize(..bytes.len());
        match random.u8(..8) {
            0 => bytes.truncate(place + 1),
            1 => bytes.insert(place, random.u8(..)),
            2 => bytes[place] = 0xFF,
            _ => bytes[place] = random.u8(..),
        }
    }
    bytes
}

#[test]
fn a_mutated_archive_gives_the_rom_or_a_refusal() {
    let rom = rom("WHOLE")[..0x400].to_vec();
    let files: [(&str, &[u8]); 2] = [("readme", b"Hello"), ("a.gb", &rom)];
    let mut random = fastrand::Rng::with_seed(6);
    for archive in [zip(&files), seven_zip(&files, true), gzip(&rom)] {
        for _ in 0..400 {
            let bytes = mutated(&archive, &mut random);
            if let Ok(image) = unpack(Cursor::new(&bytes), Path::new("a"), None) {
                assert!(image.bytes == rom || image.bytes == bytes || image.entry.as_deref() == Some("readme"));
            }
        }
    }
}

#[test]
fn a_mutated_patch_stays_within_the_limit_and_a_checked_one_is_right_or_refused() {
    let (source, target, [(_, ips), (_, bps), (_, ups)]) = patches();
    let mut random = fastrand::Rng::with_seed(6);
    for _ in 0..300 {
        assert!(patch::apply(&mutated(&ips, &mut random), &source).map_or(0, |rom| rom.len()) <= 16 << 20);
        for patch in [&bps, &ups] {
            let patch = sealed(&[&mutated(&patch[..patch.len() - 12], &mut random)], &source, &target);
            assert!(patch::apply(&patch, &source).ok().is_none_or(|rom| rom == target));
        }
    }
}
