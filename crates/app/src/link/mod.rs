//! What is plugged into the link port.
