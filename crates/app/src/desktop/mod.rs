//! Registers the app with the desktop.
