//! sgb
