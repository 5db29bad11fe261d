//! ROMs, battery saves and data folders.
