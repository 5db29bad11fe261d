//! Draws the picture.
pub(crate) mod color;
