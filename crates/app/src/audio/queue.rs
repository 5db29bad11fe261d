//! Fills the queue to the device, and keeps its length steady.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use super::Tempo;
use super::playback::{Playback, Shared};

/// The most by which the pitch is bent: a twelfth of a semitone.
const LARGEST_CORRECTION: f64 = 0.005;
/// The correction for each second by which the queue's length is off. An error then fades in about four seconds.
const CORRECTION_PER_SECOND: f64 = 0.25;
/// The device takes samples in bursts, so the length is averaged over some thirty frames.
const SMOOTHING: f64 = 1.0 / 32.0;
const HALF_A_FRAME_MS: u32 = 8;
/// With this much more queued than wanted, sound is left out. It is also the shortest piece heard in fast-forward.
const EXCESS_MS: u32 = 70;
const CROSSFADE_MS: u32 = 4;

pub(super) struct Queue {
    samples: rtrb::Producer<[i16; 2]>,
    shared: Arc<Shared>,
    sample_rate: u32,
    latency_ms: u32,
    /// By how many samples the queue is longer than wanted, on average.
    excess: f64,
    skipping: bool,
    /// The start of what was left out, to be faded into what comes after it.
    loose_end: Vec<[i16; 2]>,
    stretcher: Stretcher,
    scratch: Vec<[i16; 2]>,
}

impl Queue {
    pub(super) fn new(sample_rate: u32, latency_ms: u32) -> (Self, Playback) {
        let (samples, consumer) = rtrb::RingBuffer::new(sample_rate as usize);
        let shared = Arc::new(Shared::default());
        let playback = Playback::new(consumer, Arc::clone(&shared), sample_rate);
        let queue = Self {
            samples,
            shared,
            sample_rate,
            latency_ms,
            excess: 0.0,
            skipping: false,
            loose_end: Vec::with_capacity((sample_rate * CROSSFADE_MS / 1000) as usize),
            stretcher: Stretcher::default(),
            scratch: Vec::with_capacity(sample_rate as usize / 2),
        };
        (queue, playback)
    }

    pub(super) fn sample_rate(&self) -> u32 {
        self.sample_rate
    }

    pub(super) fn is_abandoned(&self) -> bool {
        self.samples.is_abandoned()
    }

    pub(super) fn set_gain(&self, gain: f32) {
        self.shared.gain.store(gain.to_bits(), Relaxed);
    }

    pub(super) fn len(&self) -> usize {
        self.samples.buffer().capacity() - self.samples.slots()
    }

    /// The factor on the sample rate that brings the queue back to its length.
    pub(super) fn correction(&self) -> f64 {
        let seconds = self.excess / f64::from(self.sample_rate);
        1.0 - (seconds * CORRECTION_PER_SECOND).clamp(-LARGEST_CORRECTION, LARGEST_CORRECTION)
    }

    pub(super) fn push(&mut self, samples: &[[i16; 2]], tempo: Tempo) {
        let (queued, reserve) = (self.len(), self.reserve());
        if tempo != Tempo::Fast && !self.skipping && self.shared.flowing.load(Relaxed) {
            self.excess += (queued as f64 - reserve as f64 - self.excess) * SMOOTHING;
        }
        self.scratch.clear();
        match tempo {
            Tempo::Slow(factor) => self.stretcher.stretch(samples, factor, &mut self.scratch),
            Tempo::Normal | Tempo::Fast => self.scratch.extend_from_slice(samples),
        }
        self.shared.start_length.store(reserve + self.scratch.len(), Relaxed);

        if !self.skipping && queued > reserve + self.samples_in(EXCESS_MS) {
            self.skipping = true;
            self.loose_end.clear();
            self.loose_end.extend(self.scratch.iter().take(self.samples_in(CROSSFADE_MS)));
        }
        if self.skipping && queued <= reserve + self.samples_in(HALF_A_FRAME_MS) {
            self.skipping = false;
            self.excess = 0.0;
            let length = self.loose_end.len().min(self.scratch.len()) as f32;
            for (index, (new, old)) in self.scratch.iter_mut().zip(&self.loose_end).enumerate() {
                *new = mix(*old, *new, index as f32 / length);
            }
        }
        if !self.skipping {
            let _ = self.samples.push_partial_slice(&self.scratch);
        }
    }

    /// What should be left in the queue when the next frame's sound arrives. A device that takes much at once needs
    /// more than the setting gives.
    fn reserve(&self) -> usize {
        let least = self.shared.burst.load(Relaxed) + self.samples_in(HALF_A_FRAME_MS);
        self.samples_in(self.latency_ms.saturating_sub(HALF_A_FRAME_MS)).max(least).min(self.samples_in(500))
    }

    fn samples_in(&self, milliseconds: u32) -> usize {
        self.sample_rate as usize * milliseconds as usize / 1000
    }
}

fn mix(from: [i16; 2], to: [i16; 2], share: f32) -> [i16; 2] {
    [0, 1].map(|side| (f32::from(from[side]) * (1.0 - share) + f32::from(to[side]) * share) as i16)
}

/// Draws sound out like a slowed tape, by linear interpolation.
#[derive(Default)]
struct Stretcher {
    last: [i16; 2],
    /// Of the next output, between the last input and the next.
    position: f32,
}

impl Stretcher {
    fn stretch(&mut self, samples: &[[i16; 2]], factor: f32, out: &mut Vec<[i16; 2]>) {
        for &sample in samples {
            while self.position < 1.0 {
                out.push(mix(self.last, sample, self.position));
                self.position += factor.recip();
            }
            self.position -= 1.0;
            self.last = sample;
        }
    }
}
