//! cheats
