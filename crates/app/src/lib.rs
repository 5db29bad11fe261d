//! A Game Boy and Game Boy Color emulator.
