#[cfg(target_os = "linux")]
#[path = "../common/mod.rs"]
mod common;
mod headless;
#[path = "../common/sandbox.rs"]
mod sandbox;
mod tile_tool;
#[cfg(target_os = "linux")]
mod window;

use sandbox::Sandbox;
