// Without this, a double-click on Windows opens a console beside the game.
#![cfg_attr(windows, windows_subsystem = "windows")]

fn main() -> std::process::ExitCode {
    fourshade::run()
}
