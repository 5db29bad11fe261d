//! Measures the core on real games: speed, allocations, and the cost of a snapshot.

use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use fourshade_machine::{Button, GameBoy};

use crate::conformance::cases;
use crate::conformance::script::{self, Press, Script};

const WORKLOADS: &str = include_str!("../../cases/workloads.tsv");
const SNAPSHOT_ROUNDS: u32 = 200;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Keep the games whose name holds any of these words
    words: Vec<String>,
    /// Frames for each game
    #[arg(long, default_value_t = 6000)]
    frames: u64,
    /// Runs of each game, of which the fastest counts
    #[arg(long, default_value_t = 3)]
    runs: u32,
}

/// Start and A get each game past its menus; Right keeps it moving.
fn script(frames: u64) -> Script {
    let taps = |button: Button, first: u64, end: u64, every: usize, length: u64| {
        (first..end).step_by(every).map(move |frame| Press { frames: frame..frame + length, button })
    };
    let presses = taps(Button::Start, 200, 1400, 280, 6).chain(taps(Button::A, 280, frames, 140, 6)).chain(taps(
        Button::Right,
        1500,
        frames,
        200,
        90,
    ));
    Script { frames, presses: presses.collect() }
}

fn time(work: impl FnOnce()) -> Duration {
    let start = Instant::now();
    work();
    start.elapsed()
}

fn snapshot_time(game_boy: &mut GameBoy) -> Duration {
    let mut bytes = Vec::new();
    let round = || {
        time(|| {
            game_boy.snapshot(&mut bytes);
            game_boy.restore(&bytes);
        })
    };
    let mut times: Vec<Duration> = std::iter::repeat_with(round).take(SNAPSHOT_ROUNDS as usize).collect();
    times.sort();
    times[times.len() / 2]
}

pub(crate) fn run(args: Args) -> Result<()> {
    let script = script(args.frames);
    println!("{:28} {:>9} {:>12}", "", "frames/s", "snapshot µs");
    for row in cases::rows(WORKLOADS) {
        let (name, rom) = (row[0], cases::rom_folder().join("homebrew").join(row[1]));
        if !args.words.is_empty() && !args.words.iter().any(|word| name.contains(word)) {
            continue;
        }
        ensure!(rom.exists(), "{} is missing; docs/accuracy.md says how to get it", rom.display());
        let fresh = script::power_on(&rom, None, true)?;
        let (mut game_boy, mut fastest) = (fresh.clone(), Duration::MAX);
        for _ in 0..args.runs {
            game_boy = fresh.clone();
            fastest = fastest.min(time(|| script.play(&mut game_boy, |samples| _ = std::hint::black_box(samples))));
        }
        let snapshot = snapshot_time(&mut game_boy).as_secs_f64() * 1e6;
        println!("{name:28} {:9.0} {snapshot:12.1}", args.frames as f64 / fastest.as_secs_f64());
    }
    Ok(())
}
