//! The shortcut for loops that only wait.
//!
//! If one pass of a loop wrote nothing and left every register as it found it, the next pass will do just the same, and
//! so on until something that the loop reads changes or an interrupt comes. Those passes can be skipped.

use crate::{Mmu, NEVER};

#[derive(Clone, Debug, Default)]
pub(crate) struct IdleLoop {
    /// The registers and time when the pass began.
    registers: u128,
    began: u64,
    /// Until when everything read in this pass reads the same. Zero if the pass changed something.
    steady_until: u64,
}

impl IdleLoop {
    #[inline(always)]
    pub(crate) fn disturb(&mut self) {
        self.steady_until = 0;
    }

    /// The pass has read something that can change at `time`.
    #[inline]
    pub(crate) fn changes_at(&mut self, time: u64) {
        self.steady_until = self.steady_until.min(time);
    }
}

impl Mmu {
    #[inline(always)]
    pub(crate) fn skip_idle_loop(&mut self, registers: u128) {
        if self.idle_loop.steady_until > self.clock.now && registers == self.idle_loop.registers {
            self.skip_passes();
        }
        self.idle_loop = IdleLoop { registers, began: self.clock.now, steady_until: NEVER };
    }

    #[cold]
    fn skip_passes(&mut self) {
        let pass = self.clock.now - self.idle_loop.began;
        let free = self.idle_loop.steady_until.min(self.quiet_until).saturating_sub(self.clock.now);
        self.clock.now += free - free % pass;
    }
}
