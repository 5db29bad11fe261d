//! Each game's named cheat codes.
