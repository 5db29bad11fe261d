//! The shape of a step with everything above half the sample rate filtered out.
//!
//! The table is made while compiling, from additions, multiplications and divisions alone, so that every host has the
//! same one.

use std::f64::consts::PI;

/// Samples over which a step is spread.
pub(super) const TAPS: usize = 16;

/// A step's time is rounded to one of `1 << PHASE_BITS` places between two samples.
pub(super) const PHASE_BITS: u32 = 7;
const PHASES: usize = 1 << PHASE_BITS;

/// The taps of one step add up to `1 << UNIT_BITS`.
pub(super) const UNIT_BITS: u32 = 15;

/// Where the low-pass filter is 6 dB down, as a share of the sample rate.
const CUTOFF: f64 = 0.42;

/// The Kaiser window's trade of a steep slope against a deep stop band.
const BETA: f64 = 5.5;

/// For each phase, by how much a step raises each sample over the one before.
pub(super) static STEPS: [[i16; TAPS]; PHASES] = steps();

const fn steps() -> [[i16; TAPS]; PHASES] {
    const POINTS: usize = (TAPS - 1) * PHASES;
    let mut rise = [0.0; POINTS + 1];
    let mut point = 0;
    while point < POINTS {
        let across = (2 * point + 1) as f64 / POINTS as f64 - 1.0;
        let angle = PI * CUTOFF * across * (TAPS - 1) as f64;
        rise[point + 1] = rise[point] + sinc(angle) * bessel(BETA * BETA * (1.0 - across * across));
        point += 1;
    }

    let mut steps = [[0; TAPS]; PHASES];
    let mut phase = 0;
    while phase < PHASES {
        let (mut tap, mut reached) = (0, 0);
        while tap < TAPS {
            let point = (tap + 1) * PHASES - phase;
            let share = if point < POINTS { rise[point] / rise[POINTS] } else { 1.0 };
            // Rounding the height and not the tap makes every phase add up exactly.
            let height = (share * (1 << UNIT_BITS) as f64).round() as i32;
            steps[phase][tap] = (height - reached) as i16;
            reached = height;
            tap += 1;
        }
        phase += 1;
    }
    steps
}

/// sin(x) / x, by its series.
const fn sinc(x: f64) -> f64 {
    let (mut sum, mut term, mut n) = (1.0, 1.0, 1);
    while n < 40 {
        term *= -x * x / (2 * n * (2 * n + 1)) as f64;
        sum += term;
        n += 1;
    }
    sum
}

/// The modified Bessel function I0 of the root of `square`, by its series.
const fn bessel(square: f64) -> f64 {
    let (mut sum, mut term, mut n) = (1.0, 1.0, 1);
    while n < 16 {
        term *= square / (4 * n * n) as f64;
        sum += term;
        n += 1;
    }
    sum
}
