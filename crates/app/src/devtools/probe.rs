//! The emulation thread's half of the tools.

use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use fourshade_machine::GameBoy;
use fourshade_machine::debug::{Breaks, Call, Debugger, Edit, Goal, Inspection, Layers, Retreat, Stop};

#[derive(Debug)]
pub(crate) enum Request {
    Open(Arc<Mailbox>),
    Close,
    SetBreaks(Breaks),
    SetLayers(Layers),
    Stop,
    Go(Goal),
    GoBack(Retreat),
    Edit(Edit),
}

/// What the frame loop has to do after a request.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Effect {
    None,
    /// The user wants the game to move, even if it was paused.
    Resume,
    /// Only the picture has changed.
    Redrawn,
    /// The game is no longer where its input had brought it.
    Altered,
}

pub(super) struct Report {
    pub(super) console: Inspection,
    /// `None` while the game runs.
    pub(super) stop: Option<Stop>,
    pub(super) calls: Vec<Call>,
    pub(super) can_go_back: bool,
    /// False while the link port runs the machine.
    pub(super) is_in_control: bool,
    /// When the game was last set going, if it has only gone forwards since.
    pub(super) left_at: Option<u64>,
}

/// Holds only the newest report, so a stalled window costs no memory.
#[derive(Default)]
pub(crate) struct Mailbox {
    report: Mutex<Option<Report>>,
    reader: OnceLock<egui::Context>,
}

impl std::fmt::Debug for Mailbox {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("Mailbox")
    }
}

impl Mailbox {
    fn slot(&self) -> MutexGuard<'_, Option<Report>> {
        self.report.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn post(&self, report: Report) {
        *self.slot() = Some(report);
        if let Some(reader) = self.reader.get() {
            reader.request_repaint();
        }
    }

    /// Takes the report, if there is a new one. Later ones will make `reader` redraw.
    pub(super) fn collect(&self, reader: &egui::Context) -> Option<Report> {
        self.reader.get_or_init(|| reader.clone());
        self.slot().take()
    }
}

/// Closed, it holds no debugger and passes every frame straight to the machine.
#[derive(Default)]
pub(crate) struct Probe {
    session: Option<Session>,
}

struct Session {
    debugger: Debugger,
    mailbox: Arc<Mailbox>,
    left_at: Option<u64>,
}

impl Probe {
    pub(crate) fn is_open(&self) -> bool {
        self.session.is_some()
    }

    pub(crate) fn is_stopped(&self) -> bool {
        self.session.as_ref().is_some_and(|session| session.debugger.stop().is_some())
    }

    pub(crate) fn handle(&mut self, request: Request, game_boy: &mut GameBoy) -> Effect {
        match (request, &mut self.session) {
            (Request::Open(mailbox), _) => {
                self.session
                    .insert(Session { debugger: Debugger::attach(game_boy), mailbox, left_at: None })
                    .report(game_boy);
            }
            (Request::Close, session) => {
                session.take().into_iter().for_each(|session| session.debugger.detach(game_boy))
            }
            (request, Some(session)) => return session.handle(request, game_boy),
            (_, None) => {}
        }
        Effect::None
    }

    /// Runs to the end of the frame, and says whether it got there without being stopped.
    pub(crate) fn run_frame(&mut self, game_boy: &mut GameBoy) -> bool {
        let Some(session) = &mut self.session else {
            game_boy.run_frame();
            return true;
        };
        let is_whole = session.debugger.run_frame(game_boy);
        session.report(game_boy);
        is_whole
    }

    /// Runs to `dot`, and says whether the game is still to run.
    pub(crate) fn run_until(&mut self, game_boy: &mut GameBoy, dot: u64) -> bool {
        let Some(session) = &mut self.session else {
            game_boy.run_until(dot);
            return true;
        };
        let goes_on = session.debugger.run_until(game_boy, dot);
        session.report(game_boy);
        goes_on
    }

    /// Keeps the viewers live while the link port runs the machine. Nothing can stop it there.
    pub(crate) fn ran_elsewhere(&mut self, game_boy: &mut GameBoy) {
        if let Some(session) = &mut self.session {
            session.debugger.start_over(game_boy);
            session.report_as(game_boy, false);
        }
    }

    /// To be called when the machine has changed by other means than running.
    pub(crate) fn machine_replaced(&mut self, game_boy: &mut GameBoy) {
        if let Some(session) = &mut self.session {
            session.debugger.start_over(game_boy);
            session.left_at = None;
            session.report(game_boy);
        }
    }

    /// Lets a stopped game go on.
    pub(crate) fn interrupt(&mut self, game_boy: &mut GameBoy) {
        self.handle(Request::Go(Goal::Run), game_boy);
    }
}

impl Session {
    fn handle(&mut self, request: Request, game_boy: &mut GameBoy) -> Effect {
        let (debugger, mut effect) = (&mut self.debugger, Effect::None);
        match request {
            Request::Open(_) | Request::Close => {}
            Request::SetBreaks(breaks) => debugger.set_breaks(breaks),
            Request::SetLayers(layers) => {
                debugger.set_layers(game_boy, layers);
                effect = Effect::Redrawn;
            }
            Request::Stop => debugger.halt(),
            Request::Go(goal) => {
                debugger.go(game_boy, goal);
                self.left_at = Some(game_boy.now());
                return Effect::Resume;
            }
            Request::GoBack(retreat) => {
                debugger.go_back(game_boy, retreat);
                (self.left_at, effect) = (None, Effect::Altered);
            }
            Request::Edit(edit) => {
                debugger.edit(game_boy, edit);
                effect = Effect::Altered;
            }
        }
        self.report(game_boy);
        effect
    }

    fn report(&self, game_boy: &mut GameBoy) {
        self.report_as(game_boy, true);
    }

    fn report_as(&self, game_boy: &mut GameBoy, is_in_control: bool) {
        self.mailbox.post(Report {
            is_in_control,
            console: game_boy.inspect(),
            stop: self.debugger.stop(),
            calls: self.debugger.calls().to_vec(),
            can_go_back: self.debugger.can_go_back(game_boy),
            left_at: self.left_at,
        });
    }
}
