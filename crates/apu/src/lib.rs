//! The Game Boy's audio processing unit.
