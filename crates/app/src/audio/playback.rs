//! What runs in the device's callback. It takes no lock and allocates nothing.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicUsize};

use cpal::{FromSample, Sample};

/// The time constant of fades. A jump in level would be heard as a click.
const FADE_SECONDS: f32 = 0.002;
const INAUDIBLE: f32 = 1e-6;

#[derive(Default)]
pub(super) struct Shared {
    /// The bits of an `f32`.
    pub(super) gain: AtomicU32,
    /// After running dry, playing starts again at this length of the queue.
    pub(super) start_length: AtomicUsize,
    pub(super) flowing: AtomicBool,
    /// The most that the device has lately asked for at once.
    pub(super) burst: AtomicUsize,
    /// Set by each callback, and cleared by the thread that watches for them to stop.
    pub(super) called: AtomicBool,
}

pub(super) struct Playback {
    samples: rtrb::Consumer<[i16; 2]>,
    pub(super) shared: Arc<Shared>,
    fade_step: f32,
    gain: f32,
    /// The level at which the sound broke off, on its way to zero.
    residue: [f32; 2],
    last: [f32; 2],
}

impl Playback {
    pub(super) fn new(samples: rtrb::Consumer<[i16; 2]>, shared: Arc<Shared>, sample_rate: u32) -> Self {
        let fade_step = (FADE_SECONDS * sample_rate as f32).recip();
        Self { samples, shared, fade_step, gain: 0.0, residue: [0.0; 2], last: [0.0; 2] }
    }

    /// One channel gets both sides mixed. Of more than two, the front pair is used.
    pub(super) fn fill<T: Sample + FromSample<f32>>(&mut self, out: &mut [T], channels: usize) {
        let shared = &self.shared;
        shared.called.store(true, Relaxed);
        let burst = shared.burst.load(Relaxed);
        shared.burst.store((burst - burst / 64).max(out.len() / channels), Relaxed);
        let mut flowing = shared.flowing.load(Relaxed) || self.samples.slots() >= shared.start_length.load(Relaxed);
        let wanted_gain = f32::from_bits(shared.gain.load(Relaxed));

        for frame in out.chunks_mut(channels) {
            let sample = if flowing { self.samples.pop().ok() } else { None };
            if flowing && sample.is_none() {
                (flowing, self.gain, self.residue) = (false, 0.0, self.last);
            }
            if flowing {
                self.gain = approach(self.gain, wanted_gain, self.fade_step);
            }
            let sample = sample.unwrap_or_default();
            for (side, sample) in sample.into_iter().enumerate() {
                self.residue[side] = approach(self.residue[side], 0.0, self.fade_step);
                self.last[side] = (f32::from(sample) / 32768.0 * self.gain + self.residue[side]).clamp(-1.0, 0.9999);
            }
            match frame {
                [left, right, others @ ..] => {
                    (*left, *right) = (T::from_sample(self.last[0]), T::from_sample(self.last[1]));
                    others.fill(T::EQUILIBRIUM);
                }
                mono => mono.fill(T::from_sample((self.last[0] + self.last[1]) / 2.0)),
            }
        }
        shared.flowing.store(flowing, Relaxed);
    }
}

fn approach(value: f32, goal: f32, step: f32) -> f32 {
    if (goal - value).abs() < INAUDIBLE { goal } else { value + (goal - value) * step }
}
