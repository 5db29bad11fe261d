//! Gamepads, through gilrs. Their events do not wake the window, so a thread waits for them.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use gilrs::ff::{BaseEffect, BaseEffectType, Effect, EffectBuilder};
use gilrs::{Axis, Button, EventType, GamepadId, Gilrs};

use crate::config::{PadInput, Sign};
use crate::files::printable;

pub(crate) type PadId = usize;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum PadEvent {
    Connected(String),
    Disconnected(String),
    Button {
        input: PadInput,
        pressed: bool,
    },
    /// `ends` are the inputs at -1 and at 1.
    Axis {
        ends: [PadInput; 2],
        value: f32,
    },
}

/// The rumble motors of the connected pads.
#[derive(Clone, Default)]
pub(crate) struct Pads {
    motors: Arc<Mutex<HashMap<PadId, Effect>>>,
}

impl Pads {
    /// Reports events until `report` returns false. Where gilrs cannot start there are no pads.
    pub(crate) fn start(report: impl Fn(PadId, PadEvent) -> bool + Send + 'static) -> Self {
        let pads = Self::default();
        let shared = pads.clone();
        let started = std::thread::Builder::new().name("gamepads".into()).spawn(move || match Gilrs::new() {
            Ok(gilrs) => shared.listen(gilrs, report),
            Err(error) => log::info!("no gamepads: {error}"),
        });
        if let Err(error) = started {
            log::warn!("no gamepads: {error}");
        }
        pads
    }

    /// Runs each pad's motor at the strength, from 0 to 1, that `strength` gives for it.
    pub(crate) fn rumble(&self, strength: impl Fn(PadId) -> f32) {
        for (&pad, motor) in self.motors().iter() {
            let gain = strength(pad);
            let result = if gain > 0.0 { motor.set_gain(gain).and_then(|()| motor.play()) } else { motor.stop() };
            if let Err(error) = result {
                log::debug!("no rumble: {error}");
            }
        }
    }

    fn motors(&self) -> MutexGuard<'_, HashMap<PadId, Effect>> {
        self.motors.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn listen(&self, mut gilrs: Gilrs, report: impl Fn(PadId, PadEvent) -> bool) {
        let present: Vec<GamepadId> = gilrs.gamepads().map(|(id, _)| id).collect();
        for id in present {
            let event = self.connect(&mut gilrs, id);
            report(id.into(), event);
        }
        loop {
            let Some(gilrs::Event { id, event, .. }) = gilrs.next_event_blocking(None) else { continue };
            let event = match event {
                EventType::Connected => self.connect(&mut gilrs, id),
                EventType::Disconnected => {
                    self.motors().remove(&id.into());
                    PadEvent::Disconnected(printable(gilrs.gamepad(id).name()))
                }
                EventType::ButtonPressed(button, code) => button_event(button, code.into_u32(), true),
                EventType::ButtonReleased(button, code) => button_event(button, code.into_u32(), false),
                EventType::AxisChanged(axis, value, code) => axis_event(axis, code.into_u32(), value),
                _ => continue,
            };
            if !report(id.into(), event) {
                return;
            }
        }
    }

    fn connect(&self, gilrs: &mut Gilrs, id: GamepadId) -> PadEvent {
        let steady = BaseEffect { kind: BaseEffectType::Strong { magnitude: u16::MAX }, ..Default::default() };
        // This fails for a pad without a motor.
        if let Ok(motor) = EffectBuilder::new().add_effect(steady).gamepads(&[id]).finish(gilrs) {
            self.motors().insert(id.into(), motor);
        }
        PadEvent::Connected(printable(gilrs.gamepad(id).name()))
    }
}

/// A pad that gilrs does not know still works, by its raw codes.
fn button_event(button: Button, code: u32, pressed: bool) -> PadEvent {
    let input = if button == Button::Unknown { PadInput::RawButton(code) } else { PadInput::Button(button) };
    PadEvent::Button { input, pressed }
}

fn axis_event(axis: Axis, code: u32, value: f32) -> PadEvent {
    let end = |sign| if axis == Axis::Unknown { PadInput::RawAxis(code, sign) } else { PadInput::Axis(axis, sign) };
    PadEvent::Axis { ends: [end(Sign::Minus), end(Sign::Plus)], value }
}
