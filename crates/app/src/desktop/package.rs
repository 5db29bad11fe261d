//! The files that a package ships beside the program.

use std::{fs, path::Path};

use anyhow::Result;
use clap_complete::Shell;

use super::{APP_ID, linux, write_file};

/// Writes the desktop files, man pages and shell completions as they lie under `/usr/share`.
pub(crate) fn write_package_files(mut command: clap::Command, share: &Path) -> Result<()> {
    for (path, bytes) in linux::data_files(APP_ID) {
        write_file(&share.join(path), &bytes)?;
    }
    let manual = share.join("man/man1");
    fs::create_dir_all(&manual)?;
    clap_mangen::generate_to(command.clone(), manual)?;
    for (shell, path) in [
        (Shell::Bash, "bash-completion/completions/fourshade"),
        (Shell::Zsh, "zsh/vendor-completions/_fourshade"),
        (Shell::Fish, "fish/vendor_completions.d/fourshade.fish"),
    ] {
        let mut script = Vec::new();
        clap_complete::generate(shell, &mut command, APP_ID, &mut script);
        write_file(&share.join(path), &script)?;
    }
    Ok(())
}
