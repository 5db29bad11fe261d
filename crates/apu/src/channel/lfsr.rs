//! The noise channel's linear-feedback shift register.

const BITS: u32 = 15;
const NARROW_BITS: u32 = 7;

/// Bit 0 is the output, and the bits above it are the outputs to come. Each shift feeds in whether the lowest two
/// bits were equal.
#[derive(Clone, Copy, Default)]
pub(crate) struct Lfsr {
    pub bits: u16,
    /// Whether the feedback also replaces bit 6, which shortens the sequence from 32,767 shifts to 127.
    pub narrow: bool,
}

fourshade_state::persist!(Lfsr { bits in 0..1 << BITS, narrow });

impl Lfsr {
    /// How many of the next `count` outputs, at most eight, are 1. The plain x86-64 has no instruction for that.
    #[inline]
    pub fn ones_in_next(self, count: u32) -> u8 {
        const ONES: [u8; 256] = {
            let (mut ones, mut byte) = ([0; 256], 0);
            while byte < 256 {
                ones[byte] = byte.count_ones() as u8;
                byte += 1;
            }
            ones
        };
        ONES[usize::from((self.bits % (1 << count)) as u8)]
    }

    pub fn shift(&mut self) {
        self.shift_few(1);
    }

    /// Shifts `count` times at once. No bit fed in may be needed as feedback: at most 14 times, or 6 if narrow.
    #[inline]
    pub fn shift_few(&mut self, count: u32) {
        let fresh = (1 << count) - 1;
        let feedback = !(self.bits ^ self.bits >> 1) & fresh;
        self.bits = self.bits >> count | feedback << (BITS - count);
        if self.narrow {
            let place = NARROW_BITS - count;
            self.bits = self.bits & !(fresh << place) | feedback << place;
        }
    }

    /// Shifts any number of times, leaving out whole sequences once the earlier contents are gone.
    pub fn shift_many(&mut self, count: u64) {
        let width = if self.narrow { NARROW_BITS } else { BITS };
        let flushing = count.min(u64::from(BITS));
        let mut left = (flushing + (count - flushing) % ((1 << width) - 1)) as u32;
        while left > 0 {
            let count = left.min(width - 1);
            self.shift_few(count);
            left -= count;
        }
    }
}
