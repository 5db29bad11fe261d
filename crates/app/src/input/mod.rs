//! Maps keys and pads to buttons and hotkeys.
