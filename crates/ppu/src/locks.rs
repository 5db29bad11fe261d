//! When the PPU keeps the CPU out of VRAM, OAM and palette memory. Such a read gives $FF, and such a write is lost.

use crate::timing::{DRAWING_STARTS, LY_CHANGES, NEVER, SCAN_ENDS, VBLANK_LINE};
use crate::{Phase, Ppu};

/// The dot at which a DMG's mode 3 takes VRAM and OAM.
const DRAWING_LOCKS: u64 = 82;

/// Palette memory is used as pixels leave the pipeline, so its lock runs this many dots behind mode 3.
const PALETTE_LOCK_STAYS: u64 = 2;
const FIRST_LINE_PALETTES_LOCK: u64 = 87;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Access {
    Read,
    Write,
}

impl Ppu {
    /// Whether mode 3 holds VRAM and OAM. A write still needs its memory a dot after it begins, and so gets in during
    /// the last one, unless it is a double-speed write. In the first line everything does.
    #[inline]
    fn is_drawing_for(&self, access: Access) -> bool {
        let gets_in_early = self.is_first_line || access == Access::Write && !self.double_speed;
        match self.phase {
            Phase::DrawingWhole => !(gets_in_early && self.now + 1 == self.hblank_start),
            Phase::DrawingByDot => !(gets_in_early && self.shifts_last_pixel_next()),
            _ => access == Access::Read && self.read_misses_hblank(),
        }
    }

    /// A CGB's read sees a lock close or open a dot after a write would.
    #[inline]
    fn lag_of(&self, access: Access) -> u64 {
        u64::from(self.is_cgb && access == Access::Read)
    }

    #[inline]
    pub(crate) fn is_vram_locked_for(&self, access: Access) -> bool {
        let locks = if self.is_first_line { DRAWING_STARTS } else { DRAWING_LOCKS } + self.pulse_delay();
        (self.is_drawing_for(access) || self.phase == Phase::Scanning) && self.dot() >= locks + self.lag_of(access)
    }

    #[inline]
    pub(crate) fn is_oam_locked_for(&self, access: Access) -> bool {
        let dot = self.dot();
        let scan_holds_it = match (self.is_cgb, self.is_first_line) {
            (true, true) => dot >= DRAWING_LOCKS,
            (true, false) => self.line != 0 || dot >= LY_CHANGES,
            (false, true) => dot >= DRAWING_STARTS,
            // There is a gap between the scan's lock and that of mode 3 (mooneye `ppu/lcdon_write_timing-GS`).
            (false, false) => dot >= LY_CHANGES && !(SCAN_ENDS..DRAWING_LOCKS).contains(&dot),
        };
        self.is_drawing_for(access) || self.phase == Phase::Scanning && scan_holds_it || self.oam.is_held_by_dma()
    }

    pub(crate) fn are_palettes_locked_for(&self, access: Access) -> bool {
        let locks = if self.is_first_line { FIRST_LINE_PALETTES_LOCK } else { DRAWING_STARTS };
        let opens = self.hblank_start.saturating_add(PALETTE_LOCK_STAYS + self.lag_of(access));
        self.is_on() && self.line < VBLANK_LINE && self.dot() >= locks + self.lag_of(access) && self.now < opens
    }

    /// The earliest time at which palette memory can read differently.
    pub(crate) fn palettes_steady_until(&self) -> u64 {
        if self.is_on() { self.now + 1 } else { NEVER }
    }

    /// Whether the CPU cannot read VRAM at the moment.
    pub fn is_vram_locked(&self) -> bool {
        self.is_vram_locked_for(Access::Read)
    }

    pub fn is_oam_locked(&self) -> bool {
        self.is_oam_locked_for(Access::Read)
    }
}
