//! Turns the players' input, which changes at any time, into controls for each frame.

use super::Input;
use crate::console::Controls;

#[derive(Default)]
pub(super) struct Pads([Pad; 4]);

#[derive(Default)]
struct Pad {
    input: Input,
    /// Pressed since the last frame, so that a tap between two frames counts.
    tapped: u8,
    /// For how many frames a turbo button has been held.
    turbo_age: u32,
}

impl Pads {
    pub(super) fn set(&mut self, player: usize, input: Input) {
        let Some(pad) = self.0.get_mut(player) else { return };
        pad.tapped |= (input.buttons.0 & !pad.input.buttons.0) | (input.turbo.0 & !pad.input.turbo.0);
        if pad.input.turbo.0 == 0 {
            pad.turbo_age = 0;
        }
        pad.input = input;
    }

    pub(super) fn forget_taps(&mut self) {
        self.0.iter_mut().for_each(|pad| pad.tapped = 0);
    }

    /// The next frame's controls for the first console and, if there is one, the second.
    pub(super) fn sample(&mut self, turbo_frames: u32, two_consoles: bool) -> [Controls; 2] {
        let pads = self.0.each_mut().map(|pad| pad.sample(turbo_frames));
        [0, 1].map(|player| Controls {
            pads: if two_consoles { [pads[player], 0, 0, 0] } else { pads },
            tilt: self.0[player].input.tilt.map(|tilt| (tilt.clamp(-1.0, 1.0) * f32::from(i16::MAX)) as i16),
        })
    }
}

impl Pad {
    fn sample(&mut self, turbo_frames: u32) -> u8 {
        let turbo_is_down = (self.turbo_age / turbo_frames.max(1)).is_multiple_of(2);
        self.turbo_age = self.turbo_age.wrapping_add(1);
        self.input.buttons.0 | std::mem::take(&mut self.tapped) | if turbo_is_down { self.input.turbo.0 } else { 0 }
    }
}

#[cfg(test)]
mod tests {
    use fourshade_machine::Buttons;

    use super::*;

    fn frames<const N: usize>(pads: &mut Pads) -> [u8; N] {
        std::array::from_fn(|_| pads.sample(2, false)[0].pads[0])
    }

    #[test]
    fn a_tap_between_two_frames_lasts_one_frame() {
        let mut pads = Pads::default();
        pads.set(0, Input { buttons: Buttons(0x10), ..Input::default() });
        pads.set(0, Input::default());
        assert_eq!(frames(&mut pads), [0x10, 0]);
    }

    #[test]
    fn turbo_starts_with_a_press_and_leaves_held_buttons_down() {
        let mut pads = Pads::default();
        frames::<3>(&mut pads);
        pads.set(0, Input { buttons: Buttons(0x01), turbo: Buttons(0x10), ..Input::default() });
        assert_eq!(frames(&mut pads), [0x11, 0x11, 0x01, 0x01, 0x11]);
    }

    #[test]
    fn the_second_player_has_the_second_console_or_else_the_second_pad() {
        let mut pads = Pads::default();
        pads.set(1, Input { buttons: Buttons(0x80), ..Input::default() });
        assert_eq!(pads.sample(1, false)[0].pads, [0, 0x80, 0, 0]);
        assert_eq!(pads.sample(1, true).map(|controls| controls.pads), [[0; 4], [0x80, 0, 0, 0]]);
    }
}
