//! The `tiles` subcommand.
