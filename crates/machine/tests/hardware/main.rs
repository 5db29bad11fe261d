//! The console as programs of our own see it.

mod shortcuts;
