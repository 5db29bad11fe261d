//! What each hotkey does. One that changes a setting does so for this run alone.

use super::app::App;
use crate::config::{Action, Config, Filter, Palette};
use crate::emulation::{Command, Level, SLOT_COUNT};
use crate::menu::{Page, Purpose};

const VOLUME_STEP: u32 = 10;

impl App {
    pub(super) fn on_hotkey(&mut self, action: Action) {
        let (status, slot) = (self.session.status, self.session.quick_slot);
        let command = match action {
            Action::Pause => Command::SetPaused(!status.paused),
            Action::Reset => Command::Reset,
            Action::Screenshot => Command::Screenshot,
            Action::SaveState => Command::SaveState(slot),
            Action::LoadState => Command::LoadState(slot),
            Action::UndoLoad => Command::UndoLoad,
            Action::UndoSave => Command::UndoSave,
            Action::SlowMotion => Command::SetSlowMotion(!status.slow_motion),
            Action::FrameAdvance => Command::AdvanceFrame,
            Action::RecordSound => Command::ToggleSoundRecording,
            Action::RecordClip => Command::ToggleClipRecording,
            Action::RecordMovie => Command::ToggleMovieRecording,
            _ => return self.on_window_hotkey(action),
        };
        // The answer may still be on its way when the key is pressed again.
        match command {
            Command::SetPaused(paused) => self.session.status.paused = paused,
            Command::SetSlowMotion(slow) => self.session.status.slow_motion = slow,
            _ => {}
        }
        self.emulator.send(command);
    }

    fn on_window_hotkey(&mut self, action: Action) {
        let slot = self.session.quick_slot;
        match action {
            Action::Menu => self.menu.go(Page::Home),
            Action::Open => self.pick(Purpose::Game),
            Action::Quit => self.is_quitting = true,
            Action::DevTools => self.tools.set_open(!self.tools.is_open()),
            Action::ToggleFastForward => self.player.fast_forward_is_locked ^= true,
            Action::NextSlot => self.choose_slot((slot + 1) % SLOT_COUNT),
            Action::PreviousSlot => self.choose_slot((slot + SLOT_COUNT - 1) % SLOT_COUNT),
            Action::Fullscreen => {
                let is_full = self.window.fullscreen().is_some();
                self.preferences.config.video.fullscreen = is_full;
                self.change_for_now(|config| config.video.fullscreen = !is_full);
            }
            Action::ShowSpeed => self.change_for_now(|config| config.video.show_speed ^= true),
            Action::Mute => self.change_and_tell(|config| {
                config.audio.mute ^= true;
                if config.audio.mute { "Sound off" } else { "Sound on" }.into()
            }),
            Action::VolumeUp => self.change_and_tell(|config| set_volume(config, config.audio.volume + VOLUME_STEP)),
            Action::VolumeDown => {
                self.change_and_tell(|config| set_volume(config, config.audio.volume.saturating_sub(VOLUME_STEP)));
            }
            Action::NextPalette => self.change_and_tell(|config| {
                config.video.palette = after(config.video.palette, &Palette::ALL);
                format!("Palette: {}", config.video.palette.label())
            }),
            Action::NextFilter => self.change_and_tell(|config| {
                config.video.filter = after(config.video.filter, &Filter::ALL);
                format!("Filter: {}", config.video.filter.label())
            }),
            _ => match action.slot() {
                Some(slot) => self.choose_slot(slot.into()),
                None => return,
            },
        }
        self.window.request_redraw();
    }

    fn choose_slot(&mut self, slot: usize) {
        self.session.quick_slot = slot;
        let card = self.session.slots.get(slot).and_then(Option::as_ref);
        self.say(Level::Info, format!("Slot {}: {}", slot + 1, card.map_or("empty", |card| &card.date)));
    }

    fn change_and_tell(&mut self, change: impl FnOnce(&mut Config) -> String) {
        let mut news = String::new();
        self.change_for_now(|config| news = change(config));
        self.say(Level::Info, news);
    }
}

fn set_volume(config: &mut Config, volume: u32) -> String {
    (config.audio.volume, config.audio.mute) = (volume.min(100), false);
    format!("Volume {}%", config.audio.volume)
}

fn after<T: Copy + PartialEq>(current: T, all: &[T]) -> T {
    all[all.iter().position(|&choice| choice == current).map_or(0, |index| (index + 1) % all.len())]
}
