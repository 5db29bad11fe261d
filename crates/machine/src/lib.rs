//! A whole Game Boy, ready to run.
