//! Runs without a window.
