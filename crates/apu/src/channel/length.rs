//! The timer that ends a note.

const ENABLE: u8 = 0x40;

#[derive(Clone, Copy)]
pub(crate) struct Length {
    /// Counts in the longest note: 64, or 256 for the wave channel.
    full: u16,
    remaining: u16,
    enabled: bool,
}

fourshade_state::persist!(Length { remaining, enabled } check |length| length.remaining <= length.full);

impl Length {
    pub fn new(full: u16) -> Length {
        Length { full, remaining: 0, enabled: false }
    }

    pub fn after_power_off(self, keep_count: bool) -> Length {
        Length { remaining: if keep_count { self.remaining } else { 0 }, ..Length::new(self.full) }
    }

    /// A write to NRx1.
    pub fn load(&mut self, value: u8) {
        self.remaining = self.full - (u16::from(value) & (self.full - 1));
    }

    /// Counts once if enabled, and tells whether the time ran out.
    pub fn count(&mut self) -> bool {
        if !self.enabled || self.remaining == 0 {
            return false;
        }
        self.remaining -= 1;
        self.remaining == 0
    }

    /// A write to NRx4; tells whether the time ran out.
    ///
    /// The timer's clock is gated by the enable bit and by having run out, so opening either gate while the clock is
    /// high counts once (Blargg `03-trigger`).
    pub fn write_enable(&mut self, value: u8, trigger: bool, clock_is_high: bool) -> bool {
        let was_enabled = std::mem::replace(&mut self.enabled, value & ENABLE != 0);
        let expired = clock_is_high && !was_enabled && self.count();
        if trigger && self.remaining == 0 {
            self.remaining = self.full - u16::from(self.enabled && clock_is_high);
        }
        expired
    }

    pub fn remaining(self) -> Option<u16> {
        self.enabled.then_some(self.remaining)
    }
}
