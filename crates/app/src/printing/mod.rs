//! Turns the printer's output into pictures.
