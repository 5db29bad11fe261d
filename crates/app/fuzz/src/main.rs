//! Feeds libFuzzer's inputs to the parsers that `FUZZ_PARSER` names. Start it with the `run` script.
//!
//! The app's parsers are private, and the app takes long to build, so their source files are compiled in directly.

#![no_main]
#![allow(dead_code, unused_imports, clippy::duplicate_mod)]

use std::path::PathBuf;
use std::sync::LazyLock;

use fourshade_machine::cartridge::{Cartridge, MapperKind, SaveForm};
use fourshade_machine::debug::{Breakpoint, Breaks, Condition, Debugger, Location, Span, Symbols, Trigger};
use fourshade_machine::{GameBoy, Model, Options};

#[path = "../../src/files"]
mod files {
    pub mod camera;
    pub mod disk;
    pub mod rom;
    pub mod text;

    pub(crate) use disk::*;
    pub(crate) use text::*;
}

#[path = "../../src/cheats/mod.rs"]
mod cheats;

#[path = "../../src/config/mod.rs"]
mod config;

#[path = "../../src/files/rom/patch.rs"]
mod patch;

#[path = "../../src/console.rs"]
mod console;

#[path = "../../src/movie/mod.rs"]
mod movie;

/// What the movie's recorder needs of the app.
mod capture {
    pub fn write(path: &std::path::Path, bytes: &[u8]) -> anyhow::Result<()> {
        Ok(std::fs::write(path, bytes)?)
    }
}

mod link;
mod states;

type Parser = fn(&[u8]);

static PARSERS: LazyLock<Vec<Parser>> =
    LazyLock::new(|| std::env::var("FUZZ_PARSER").unwrap_or_default().split('+').map(parser).collect());

libfuzzer_sys::fuzz_target!(|input: &[u8]| PARSERS.iter().for_each(|parser| parser(input)));

fn parser(name: &str) -> Parser {
    match name {
        "rom" => rom,
        "patch" => patch,
        "save" => save,
        "picture" => picture,
        "config" => config,
        "cheats" => cheats,
        "state" => states::own,
        "bess" => states::bess,
        "movie" => states::movie,
        "link" => link::network,
        "printer" => link::printer,
        "sgb" => link::sgb,
        "symbols" => symbols,
        "condition" => condition,
        "assembler" => assembler,
        _ => panic!("there is no parser called {name:?}"),
    }
}

fn as_file(input: &[u8]) -> PathBuf {
    static FOLDER: LazyLock<tempfile::TempDir> = LazyLock::new(|| tempfile::tempdir().unwrap());
    let path = FOLDER.path().join("input");
    std::fs::write(&path, input).unwrap();
    path
}

fn rom(input: &[u8]) {
    if let Err(error) = files::rom::load_rom(&as_file(input), &Default::default()) {
        assert!(!error.to_string().contains(char::is_control));
    }
}

fn picture(input: &[u8]) {
    let _ = files::camera::load_camera_picture(&as_file(input));
}

/// Each input is also tried with right checksums, which no fuzzer would guess.
fn patch(input: &[u8]) {
    let rom: Vec<u8> = (0..=255).collect();
    let _ = patch::apply(input, &rom);
    let mut sealed = [input, &crc32fast::hash(&rom).to_le_bytes(), &[0; 4]].concat();
    sealed.extend(crc32fast::hash(&sealed).to_le_bytes());
    let _ = patch::apply(&sealed, &rom);
}

