//! From the console's pixels to the window's.

mod canvas;
pub(crate) mod color;
pub(crate) mod layout;
mod renderer;
mod scaler;

pub(crate) use renderer::{Renderer, Scene};
