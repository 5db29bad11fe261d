//! The serial port: a shift register, and a clock for it that hangs off the divider.

use crate::clock::Divider;
use crate::interrupts::SERIAL;
use crate::{Mmu, NEVER};

pub(crate) const SB: u16 = 0xFF01;
pub(crate) const SC: u16 = 0xFF02;

const TRANSFER: u8 = 0x80;
const FAST_CLOCK: u8 = 0x02;
const INTERNAL_CLOCK: u8 = 0x01;

/// Each fall of the divider bit toggles the serial clock, so a byte takes sixteen.
const HALF_BITS: u8 = 16;

/// How many sent bytes wait for the host before more are dropped.
const LOG_LIMIT: usize = 4096;

#[derive(Clone, Debug)]
pub(crate) struct Serial {
    cycle: u64,
    pub(crate) data: u8,
    pub(crate) control: u8,
    half_bits_done: u8,
    sent: Vec<u8>,
}

impl Default for Serial {
    fn default() -> Serial {
        Serial { cycle: 0, data: 0, control: 0, half_bits_done: 0, sent: Vec::with_capacity(LOG_LIMIT) }
    }
}

fourshade_state::persist!(Serial { cycle, data, control, half_bits_done in 0..HALF_BITS });

impl Serial {
    fn is_clocking(&self) -> bool {
        self.control & (TRANSFER | INTERNAL_CLOCK) == TRANSFER | INTERNAL_CLOCK
    }

    fn divider_bit(&self) -> u32 {
        if self.control & FAST_CLOCK != 0 { 2 } else { 7 }
    }

    /// With nothing plugged in, the input line floats high.
    fn shift(&mut self) {
        self.data = self.data << 1 | 1;
    }

    fn toggle_clock(&mut self) -> u8 {
        self.half_bits_done = (self.half_bits_done + 1) % HALF_BITS;
        if self.half_bits_done.is_multiple_of(2) {
            self.shift();
        }
        if self.half_bits_done != 0 {
            return 0;
        }
        self.control &= !TRANSFER;
        SERIAL
    }

    /// Catches up, and returns the interrupt if one was requested on the way.
    #[inline]
    pub(crate) fn run_until(&mut self, divider: Divider, cycle: u64) -> u8 {
        let mut request = 0;
        while self.is_clocking() && divider.fall(self.divider_bit(), self.cycle, 1) <= cycle {
            self.cycle = divider.fall(self.divider_bit(), self.cycle, 1);
            request |= self.toggle_clock();
        }
        self.cycle = self.cycle.max(cycle);
        request
    }

    /// The first cycle that can see the next interrupt.
    #[inline]
    pub(crate) fn next_interrupt(&self, divider: Divider) -> u64 {
        let left = u64::from(HALF_BITS - self.half_bits_done);
        if self.is_clocking() { divider.fall(self.divider_bit(), self.cycle, left) } else { NEVER }
    }

    pub(crate) fn divider_resets(&mut self, divider: Divider, cycle: u64) -> u8 {
        if self.is_clocking() && divider.bit(self.divider_bit(), cycle) { self.toggle_clock() } else { 0 }
    }

    pub(crate) fn read(&self, address: u16, color_mode: bool) -> u8 {
        match address {
            SB => self.data,
            _ => self.control | if color_mode { 0x7C } else { 0x7E },
        }
    }

    pub(crate) fn write(&mut self, address: u16, value: u8, color_mode: bool) {
        if address == SB {
            self.data = value;
            return;
        }
        // A write to SC puts the clock line back to rest, which in the middle of a bit is the edge that shifts.
        if self.is_clocking() && self.half_bits_done % 2 == 1 {
            self.shift();
        }
        self.half_bits_done = 0;
        self.control = value & (TRANSFER | INTERNAL_CLOCK | if color_mode { FAST_CLOCK } else { 0 });
        if self.is_clocking() && self.sent.len() < LOG_LIMIT {
            self.sent.push(self.data);
        }
    }

    pub(crate) fn skip_to(&mut self, cycle: u64) {
        self.cycle = cycle;
    }

    pub(crate) fn is_in_step(&self, cycle: u64) -> bool {
        self.cycle.abs_diff(cycle) <= 2
    }
}

impl Mmu {
    /// Appends the bytes that the game has begun to send since the last call.
    pub fn take_serial(&mut self, bytes: &mut Vec<u8>) {
        bytes.append(&mut self.serial.sent);
    }
}
