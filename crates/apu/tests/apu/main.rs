//! The APU from outside, driven by a stand-in for the CPU and the divider.

mod channels;
mod console;
mod shortcuts;
mod sound;
mod states;
