//! The viewers and the debugger.
