//! The built program, run as a script would run it.

#[cfg(target_os = "linux")]
#[path = "../common/mod.rs"]
mod common;
mod headless;
mod mistakes;
#[cfg(target_os = "linux")]
mod sound;
#[allow(dead_code)]
#[path = "../../src/test_games.rs"]
mod test_games;

use std::path::PathBuf;
use std::process::{Command, Output};

/// A folder that is both HOME and the working folder, with the game in it as `game.gb`.
struct Sandbox(tempfile::TempDir);

impl Sandbox {
    fn with(rom: &[u8]) -> Self {
        let sandbox = Self(tempfile::tempdir().unwrap());
        sandbox.write("game.gb", rom);
        sandbox
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, bytes: &[u8]) {
        std::fs::write(self.path(name), bytes).unwrap();
    }

    fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_fourshade"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path()).env("HOME", self.0.path());
        for name in ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET", "XDG_CONFIG_HOME", "XDG_DATA_HOME"] {
            command.env_remove(name);
        }
        command
    }

    /// Runs the game headless, expects success in silence, and returns what was printed.
    fn headless(&self, flags: &str) -> String {
        let Output { status, stdout, stderr } = self.command(&format!("game.gb --headless {flags}")).output().unwrap();
        assert!(status.success() && stderr.is_empty(), "{flags}: {status}: {}", String::from_utf8_lossy(&stderr));
        String::from_utf8(stdout).unwrap()
    }
}
