//! What each command does.

use std::time::Instant;

use anyhow::{Context, ensure};

use super::Worker;
use crate::console::StateFile;
use crate::demo;
use crate::devtools::{self, Effect};
use crate::emulation::seat::Builder;
use crate::emulation::session::Session;
use crate::emulation::{Command, Event, Settings};
use crate::files::{self, Game};
use crate::link::Plug;
use crate::movie::Movie;

#[derive(Clone, Copy, PartialEq)]
enum Opening {
    Game,
    Rebuild,
    Demo,
}

impl Worker {
    pub(super) fn obey(&mut self, command: Command) {
        let result = self.try_to_obey(command);
        self.outbox.check(result);
    }

    fn try_to_obey(&mut self, command: Command) -> anyhow::Result<()> {
        match command {
            Command::Open(game) => self.open(*game, Opening::Game)?,
            Command::Reload(game) => self.open(*game, Opening::Rebuild)?,
            Command::OpenDemo => self.open(Game::built_in(demo::NAME, demo::ROM.to_vec()), Opening::Demo)?,
            Command::Reset => self.start_over(|session| {
                session.reset();
                Ok(())
            })?,
            Command::Configure(settings) => self.configure(*settings),
            Command::Input { player, input } => self.pads.set(player, input),
            Command::SetCheats(codes) => self.session()?.set_listed_cheats(codes),
            Command::Debug(request) => self.debug(request),

            Command::SetPaused(paused) => {
                self.transport.paused = paused;
                if !paused {
                    self.leave_breakpoint();
                }
            }
            Command::SetSuspended(suspended) => {
                self.transport.suspended = suspended;
                self.pads.forget_taps();
            }
            Command::AdvanceFrame => {
                self.transport.paused = true;
                self.leave_breakpoint();
                self.advance_one_frame();
            }
            Command::SetFastForward(on) => self.transport.fast_forward = on,
            Command::SetSlowMotion(on) => self.transport.slow_motion = on,
            Command::SetRewinding(on) => self.set_rewinding(on)?,
            Command::DisplayRate(hertz) => {
                self.display_rate = hertz;
                self.update_display_lock();
            }
            Command::Presented(at) => self.pacer.note_refresh(at),

            Command::SaveState(slot) => {
                let session = self.session()?;
                session.slots.save(slot, &mut session.first.game_boy)?;
                self.outbox.tell(format!("Saved slot {}", slot + 1));
                self.list_slots();
            }
            Command::LoadState(slot) => {
                self.refuse_while_linked("States cannot be loaded")?;
                self.jump(|session| session.load_state(&session.slots.read(slot)?))?;
                self.outbox.tell(format!("Loaded slot {}", slot + 1));
            }
            Command::LoadStateFile(path) => {
                self.refuse_while_linked("States cannot be loaded")?;
                self.jump(|session| session.load_state(&StateFile::read(&path)?))?;
                self.outbox.tell(format!("Loaded {}", files::shown_briefly(&path)));
            }
            Command::UndoLoad => {
                self.refuse_while_linked("States cannot be loaded")?;
                self.jump(Session::undo_load)?;
                self.outbox.tell("Undid the load");
            }
            Command::UndoSave => {
                let slot = self.session()?.slots.undo()?;
                self.outbox.tell(format!("Put back what slot {} held before", slot + 1));
                self.list_slots();
            }
            Command::ListSlots => self.list_slots(),

            Command::Screenshot => {
                let game = self.game_name()?;
                self.recordings.screenshot(&game, &self.frame.screens, &self.settings)?;
            }
            Command::ToggleSoundRecording => {
                let game = self.game_name()?;
                self.recordings.toggle_sound(&game, self.speaker.sample_rate(), &self.settings)?;
            }
            Command::ToggleClipRecording => {
                let game = self.game_name()?;
                self.recordings.toggle_clip(&game, &self.frame.screens, &self.settings)?;
            }
            Command::ToggleMovieRecording if !self.session()?.tape.is_recording() => {
                self.refuse_movies_while_attached()?;
                self.session()?.record_movie(None)?;
            }
            Command::ToggleMovieRecording | Command::StopMovie => self.session()?.stop_tape(),
            Command::PlayMovie(path) => {
                self.refuse_movies_while_attached()?;
                self.start_over(|session| session.play_movie(Movie::read(&path)?))?;
            }

            Command::ImportSave { path, swap_bytes } => {
                self.start_over(|session| session.import_save(&path, swap_bytes))?
            }
            Command::ExportSave { path, raw } => {
                let (save, cartridge, now) = self.session()?.first.battery();
                save.export(&path, raw, cartridge, now)?;
                self.outbox.tell(format!("Saved {}", files::shown_briefly(&path)));
            }
            Command::ListBackups => {
                let backups = self.session.as_ref().map(|session| session.first.save.backups());
                self.outbox.send(Event::Backups(backups.unwrap_or_default()));
            }

            Command::Plug(plug) => self.plug(plug, None)?,
            Command::OpenSecond(game) => self.plug(Plug::SecondConsole, Some(*game))?,
            Command::Quit => unreachable!("the loop ends on this"),
        }
        Ok(())
    }

    fn session(&mut self) -> anyhow::Result<&mut Session> {
        self.session.as_mut().context("No game is open.")
    }

    fn game_name(&mut self) -> anyhow::Result<String> {
        Ok(self.session()?.first.info.name.clone())
    }

