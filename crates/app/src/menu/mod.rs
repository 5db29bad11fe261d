//! The menu, and the messages over the game.

pub(crate) mod theme;
