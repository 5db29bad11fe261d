//! The cartridge that runs when no game is given.
