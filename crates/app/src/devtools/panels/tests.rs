//! Tests of the panels as a whole.
