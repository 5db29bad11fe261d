//! The window and its event loop.
