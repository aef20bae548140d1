//! Stands in for the window, which is not built yet.

#[derive(Debug, clap::Args)]
pub struct Options {}

pub fn display_available() -> bool {
    false
}

pub fn run(_config: crate::engine::Config, _options: Options) -> anyhow::Result<()> {
    anyhow::bail!("the window is not built yet")
}
