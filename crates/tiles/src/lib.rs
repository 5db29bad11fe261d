//! Tile and map formats, to and from pictures.
