//! State files: exact resumption, refusal of bad ones, old files, and BESS.

mod bess;
mod fixtures;
mod mutation;
mod refusal;
mod resume;

use std::ops::Range;

use fourshade_asm::Rom;
use fourshade_machine::cartridge::Cartridge;
use fourshade_machine::{Buttons, DOTS_PER_FRAME, GameBoy, Model, Options};

const MBC3_WITH_CLOCK: u8 = 0x10;
const MBC5_WITH_BATTERY: u8 = 0x1B;

/// Each console, and the CGB also with a game that does not know it.
const SETUPS: [(Model, bool); 4] = [(Model::Dmg, false), (Model::Cgb, true), (Model::Cgb, false), (Model::Sgb, false)];

fn console(rom: Vec<u8>, model: Model) -> GameBoy {
    GameBoy::new(Cartridge::new(rom, None).unwrap(), Options::new(model)).unwrap()
}

fn restless((model, is_color_game): (Model, bool)) -> GameBoy {
    let rom = Rom::new().title("RESTLESS").cartridge_type(MBC3_WITH_CLOCK).ram_size(3).rom_banks(4).sgb();
    console(if is_color_game { rom.cgb() } else { rom }.build(include_str!("restless.asm")).unwrap(), model)
}

fn keeper(model: Model) -> GameBoy {
    let rom = Rom::new().title("KEEPER").cartridge_type(MBC5_WITH_BATTERY).ram_size(3).rom_banks(4).cgb().sgb();
    console(rom.build(include_str!("keeper.asm")).unwrap(), model)
}

/// The keeper after it has filled its memories from these buttons.
fn seeded_keeper(model: Model, buttons: u8) -> GameBoy {
    let mut console = keeper(model);
    console.set_buttons(Buttons(buttons));
    console.run_until(console.now() + 20 * DOTS_PER_FRAME + 12_345);
    console.set_buttons(Buttons::NONE);
    console
}

fn snapshot(console: &mut GameBoy) -> Vec<u8> {
    let mut bytes = Vec::new();
    console.snapshot(&mut bytes);
    bytes
}

fn number_at(file: &[u8], offset: usize) -> usize {
    u32::from_le_bytes(file[offset..][..4].try_into().unwrap()) as usize
}

/// Where each field's value lies, by the layout in `docs/states.md`.
fn fields(file: &[u8]) -> Vec<(String, Range<usize>)> {
    let mut end = 28;
    let mut counted = || {
        let start = end + 4;
        end = start + number_at(file, end);
        start..end
    };
    (0..number_at(file, 24)).map(|_| (String::from_utf8(file[counted()].to_vec()).unwrap(), counted())).collect()
}

fn mend_checksum(file: &mut [u8]) {
    let checksum = crc32fast::hash(&file[20..]);
    file[16..20].copy_from_slice(&checksum.to_le_bytes());
}
