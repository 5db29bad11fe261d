//! P1: eight buttons in a grid of two select lines by four input lines, all active low.

use crate::Mmu;
use crate::interrupts::JOYPAD;

pub(crate) const P1: u16 = 0xFF00;

const DIRECTIONS_OFF: u8 = 0x10;
const BUTTONS_OFF: u8 = 0x20;
const BOTH_OFF: u8 = DIRECTIONS_OFF | BUTTONS_OFF;

#[derive(Clone, Debug, Default)]
pub(crate) struct Joypad {
    pub(crate) select: u8,
    /// Right, Left, Up and Down in the low four bits; A, B, Select and Start in the high four.
    held: u8,
}

fourshade_state::persist!(Joypad { select, held });

impl Mmu {
    /// The input lines that a selected, held button pulls low, as set bits.
    pub(crate) fn joypad_lines(&self) -> u8 {
        let held = self.sgb_port.as_ref().map_or(self.joypad.held, |port| port.held(self.joypad.held));
        let directions = if self.joypad.select & DIRECTIONS_OFF == 0 { held & 0x0F } else { 0 };
        let buttons = if self.joypad.select & BUTTONS_OFF == 0 { held >> 4 } else { 0 };
        directions | buttons
    }

    pub(crate) fn read_p1(&self) -> u8 {
        let lines = match &self.sgb_port {
            Some(port) if self.joypad.select & BOTH_OFF == BOTH_OFF => port.player(),
            _ => self.joypad_lines(),
        };
        0xC0 | self.joypad.select | !lines & 0x0F
    }

    pub(crate) fn write_p1(&mut self, value: u8) {
        self.change_joypad(|mmu| {
            mmu.joypad.select = value & BOTH_OFF;
            if let Some(port) = &mut mmu.sgb_port {
                port.write(value);
            }
        });
    }

    pub fn set_buttons(&mut self, held: u8) {
        self.change_joypad(|mmu| mmu.joypad.held = held);
    }

    pub fn buttons(&self) -> u8 {
        self.joypad.held
    }

    /// The interrupt comes when a line falls, whether a press or a write to P1 made it fall.
    fn change_joypad(&mut self, change: impl FnOnce(&mut Mmu)) {
        let before = self.joypad_lines();
        change(self);
        if self.joypad_lines() & !before != 0 {
            self.interrupts.requested |= JOYPAD;
            self.end_quiet();
        }
    }
}
