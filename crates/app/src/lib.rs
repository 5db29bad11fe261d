//! A Game Boy and Game Boy Color emulator.

mod audio;
mod cheats;
mod cli;
mod config;
mod demo;
mod desktop;
mod devtools;
mod emulation;
mod files;
mod headless;
mod input;
mod link;
mod menu;
mod printing;
mod tile_tool;
mod video;
mod window;
