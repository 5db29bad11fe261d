//! The Game Boy's picture processing unit.
