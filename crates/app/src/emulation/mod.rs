//! The emulation thread. It owns the machine and runs it on its own clock; the window sends it [`Command`]s and gets
//! [`Event`]s and [`Frame`]s back, so neither ever waits for the other.

mod frame;
mod messages;
mod movies;
mod pacing;
mod pads;
mod recordings;
mod rewind;
mod run_ahead;
mod seat;
mod session;
mod settings;
mod slots;
#[cfg(test)]
mod tests;
mod worker;

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{self, JoinHandle};

pub(crate) use frame::{Frame, Screen};
pub(crate) use messages::{Command, Event, Input, Level, Notice, OpenGame, Status};
pub(crate) use settings::{Settings, Start};
pub(crate) use slots::{SLOT_COUNT, Slot, Thumbnail};

use crate::audio::Speaker;
use frame::FrameExchange;
use messages::Outbox;
use worker::Worker;

/// As much as a main thread has: a machine is built on the stack before it is boxed.
const STACK_SIZE: usize = 8 << 20;

/// The window's handle on the emulation thread. Dropping it saves and ends the game.
pub(crate) struct Emulator {
    remote: Remote,
    events: Receiver<Event>,
    frames: Arc<FrameExchange>,
    thread: Option<JoinHandle<()>>,
}

/// Sends commands from any thread.
#[derive(Clone)]
pub(crate) struct Remote(Sender<Command>);

impl Remote {
    pub(crate) fn send(&self, command: Command) {
        // This fails only once the thread has ended, when the program is on its way out.
        let _ = self.0.send(command);
    }
}

impl Emulator {
    /// `wake` is called when a frame or an event is waiting. Nothing runs until a game is opened.
    pub(crate) fn spawn(
        start: Start,
        settings: Settings,
        wake: impl Fn() + Send + Sync + 'static,
    ) -> std::io::Result<Self> {
        let speaker = Speaker::new(&settings.audio);
        Self::spawn_with(speaker, start, settings, wake)
    }

    fn spawn_with(
        speaker: Speaker,
        start: Start,
        settings: Settings,
        wake: impl Fn() + Send + Sync + 'static,
    ) -> std::io::Result<Self> {
        let (remote, commands) = mpsc::channel();
        let (outbox, events, frames) = Outbox::new(wake);
        let thread = thread::Builder::new().name("emulation".into()).stack_size(STACK_SIZE);
        let thread = thread.spawn(move || Worker::new(start, settings, speaker, outbox).run(&commands))?;
        Ok(Self { remote: Remote(remote), events, frames, thread: Some(thread) })
    }

    pub(crate) fn send(&self, command: Command) {
        self.remote.send(command);
    }

    pub(crate) fn remote(&self) -> Remote {
        self.remote.clone()
    }

    pub(crate) fn next_event(&self) -> Option<Event> {
        self.events.try_recv().ok()
    }

    /// Swaps the newest frame into `frame`, if there is one that has not been taken.
    pub(crate) fn take_frame(&self, frame: &mut Frame) -> bool {
        self.frames.take(frame)
    }

    /// Returns once saves and recordings are written.
    pub(crate) fn shut_down(&mut self) {
        if let Some(thread) = self.thread.take() {
            self.send(Command::Quit);
            let _ = thread.join();
        }
    }
}

impl Drop for Emulator {
    fn drop(&mut self) {
        self.shut_down();
    }
}
