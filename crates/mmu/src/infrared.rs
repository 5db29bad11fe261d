//! The CGB's infrared port.

use crate::Mmu;

pub(crate) const RP: u16 = 0xFF56;

const LED: u8 = 0x01;
const DARK: u8 = 0x02;
const READ_ENABLE: u8 = 0xC0;

#[derive(Clone, Debug, Default)]
pub(crate) struct Infrared {
    control: u8,
    sees_light: bool,
}

fourshade_state::persist!(Infrared { control });

impl Infrared {
    pub(crate) fn read(&self) -> u8 {
        let sensed = self.sees_light && self.control & READ_ENABLE == READ_ENABLE;
        self.control | 0x3C | if sensed { 0 } else { DARK }
    }

    pub(crate) fn write(&mut self, value: u8) {
        self.control = value & (READ_ENABLE | LED);
    }
}

impl Mmu {
    /// Whether the console's or the cartridge's LED is lit.
    pub fn infrared_led(&self) -> bool {
        self.infrared.control & LED != 0 || self.cartridge.infrared_led()
    }

    pub fn set_infrared_light(&mut self, light: bool) {
        self.infrared.sees_light = light;
        self.cartridge.set_infrared_light(light);
    }
}
