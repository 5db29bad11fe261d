//! The cartridge that runs when no game is given. Its source is in `assets/demo`.

pub(crate) const NAME: &str = "Demo";
pub(crate) const ROM: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/demo.gbc"));
