//! Recording and replaying movies in the window.

use std::path::PathBuf;

use super::session::Session;
use crate::movie::{self, Movie, Player, Recorder};
use crate::{capture, files};

pub(super) enum Tape {
    Stopped,
    Recording(Recorder),
    Playing(Player),
}

impl Tape {
    pub(super) fn is_recording(&self) -> bool {
        matches!(self, Self::Recording(_))
    }

    pub(super) fn is_playing(&self) -> bool {
        matches!(self, Self::Playing(_))
    }
}

impl Session {
    pub(super) fn record_movie(&mut self, path: Option<PathBuf>) -> anyhow::Result<()> {
        self.stop_tape();
        let path = match path {
            Some(path) => path,
            None => capture::new_path(&self.settings.capture_folder(), &self.first.info.name, movie::EXTENSION)?,
        };
        // Rewinding takes back part of the recording, but must not pass its start.
        self.forget_history();
        let (cheats, camera) = (self.cheats.concat(), self.camera.as_deref());
        let recorder = Recorder::start(&path, &mut self.first.game_boy, &cheats, camera, files::unix_time());
        self.tape = Tape::Recording(recorder);
        self.outbox.tell("Recording a movie");
        Ok(())
    }

    /// The player's own game waits until a reset or an undo.
    pub(super) fn play_movie(&mut self, movie: Movie) -> anyhow::Result<()> {
        let mut game_boy = self.console_for(movie.first_state())?;
        let player = Player::start(movie, &mut game_boy)?;
        self.stop_tape();
        self.first.set_aside = Some(self.replace(game_boy));
        player.equip(&mut self.first.game_boy);
        self.tape = Tape::Playing(player);
        self.outbox.tell("Playing a movie");
        Ok(())
    }

    /// Call this before anything that a movie cannot hold is done to the console.
    pub(super) fn stop_tape(&mut self) {
        let game_boy = &mut self.first.game_boy;
        match std::mem::replace(&mut self.tape, Tape::Stopped) {
            Tape::Stopped => {}
            Tape::Recording(recorder) => {
                if let Some(path) = self.outbox.check(recorder.finish(game_boy)) {
                    self.outbox.tell(format!("Saved {}", files::shown_briefly(&path)));
                }
            }
            Tape::Playing(player) => {
                if !player.is_over(game_boy) {
                    self.outbox.tell("Movie stopped");
                } else if self.outbox.check(player.finish(game_boy)).is_some() {
                    self.outbox.tell("The movie has ended");
                }
                self.forget_history();
                self.equip();
            }
        }
    }
}
