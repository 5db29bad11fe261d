//! What the config file and the command line tell the emulation thread.

use std::path::{Path, PathBuf};

use fourshade_machine::Model;
use fourshade_machine::cheats::Code;

use crate::config::{self, Config};
use crate::console::StateFile;
use crate::files::{self, Game};
use crate::link::LinkPort;
use crate::movie::Movie;
use crate::video::color::Colors;

#[derive(Clone)]
pub(crate) struct Settings {
    pub(super) console: config::Console,
    pub(super) video: config::Video,
    pub(super) audio: config::Audio,
    pub(super) speed: config::Speed,
    pub(super) rewind: config::Rewind,
    pub(super) files: config::Files,
    pub(super) turbo_frames: u32,
    pub(super) printer: bool,
    pub(super) colors: Colors,
    pub(super) data_folder: PathBuf,
}

impl Settings {
    pub(crate) fn new(config: &Config) -> Self {
        Self {
            console: config.console.clone(),
            video: config.video.clone(),
            audio: config.audio.clone(),
            speed: config.speed.clone(),
            rewind: config.rewind.clone(),
            files: config.files.clone(),
            turbo_frames: config.input.turbo_frames,
            printer: config.link.printer,
            colors: Colors::new(config),
            data_folder: files::data_folder(),
        }
    }

    pub(super) fn boot_rom(&self, model: Model) -> Option<&Path> {
        match model {
            Model::Dmg => self.console.dmg_boot_rom.as_deref(),
            Model::Cgb => self.console.cgb_boot_rom.as_deref(),
            Model::Sgb => self.console.sgb_boot_rom.as_deref(),
        }
    }

    pub(super) fn state_folder(&self) -> PathBuf {
        self.files.state_dir.clone().unwrap_or_else(|| self.data_folder.join("states"))
    }

    pub(super) fn capture_folder(&self) -> PathBuf {
        self.files.capture_dir.clone().unwrap_or_else(|| self.data_folder.join("captures"))
    }

    /// In bytes, if rewinding is on.
    pub(super) fn rewind_memory(&self) -> Option<usize> {
        self.rewind.enabled.then(|| (self.rewind.memory_mib as usize).saturating_mul(1 << 20))
    }
}

/// What the flags ask for beside settings. Most of it concerns only the first game.
#[derive(Default)]
pub(crate) struct Start {
    pub(crate) state: Option<StateFile>,
    pub(crate) play_movie: Option<Movie>,
    pub(crate) record_movie: Option<PathBuf>,
    pub(crate) cheats: Vec<Code>,
    pub(crate) second_game: Option<Game>,
    pub(crate) link: LinkPort,
    pub(crate) no_shortcuts: bool,
    /// A ROM was named, so the demo that runs while the player picks it from an archive is not the first game.
    pub(crate) waits_for_game: bool,
    pub(crate) handles_signals: bool,
    /// For the window to show, when there is no terminal.
    pub(crate) mistake: Option<anyhow::Error>,
}
