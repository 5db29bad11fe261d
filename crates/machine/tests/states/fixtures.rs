//! States that earlier releases wrote must go on loading.

use std::path::PathBuf;

use fourshade_machine::{Model, state};

use crate::{keeper, number_at, seeded_keeper};

const BUTTONS: u8 = 0x50;
const SEED: u16 = 0xFF90;
const SUM: u16 = 0xFF91;
const FRAMES: u16 = 0xFF92;
const NR52: u16 = 0xFF26;
const MODELS: [(Model, &str); 3] = [(Model::Dmg, "dmg"), (Model::Cgb, "cgb"), (Model::Sgb, "sgb")];

fn current_version() -> usize {
    number_at(&keeper(Model::Dmg).save_state(0), 20)
}

fn path(version: usize, model: &str) -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join(format!("tests/states/fixtures/v{version}-{model}.state"))
}

#[test]
fn the_states_of_every_format_version_load_and_play_on() {
    for version in 1..=current_version() {
        for (model, name) in MODELS {
            let file = std::fs::read(path(version, name)).unwrap();
            let mut console = keeper(model);
            if let Err(error) = console.load_state(&file) {
                panic!("v{version}-{name}: {error}. See \"Changing the fields\" in docs/states.md");
            }
            let frames = console.peek(FRAMES);
            console.poke(SUM, 0);
            (0..5).for_each(|_| console.run_frame());

            let mut unbroken = seeded_keeper(model, BUTTONS);
            assert_eq!((console.peek(SEED), console.peek(FRAMES)), (BUTTONS >> 4, frames + 4));
            assert_eq!(console.peek(SUM), unbroken.peek(SUM));
            assert_eq!(console.peek(NR52) & 2, 2, "the note has ended");
            assert!(console.picture() == unbroken.picture());
            assert!(console.picture() == state::summary(&file).unwrap().picture());
        }
    }
}

#[test]
#[ignore = "writes the fixtures of the current format version"]
fn write_fixtures() {
    for (model, name) in MODELS {
        std::fs::write(path(current_version(), name), seeded_keeper(model, BUTTONS).save_state(0)).unwrap();
    }
}
