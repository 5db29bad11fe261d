//! The emulation thread.
