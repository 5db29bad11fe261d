//! Runs the game, forwards or backwards, and hands on its picture and sound.

use std::time::Instant;

use fourshade_machine::{DOTS_PER_FRAME, GameBoy};

use super::Worker;
use crate::audio::Tempo;
use crate::console::Controls;
use crate::devtools::Probe;
use crate::emulation::Screen;
use crate::emulation::movies::Tape;
use crate::emulation::pacing::FRAME_TIME;
use crate::movie::Player;

/// Unlimited fast-forward has no meaning backwards, where the history would be gone at once.
const FASTEST_REWIND: u32 = 16;

impl Worker {
    /// Makes the next picture that the player sees, and sets the time for the one after.
    pub(super) fn beat(&mut self, now: Instant) {
        let speed = self.speed();
        let (dots, controls) = if self.transport.rewinding {
            (self.go_back(speed), None)
        } else if self.transport.fast_forward {
            (self.hurry(speed, now), None)
        } else {
            let tempo = if self.transport.slow_motion { Tempo::Slow(speed.recip() as f32) } else { Tempo::Normal };
            self.run_frame(Some(tempo))
        };
        self.show(controls);
        // With no time gone by (the end of the history, a waiting peer), a frame is waited all the same.
        let wait = match dots {
            0 => self.pacer.advance(DOTS_PER_FRAME, 1.0, now),
            _ if self.transport.rewinding => self.pacer.advance(DOTS_PER_FRAME, speed.min(1.0), now),
            _ => self.pacer.advance(dots, speed, now),
        };
        if speed.is_infinite() {
            // Otherwise the time spent here would count as a delay to make up for.
            self.pacer.restart(self.pacer.due().max(Instant::now()));
        }
        self.recordings.add_picture(&self.frame.screens, if wait.is_zero() { FRAME_TIME } else { wait });
        if let Some(reading) = self.meter.count(dots, now) {
            self.outbox.send(reading);
        }
    }

    pub(super) fn advance_one_frame(&mut self) {
        let (_, controls) = self.run_frame(None);
        self.show(controls);
        self.recordings.add_picture(&self.frame.screens, FRAME_TIME);
    }

    /// Shows the consoles as they are, without running them.
    pub(super) fn show_still(&mut self) {
        // The picture before belongs to another moment, and must not be blended in.
        self.frame.screens.iter_mut().for_each(|screen| screen.pixels.clear());
        self.show(None);
    }

    fn speed(&self) -> f64 {
        match self.settings.speed.fast_forward {
            0 if self.transport.fast_forward => f64::INFINITY,
            factor if self.transport.fast_forward => f64::from(factor),
            _ if self.transport.slow_motion => f64::from(self.settings.speed.slow_motion_percent) / 100.0,
            _ => 1.0,
        }
    }

    /// Runs several frames for one picture, but returns in time to take commands.
    fn hurry(&mut self, speed: f64, started: Instant) -> u64 {
        let (mut dots, mut frames) = (0, 0.0);
        while frames == 0.0 || (frames < speed && self.is_running() && started.elapsed() < FRAME_TIME) {
            match self.run_frame(Some(Tempo::Fast)) {
                (0, _) => break,
                (more, _) => dots += more,
            }
            frames += 1.0;
        }
        dots
    }

    /// Returns the dots that passed, and the controls if they were the player's. Without a tempo nothing is heard.
    fn run_frame(&mut self, tempo: Option<Tempo>) -> (u64, Option<Controls>) {
        let Some(session) = &mut self.session else { return (0, None) };
        let game_boy = &mut session.first.game_boy;
        let mut second = session.second.as_mut().map(|seat| &mut seat.game_boy);
        let start = game_boy.now();
        game_boy.apu_mut().set_sample_rate(self.speaker.wanted_rate() / self.pacer.normal_speed());
        let [mut controls, second_controls] = self.pads.sample(self.settings.turbo_frames, second.is_some());
        if !game_boy.cartridge().has_tilt() {
            controls.tilt = [0; 2];
        }

        if let Tape::Playing(player) = &mut session.tape {
            replay_frame(player, game_boy, &mut self.probe);
        } else {
            controls.apply(game_boy);
            second.iter_mut().for_each(|second| second_controls.apply(second));
            if let Tape::Recording(recorder) = &mut session.tape {
                recorder.note(start, controls);
            }
            if self.link.is_attached() {
                self.link.run_frame(game_boy, second);
                self.probe.ran_elsewhere(game_boy);
            } else {
                self.probe.run_frame(game_boy);
            }
        }

        self.samples.clear();
        game_boy.take_samples(&mut self.samples);
        self.recordings.add_sound(&self.samples, self.speaker.sample_rate());
        if let Some(tempo) = tempo {
            self.speaker.play(&self.samples, tempo);
        }
        if let Some(history) = &mut session.history {
            history.note(game_boy, controls);
        }
        let dots = game_boy.now() - start;
        let (tape_is_over, is_live) = match &session.tape {
            Tape::Stopped => (false, true),
            Tape::Recording(recorder) => (recorder.is_full(game_boy.now()), true),
            Tape::Playing(player) => (player.is_over(game_boy), false),
        };
        if tape_is_over {
            // The game waits at a movie's end, where the player may take over.
            self.transport.paused |= !is_live;
            session.stop_tape();
        }
        session.seats().for_each(|seat| seat.report_rumble(tempo.is_some(), &self.outbox));
        (dots, is_live.then_some(controls))
    }

    fn go_back(&mut self, speed: f64) -> u64 {
        let Some(session) = &mut self.session else { return 0 };
        let Some(history) = session.history.as_mut().filter(|_| !session.tape.is_playing()) else { return 0 };
        let game_boy = &mut session.first.game_boy;
        let frames = history.go_back(game_boy, (speed as u32).clamp(1, FASTEST_REWIND) as usize);
        if let Tape::Recording(recorder) = &mut session.tape {
            recorder.go_back_to(game_boy.now());
        }
        self.probe.machine_replaced(game_boy);
        session.first.report_rumble(false, &self.outbox);
        frames as u64 * DOTS_PER_FRAME
    }

    /// Sends the pictures to the window. With `controls`, run-ahead may assume that they stay held.
    fn show(&mut self, controls: Option<Controls>) {
        let Some(session) = &mut self.session else { return };
        let frames_ahead = self.settings.speed.run_ahead;
        let first = match controls.filter(|_| frames_ahead > 0 && !self.link.is_attached() && !self.probe.is_open()) {
            Some(controls) => session.run_ahead.look(&mut session.first.game_boy, controls, frames_ahead),
            None => &session.first.game_boy,
        };
        let second = session.second.as_ref().map(|seat| &seat.game_boy);
        self.frame.screens.resize_with(1 + usize::from(second.is_some()), Screen::default);
        let video = &self.settings.video;
        for (screen, game_boy) in self.frame.screens.iter_mut().zip(std::iter::once(first).chain(second)) {
            screen.update(game_boy, video.sgb_border, video.frame_blending);
        }
        self.frame.number += 1;
        self.outbox.show(&self.frame);
    }
}

fn replay_frame(player: &mut Player, game_boy: &mut GameBoy, probe: &mut Probe) {
    let end = player.end_of_frame(game_boy.now());
    while game_boy.now() < end {
        let next_cue = player.press_due(game_boy).min(end);
        if !probe.run_until(game_boy, next_cue) {
            break;
        }
    }
}
