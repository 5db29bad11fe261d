//! The console in the terms that save states of other emulators use.