    fn open(&mut self, game: Game, opening: Opening) -> anyhow::Result<()> {
        // The flags' cheats last through rebuilds.
        let old = self.session.as_mut().filter(|_| opening == Opening::Rebuild);
        let kept_cheats = old.map(|old| std::mem::take(&mut old.cheats[1])).unwrap_or_default();
        self.close_game(false);
        self.transport.paused = false;
        let builder = Builder { settings: &self.settings, shortcuts: !self.start.no_shortcuts, outbox: &self.outbox };
        let session = self.session.insert(Session::open(game, opening == Opening::Demo, builder));
        session.cheats[1] = kept_cheats;
        let has_flags = self.start.state.is_some() || self.start.play_movie.is_some();
        if opening == Opening::Game && !has_flags && !self.link.is_linked() {
            session.resume();
        }
        let is_stand_in = opening == Opening::Demo && self.start.waits_for_game;
        let result = if is_stand_in { Ok(()) } else { self.follow_flags() };
        self.pacer.restart(Instant::now());
        self.show_new_moment();
        std::mem::take(&mut self.waiting_requests).into_iter().for_each(|request| self.debug(request));
        result
    }

    fn follow_flags(&mut self) -> anyhow::Result<()> {
        let start = &mut self.start;
        let cheats = std::mem::take(&mut start.cheats);
        let (state, second_game) = (start.state.take(), start.second_game.take());
        let (play_movie, record_movie) = (start.play_movie.take(), start.record_movie.take());
        let session = self.session()?;
        session.cheats[1].extend(cheats);
        session.equip();
        state.map(|state| session.load_state(&state)).transpose()?;
        play_movie.map(|movie| session.play_movie(movie)).transpose()?;
        record_movie.map(|path| session.record_movie(Some(path))).transpose()?;
        second_game.map_or(Ok(()), |game| self.plug(Plug::SecondConsole, Some(game)))
    }

    /// Does something that takes the game to another moment.
    fn jump(&mut self, action: impl FnOnce(&mut Session) -> anyhow::Result<()>) -> anyhow::Result<()> {
        action(self.session()?)?;
        self.show_new_moment();
        Ok(())
    }

    /// A jump to a beginning, where a pause would leave a blank screen. In the debugger that is what is wanted.
    fn start_over(&mut self, action: impl FnOnce(&mut Session) -> anyhow::Result<()>) -> anyhow::Result<()> {
        self.jump(action)?;
        self.transport.paused &= self.probe.is_open();
        Ok(())
    }

    fn show_new_moment(&mut self) {
        if let Some(session) = &mut self.session {
            self.probe.machine_replaced(&mut session.first.game_boy);
        }
        self.show_still();
    }

    fn configure(&mut self, settings: Settings) {
        let printer_was_wanted = std::mem::replace(&mut self.settings, settings).printer;
        if self.settings.printer != printer_was_wanted {
            self.follow_printer_setting();
        }
        self.speaker.configure(&self.settings.audio);
        self.update_display_lock();
        if let Some(session) = &mut self.session {
            session.configure(&self.settings);
        }
        if !self.is_running() {
            self.show_still();
        }
    }

    /// The setting never pulls out a cable.
    pub(super) fn follow_printer_setting(&mut self) {
        let plug = match (self.link.plug(), self.settings.printer) {
            (Plug::Nothing, true) => Plug::Printer(self.settings.capture_folder()),
            (Plug::Printer(_), false) => Plug::Nothing,
            _ => return,
        };
        self.obey(Command::Plug(plug));
    }

    fn update_display_lock(&mut self) {
        self.pacer.lock_to(self.display_rate.filter(|_| self.settings.video.sync_to_display));
    }

    fn set_rewinding(&mut self, on: bool) -> anyhow::Result<()> {
        if on {
            self.refuse_while_linked("The game cannot be rewound")?;
            let session = self.session()?;
            ensure!(session.history.is_some(), "Rewinding is switched off in the settings.");
            ensure!(!session.tape.is_playing(), "A movie cannot be rewound while it plays.");
        }
        self.transport.rewinding = on;
        self.pads.forget_taps();
        Ok(())
    }

    fn list_slots(&self) {
        if let Some(session) = &self.session {
            self.outbox.send(Event::Slots(session.slots.list(&self.settings.colors)));
        }
    }

    fn plug(&mut self, plug: Plug, second_game: Option<Game>) -> anyhow::Result<()> {
        if let Some(session) = &mut self.session {
            session.stop_tape();
            session.close_second();
        }
        self.transport.rewinding = false;
        self.reported.plug = None;
        let attached = self.link.attach(plug);
        if self.link.plug() == Plug::SecondConsole {
            self.session()?.open_second(second_game);
        }
        self.show_still();
        attached
    }

    fn refuse_while_linked(&self, what: &str) -> anyhow::Result<()> {
        ensure!(!self.link.is_linked(), "{what} while a link cable is plugged in.");
        Ok(())
    }

    fn refuse_movies_while_attached(&self) -> anyhow::Result<()> {
        ensure!(!self.link.is_attached(), "Movies need an empty link port.");
        Ok(())
    }

    fn debug(&mut self, request: devtools::Request) {
        let Some(session) = &mut self.session else { return self.waiting_requests.push(request) };
        // A movie has to end on the console as it was before an edit.
        let unedited = session.tape.is_recording().then(|| session.first.game_boy.clone());
        match self.probe.handle(request, &mut session.first.game_boy) {
            Effect::None => {}
            Effect::Redrawn => self.show_still(),
            Effect::Resume => self.transport.paused = false,
            Effect::Altered => {
                let edited = unedited.map(|unedited| std::mem::replace(&mut session.first.game_boy, unedited));
                session.stop_tape();
                if let Some(edited) = edited {
                    session.first.game_boy = edited;
                }
                session.equip();
                self.show_still();
            }
        }
    }

    fn leave_breakpoint(&mut self) {
        if let (Some(session), true) = (&mut self.session, self.probe.is_stopped()) {
            self.probe.interrupt(&mut session.first.game_boy);
        }
    }
}
