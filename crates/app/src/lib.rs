//! A Game Boy and Game Boy Color emulator.

mod audio;
mod capture;
mod cheats;
mod cli;
mod config;
mod console;
mod demo;
mod desktop;
mod devtools;
mod emulation;
mod files;
mod headless;
mod input;
mod link;
mod menu;
mod movie;
mod printing;
mod terminal;
#[cfg(test)]
mod test_games;
mod tile_tool;
mod video;
mod window;

use std::process::ExitCode;

use clap::Parser;

/// Does what the command line asks. A wrong flag gives the status 2, and any other failure 1.
pub fn run() -> ExitCode {
    desktop::attach_console();
    env_logger::Builder::from_env(env_logger::Env::new().filter_or("FOURSHADE_LOG", "fourshade=warn")).init();
    match cli::Cli::parse().run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            terminal::report(&format!("{error:#}"));
            ExitCode::FAILURE
        }
    }
}
