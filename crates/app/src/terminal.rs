//! Messages on standard error, and the signals that ask the program to end.

use std::io::Write;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::files;

/// Writes a message to standard error. A terminal that has gone away is no reason to stop.
pub(crate) fn report(message: &str) {
    let lines: Vec<String> = message.lines().map(files::printable).collect();
    let _ = writeln!(std::io::stderr(), "fourshade: {}", lines.join("\n"));
}

/// Turns SIGTERM, Ctrl-C and a closed terminal into a request, so that files can be finished first.
#[derive(Default)]
pub(crate) struct StopRequest(Arc<AtomicBool>);

impl StopRequest {
    pub(crate) fn from_signals() -> Self {
        let request = Self::default();
        let hang_up = cfg_select! {
            unix => signal_hook::consts::SIGHUP,
            _ => signal_hook::consts::SIGBREAK,
        };
        for signal in [signal_hook::consts::SIGTERM, signal_hook::consts::SIGINT, hang_up] {
            if let Err(error) = signal_hook::flag::register(signal, Arc::clone(&request.0)) {
                log::warn!("cannot handle signal {signal}: {error}");
            }
        }
        request
    }

    pub(crate) fn is_made(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}
