//! A state with a right checksum and any values at all is either refused or runs.
//!
//! `FOURSHADE_MUTATIONS=N` tries N states for each console in place of the usual number.

use std::collections::BTreeSet;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use fourshade_machine::{Buttons, DOTS_PER_FRAME, GameBoy};

use crate::{SETUPS, fields, mend_checksum, restless};

const MUTATIONS_PER_MOMENT: usize = 50;
/// Thousands of times what a case takes.
const HANG: Duration = Duration::from_secs(60);

pub fn mutation_count() -> usize {
    std::env::var("FOURSHADE_MUTATIONS").map_or(800, |count| count.parse().unwrap())
}

/// Changes a number a little, or to an extreme, or at random.
pub fn mutate(value: &mut [u8], random: &mut fastrand::Rng) {
    let start = if value.len() > 8 { random.usize(..=value.len() - 8) } else { 0 };
    let length = value.len().min(8);
    let value = &mut value[start..start + length];
    let old = value.iter().rev().fold(0, |number, &byte| number << 8 | u64::from(byte));
    let step = random.u64(1..=4) << if random.bool() { 0 } else { random.usize(..8 * length) };
    let new = match random.u8(..7) {
        0 => 0,
        1 => u64::MAX - random.u64(..2),
        2 => u64::MAX >> (65 - 8 * length),
        3 => old.wrapping_add(step),
        4 => old.wrapping_sub(step),
        5 => old ^ 1,
        _ => random.u64(..),
    };
    value.copy_from_slice(&new.to_le_bytes()[..length]);
}

/// Does with a loaded console what the app would.
pub fn play(console: &mut GameBoy) {
    let start = console.now();
    console.picture().to_rgb();
    console.run_frame();
    console.set_buttons(Buttons(0x11));
    console.run_frame();
    assert!(console.now() - start < 8 * DOTS_PER_FRAME, "time leapt");
    console.take_samples(&mut Vec::new());
    console.draw_with_border(&mut Vec::new());
    console.save_state(0);
}

#[test]
fn impossible_values_never_panic_or_hang() {
    let (progress, cases) = mpsc::channel();
    let search = std::thread::spawn(move || {
        let (mut faults, mut accepted, mut refused) = (BTreeSet::new(), 0, 0);
        for (seed, setup) in (0..).zip(SETUPS) {
            let mut random = fastrand::Rng::with_seed(seed);
            let mut source = restless(setup);
            for _ in 0..mutation_count() / MUTATIONS_PER_MOMENT {
                source.run_until(source.now() + random.u64(..2 * DOTS_PER_FRAME));
                let good = source.save_state(0);
                let mut fields = fields(&good);
                fields.retain(|(_, place)| !place.is_empty());
                for _ in 0..MUTATIONS_PER_MOMENT {
                    let (mut file, mut names) = (good.clone(), Vec::new());
                    for _ in 0..random.usize(1..=3) {
                        let (name, place) = &fields[random.usize(..fields.len())];
                        mutate(&mut file[place.clone()], &mut random);
                        names.push(format!("{name} = {:02X?}", &file[place.start..place.end.min(place.start + 8)]));
                    }
                    mend_checksum(&mut file);
                    progress.send(format!("{setup:?} {names:?}")).unwrap();
                    let mut console = source.clone();
                    match catch_unwind(AssertUnwindSafe(|| console.load_state(&file).map(|()| play(&mut console)))) {
                        Ok(Ok(())) => accepted += 1,
                        Ok(Err(_)) => refused += 1,
                        Err(_) => _ = faults.insert(names.join(", ")),
                    }
                }
            }
        }
        assert!(faults.is_empty(), "these panic: {faults:#?}");
        assert!(accepted > 100 && refused > 100, "{accepted} accepted, {refused} refused");
    });

    let mut latest = String::new();
    loop {
        match cases.recv_timeout(HANG) {
            Ok(case) => latest = case,
            Err(RecvTimeoutError::Timeout) => panic!("this hangs: {latest}"),
            Err(RecvTimeoutError::Disconnected) => break,
        }
    }
    assert!(search.join().is_ok());
}