/// The first byte picks the cartridge. The rest is a save, a footer, a clock file, and then writes to the mapper.
fn save(input: &[u8]) {
    static CARTRIDGES: LazyLock<[Cartridge; 15]> = LazyLock::new(|| {
        let mut rom = vec![0; 0x10000];
        (rom[0x147], rom[0x149]) = (0x10, 0x01);
        MapperKind::ALL.map(|mapper| Cartridge::new(rom.clone(), Some(mapper)).unwrap())
    });
    let [choice, file @ ..] = input else { return };
    let mut cartridge = CARTRIDGES[usize::from(*choice) % CARTRIDGES.len()].clone();
    let time = Some(1_800_000_000);
    cartridge.load_clock_file(0, file, 1_800_000_000);
    for id in [*b"RTC ", *b"HUC3", *b"MBC7"] {
        cartridge.load_bess_block(0, id, file);
    }
    cartridge.load_battery_save(0, file, time);
    cartridge.load_battery_save(0, &[cartridge.ram(), file].concat(), time);

    let mut now = 0;
    for &[low, high, value] in file.as_chunks().0.iter().take(200) {
        now += u64::from(value) << (low % 24);
        let address = u16::from_le_bytes([low, high]);
        cartridge.replay_mapper_write(now, address, value);
        cartridge.read_rom(address % 0x8000);
        cartridge.read_ram(now, 0xA000 + address % 0x2000);
    }
    let written = cartridge.battery_save(now, 0);
    assert_eq!(cartridge.load_battery_save(now, &written, None), SaveForm::Native);
}

/// A config that is accepted must also take a change from the menu, and mean the same otherwise.
fn config(input: &[u8]) {
    let path = as_file(input);
    let (file, before, error) = config::load(Some(&path));
    if let Some(error) = error {
        return assert!(!error.to_string().contains(char::is_control));
    }
    let mut after = before.clone();
    after.audio.mute ^= true;
    after.keyboard.bind(config::Action::A, winit::keyboard::KeyCode::KeyK);
    if file.save_changes(&before, &after).is_ok() {
        let (_, read_back, error) = config::load(Some(&path));
        assert_eq!((read_back, error.map(|error| error.to_string())), (after, None));
    }
}

/// The input is a typed code, a libretro file and our own list. What is taken in must come back from disk.
fn cheats(input: &[u8]) {
    let path = as_file(input);
    let mut list = cheats::CheatList::load(&path).unwrap_or_default();
    let _ = list.add("typed", &String::from_utf8_lossy(input));
    let _ = list.import(&path);
    let kept = path.with_extension("ron");
    let _ = std::fs::remove_file(&kept);
    if list.save(&kept).is_ok() {
        assert!(cheats::CheatList::load(&kept).unwrap().active_codes() == list.active_codes());
    }
}

fn symbols(input: &[u8]) {
    let text = encoding_rs::UTF_8.decode(input).0;
    let (symbols, _) = Symbols::parse(&text);
    for location in text.split_whitespace().filter_map(|word| symbols.find(word)) {
        let (name, _) = symbols.nearest(Location { address: location.address | 0x0F, ..location }).unwrap_or_default();
        assert!(!name.contains(char::is_control));
    }
}

/// The input is a breakpoint's place and its condition. A condition that is accepted must also evaluate.
fn condition(input: &[u8]) {
    static SYMBOLS: LazyLock<Symbols> = LazyLock::new(|| Symbols::parse("00:c010 wLives\n02:4000 Main.loop").0);
    static CONSOLE: LazyLock<GameBoy> = LazyLock::new(|| {
        GameBoy::new(Cartridge::new(vec![0; 0x8000], None).unwrap(), Options::new(Model::Dmg)).unwrap()
    });
    let text = String::from_utf8_lossy(input);
    if let Err(error) = Span::parse(&text, &SYMBOLS) {
        assert!(!error.to_string().contains(char::is_control));
    }
    match Condition::parse(&text, &SYMBOLS) {
        Err(error) => assert!(!error.to_string().contains(char::is_control)),
        Ok(condition) => {
            let mut console = CONSOLE.clone();
            let mut debugger = Debugger::attach(&mut console);
            let span = Span { bank: None, addresses: 0..=0xFFFF };
            let points = vec![Breakpoint { trigger: Trigger::Execute, span, condition: Some(condition) }];
            debugger.set_breaks(Breaks { points, ..Breaks::default() });
            let soon = console.now() + 8;
            debugger.run_until(&mut console, soon);
        }
    }
}

fn assembler(input: &[u8]) {
    let _ = fourshade_asm::assemble(&String::from_utf8_lossy(input));
}
