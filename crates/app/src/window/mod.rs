//! The window and its event loop.

pub(crate) fn run(_launch: crate::cli::Launch) -> anyhow::Result<()> {
    anyhow::bail!("This build has no window yet; use --headless.")
}
