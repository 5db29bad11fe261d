//! The Super Game Boy, the link cable and cheats, each driven by a cartridge.

mod cable;
mod cheats;
mod sgb;

use fourshade_asm::Rom;
use fourshade_machine::cartridge::Cartridge;
use fourshade_machine::{GameBoy, Model, Options};

fn console(rom: Rom, source: &str, options: Options) -> GameBoy {
    GameBoy::new(Cartridge::new(rom.build(source).unwrap(), None).unwrap(), options).unwrap()
}

fn color_console(source: &str) -> GameBoy {
    console(Rom::new().cgb(), source, Options::new(Model::Cgb))
}

fn run_frames(console: &mut GameBoy, frames: usize) {
    (0..frames).for_each(|_| console.run_frame());
}

fn memory(console: &mut GameBoy, start: u16, length: u16) -> Vec<u8> {
    (start..start + length).map(|address| console.peek(address)).collect()
}
