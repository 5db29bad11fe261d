//! The names of a gamepad's buttons and stick directions.

use gilrs::{Axis, Button};

use super::{InputName, names};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum PadInput {
    Button(Button),
    Axis(Axis, Sign),
    /// A pad that gilrs does not know has only the driver's codes.
    RawButton(u32),
    RawAxis(u32, Sign),
}

/// Half of an axis. Right and up are `Plus`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Sign {
    Minus,
    Plus,
}

#[rustfmt::skip]
const BUTTONS: [Button; 19] = {
    use Button::*;
    [
        South, East, North, West, C, Z, LeftTrigger, LeftTrigger2, RightTrigger, RightTrigger2, Select, Start, Mode,
        LeftThumb, RightThumb, DPadUp, DPadDown, DPadLeft, DPadRight,
    ]
};

/// Each axis with the names of its `Minus` and `Plus` halves.
const AXES: [(Axis, [&str; 2]); 8] = [
    (Axis::LeftStickX, ["LeftStickLeft", "LeftStickRight"]),
    (Axis::LeftStickY, ["LeftStickDown", "LeftStickUp"]),
    (Axis::RightStickX, ["RightStickLeft", "RightStickRight"]),
    (Axis::RightStickY, ["RightStickDown", "RightStickUp"]),
    (Axis::LeftZ, ["LeftZMinus", "LeftZPlus"]),
    (Axis::RightZ, ["RightZMinus", "RightZPlus"]),
    (Axis::DPadX, ["HatLeft", "HatRight"]),
    (Axis::DPadY, ["HatDown", "HatUp"]),
];

impl InputName for PadInput {
    const KIND: &str = "pad button";
    const ADVICE: &str = "Buttons are named by position, such as South, West and LeftTrigger.";

    fn name(self) -> String {
        match self {
            PadInput::Button(button) => format!("{button:?}"),
            PadInput::Axis(axis, sign) => AXES
                .iter()
                .find(|(known, _)| *known == axis)
                .map_or("Unknown", |(_, names)| names[sign as usize])
                .into(),
            PadInput::RawButton(code) => format!("Button{code}"),
            PadInput::RawAxis(code, sign) => format!("Axis{code}{sign:?}"),
        }
    }

    fn from_name(name: &str) -> Option<PadInput> {
        let code = name.trim_matches(|c: char| !c.is_ascii_digit()).parse().ok();
        let raw = code.into_iter().flat_map(|code| {
            [PadInput::RawButton(code), PadInput::RawAxis(code, Sign::Minus), PadInput::RawAxis(code, Sign::Plus)]
        });
        Self::known().chain(raw).find(|input| names::same(&input.name(), name))
    }

    fn known() -> impl Iterator<Item = PadInput> {
        let halves =
            AXES.into_iter().flat_map(|(axis, _)| [Sign::Minus, Sign::Plus].map(|sign| PadInput::Axis(axis, sign)));
        BUTTONS.into_iter().map(PadInput::Button).chain(halves)
    }
}
