//! What is plugged into the link port: a second console, another emulator over the network, or the printer.

mod args;
mod dial;
mod packet;
mod peer;
mod wire;

use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::{Context, anyhow, bail};
use fourshade_machine::GameBoy;
use fourshade_machine::cable::{Cable, Goal};

pub(crate) use args::LinkArgs;
use dial::Dial;
use peer::Peer;
use wire::Hangup;

use crate::files::{printable, reason};
use crate::printing::{PrintShop, Printout};

/// A choice of what to attach, from a flag or the menu.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Plug {
    #[default]
    Nothing,
    /// With the folder for its prints.
    Printer(PathBuf),
    Listen(String),
    Connect(String),
    SecondConsole,
}

/// Something to tell the player.
pub(crate) enum LinkEvent {
    Message(String),
    Error(String),
    Printed(Printout),
}

#[derive(Default)]
enum Device {
    #[default]
    Nothing,
    Printer(PrintShop),
    Cable(Cable),
    Dialling(Dial),
    Peer(Peer),
}

#[derive(Default)]
pub(crate) struct LinkPort {
    plug: Plug,
    device: Device,
    /// When to stop calling a host that does not pick up.
    call_until: Option<Instant>,
    events: Vec<LinkEvent>,
}

impl LinkPort {
    /// Unplugs what is there and attaches something else. A connection is made later, while the game runs.
    pub(crate) fn attach(&mut self, plug: Plug) -> anyhow::Result<()> {
        self.finish();
        self.device = match &plug {
            Plug::Nothing => Device::Nothing,
            Plug::Printer(folder) => Device::Printer(PrintShop::new(folder)?),
            Plug::SecondConsole => Device::Cable(Cable::default()),
            Plug::Listen(text) => {
                let cannot = || format!("Cannot listen on {}", printable(text));
                let address = args::listening_address(text).with_context(cannot)?;
                let (dial, address) = Dial::listen(address).map_err(|e| anyhow!(reason(&e))).with_context(cannot)?;
                self.events.push(LinkEvent::Message(format!("Waiting for the other player on {address}")));
                Device::Dialling(dial)
            }
            Plug::Connect(text) => {
                let (host, port) =
                    args::host_and_port(text).with_context(|| format!("Cannot join {}", printable(text)))?;
                self.events.push(LinkEvent::Message(format!("Calling {}", printable(text))));
                self.call_until = Some(Instant::now() + Duration::from_secs(args::DEFAULT_TIMEOUT_SECONDS));
                Device::Dialling(Dial::call(host, port)?)
            }
        };
        self.plug = plug;
        Ok(())
    }

    pub(crate) fn plug(&self) -> Plug {
        self.plug.clone()
    }

    /// Whether another console depends on this one, so that time cannot be turned back.
    pub(crate) fn is_linked(&self) -> bool {
        matches!(self.device, Device::Cable(_) | Device::Dialling(_) | Device::Peer(_))
    }

    pub(crate) fn is_attached(&self) -> bool {
        !matches!(self.device, Device::Nothing)
    }

    pub(crate) fn take_events(&mut self) -> Vec<LinkEvent> {
        std::mem::take(&mut self.events)
    }

    /// Blocks until the other side has greeted us, or has turned out to be no emulator.
    pub(crate) fn wait_for_peer(&mut self, args: &LinkArgs) -> anyhow::Result<()> {
        let started = Instant::now();
        self.call_until = None;
        while let Device::Dialling(dial) = &self.device {
            if started.elapsed() > args.timeout() {
                let why = dial.failure.as_ref().map(|error| format!(": {}", reason(error))).unwrap_or_default();
                bail!("No link was made within {} s{why}", args.timeout().as_secs());
            }
            self.dial();
            std::thread::sleep(Duration::from_millis(2));
        }
        Ok(())
    }

    /// Runs to the next picture. It may return sooner, when a peer on the network keeps us waiting.
    pub(crate) fn run_frame(&mut self, first: &mut GameBoy, second: Option<&mut GameBoy>) {
        if self.is_attached() {
            self.run(first, second, Goal::next_picture(first));
        } else {
            first.run_frame();
        }
    }

    pub(crate) fn run_until(&mut self, first: &mut GameBoy, second: Option<&mut GameBoy>, dot: u64) {
        self.run(first, second, Goal { dot, or_picture: false });
    }

    /// To be called in place of running, while the game is paused.
    pub(crate) fn idle(&mut self) {
        self.dial();
        if let Device::Peer(peer) = &mut self.device
            && let Err(hangup) = peer.idle()
        {
            self.hang_up(&hangup);
        }
    }

    /// Unplugs: a print in progress is saved, and a peer is told.
    pub(crate) fn finish(&mut self) {
        if let Device::Printer(shop) = std::mem::take(&mut self.device) {
            shop.close(&mut self.events);
        }
        self.plug = Plug::Nothing;
        self.call_until = None;
    }

    fn run(&mut self, first: &mut GameBoy, second: Option<&mut GameBoy>, goal: Goal) {
        self.dial();
        match (&mut self.device, second) {
            (Device::Printer(shop), _) => shop.run(first, goal, &mut self.events),
            (Device::Cable(cable), Some(second)) => cable.run(first, second, goal),
            (Device::Peer(peer), _) => {
                if let Err(hangup) = peer.run(first, goal, &mut self.events) {
                    self.hang_up(&hangup);
                    self.run(first, None, goal);
                }
            }
            _ if goal.or_picture => first.run_frame(),
            _ => first.run_until(goal.dot),
        }
    }

    fn dial(&mut self) {
        let Device::Dialling(dial) = &mut self.device else { return };
        match dial.poll() {
            Ok(Some(wire)) => {
                self.device = Device::Peer(Peer::new(wire));
                self.events.push(LinkEvent::Message("Link cable connected".into()));
            }
            Ok(None) if self.call_until.is_some_and(|until| Instant::now() > until) => {
                let hangup = dial.failure.take().map_or(Hangup::NoGreeting, Hangup::Failed);
                self.hang_up(&hangup);
            }
            Ok(None) => {}
            Err(hangup) => self.hang_up(&hangup),
        }
    }

    fn hang_up(&mut self, hangup: &Hangup) {
        self.finish();
        self.events.push(LinkEvent::Error(format!("Link cable unplugged: {hangup}")));
    }
}
