//! A console that is saved at any moment and loaded elsewhere goes on exactly like one that was left alone.

use fourshade_machine::{Buttons, DOTS_PER_FRAME, GameBoy};

use crate::{SETUPS, restless};

const STOPS: usize = 60;

#[derive(PartialEq)]
struct Outcome {
    time: u64,
    picture: Vec<u16>,
    sound: Vec<[i16; 2]>,
    memory: Vec<u8>,
}

fn run(console: &mut GameBoy, buttons: Buttons, until: u64) -> Outcome {
    console.set_buttons(buttons);
    console.run_until(until);
    let mut memory: Vec<u8> = (0x8000..=0xFFFF).map(|address| console.peek(address)).collect();
    memory.extend(console.cartridge().ram());
    let mut sound = Vec::new();
    console.take_samples(&mut sound);
    Outcome { time: console.now(), picture: console.picture().pixels.to_vec(), sound, memory }
}

/// `carry` moves the state of one console into another, which has a past of its own.
fn assert_resumes_exactly(carry: impl Fn(&mut GameBoy, &mut GameBoy)) {
    for setup in SETUPS {
        let mut random = fastrand::Rng::with_seed(5);
        let (mut unbroken, mut resumed, mut spare) = (restless(setup), restless(setup), restless(setup));
        let mut was_heard = false;
        for stop in 0..STOPS {
            let (buttons, until) = (Buttons(random.u8(..)), unbroken.now() + random.u64(1..2 * DOTS_PER_FRAME));
            let (expected, got) = (run(&mut unbroken, buttons, until), run(&mut resumed, buttons, until));
            assert_eq!(expected.time, got.time, "{setup:?}, stop {stop}");
            let difference = expected.memory.iter().zip(&got.memory).position(|(a, b)| a != b);
            assert_eq!(difference.map(|offset| offset + 0x8000), None, "memory of {setup:?}, stop {stop}");
            assert!(expected.picture == got.picture, "picture of {setup:?}, stop {stop}");
            assert_eq!(expected.sound.len(), got.sound.len(), "samples of {setup:?}, stop {stop}");
            let difference = expected.sound.iter().zip(&got.sound).enumerate().find(|(_, (a, b))| a != b);
            assert_eq!(difference, None, "sound of {setup:?}, stop {stop}");
            was_heard |= expected.sound.windows(2).any(|pair| pair[0] != pair[1]);

            spare.run_until(spare.now() + random.u64(..DOTS_PER_FRAME));
            carry(&mut resumed, &mut spare);
            std::mem::swap(&mut resumed, &mut spare);
        }
        assert!(was_heard && !unbroken.is_locked_up(), "the cartridge has stopped working on {setup:?}");
    }
}

#[test]
fn a_state_file_resumes_exactly() {
    assert_resumes_exactly(|from, to| to.load_state(&from.save_state(0)).unwrap());
}

#[test]
fn a_snapshot_resumes_exactly() {
    assert_resumes_exactly(|from, to| to.restore(&crate::snapshot(from)));
}

/// The checks on a loaded state must not turn away any that a console can really be in.
#[test]
fn every_moment_can_be_loaded() {
    for setup in SETUPS {
        let mut random = fastrand::Rng::with_seed(6);
        let (mut console, mut other) = (restless(setup), restless(setup));
        for moment in 0..400 {
            assert_eq!(other.load_state(&console.save_state(0)), Ok(()), "{setup:?}, moment {moment}");
            console.run_until(console.now() + random.u64(1..20_000));
        }
    }
}
