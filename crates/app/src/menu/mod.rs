//! The menu over the game.
