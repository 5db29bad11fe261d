//! Draws the picture.
