//! The project's own commands, run as `cargo xtask COMMAND`.

mod bench;
mod commands;
mod conformance;
mod dist;
mod packages;

use std::{ffi::OsString, process::ExitCode};

use anyhow::Result;
use clap::Parser;

use crate::{
    commands::{cargo, run},
    packages::Purpose,
};

#[derive(Parser)]
#[command(bin_name = "cargo xtask", about)]
enum Task {
    /// Install what is missing, build Fourshade and start it
    #[command(disable_help_flag = true)]
    Play {
        /// A ROM and flags, passed on as they are
        #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
        arguments: Vec<OsString>,
    },
    /// Install what is missing, then check formatting and lints and run every test
    Test,
    /// Run the public test ROMs
    Conformance(conformance::Args),
    /// Measure speed and memory
    Bench(bench::Args),
    /// Build a .deb and a tarball
    Dist(dist::Args),
}

fn main() -> ExitCode {
    let result = match Task::parse() {
        Task::Play { arguments } => play(&arguments),
        Task::Test => test(),
        Task::Conformance(args) => conformance::run(args),
        Task::Bench(args) => bench::run(args),
        Task::Dist(args) => dist::build(args),
    };
    match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn play(arguments: &[OsString]) -> Result<()> {
    packages::install_missing(Purpose::Play)?;
    // Not run from the workspace's root, so that a relative path means what the user typed.
    let mut command = commands::cargo_here();
    command.args(["run", "--release", "--package", "fourshade", "--"]).args(arguments);
    commands::hand_over(&mut command)
}

fn test() -> Result<()> {
    packages::install_missing(Purpose::Test)?;
    packages::install_missing_components()?;
    run(cargo().args(["fmt", "--all", "--check"]))?;
    run(cargo().args(["clippy", "--workspace", "--all-targets", "--", "-D", "warnings"]))?;
    lint_fuzzer()?;
    run(cargo().args(["test", "--workspace", "--no-fail-fast"]))?;
    conformance::run(conformance::Args::default())
}

/// The fuzzer is a workspace of its own that compiles the app's parsers in, so a change to them can break it unseen.
fn lint_fuzzer() -> Result<()> {
    let root = commands::workspace_root();
    std::fs::copy(root.join("Cargo.lock"), root.join("crates/app/fuzz/Cargo.lock"))?;
    let manifest = ["--manifest-path", "crates/app/fuzz/Cargo.toml"];
    run(cargo().args(["fmt", "--check"]).args(manifest))?;
    run(cargo().arg("clippy").args(manifest).args(["--", "-D", "warnings"]))
}
