//! Plays sound through the system's device.
