//! The SM83, the Game Boy's processor.
