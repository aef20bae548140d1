//! The `run` command.

use super::Output;

#[derive(Debug, clap::Args)]
pub struct Args {}

pub fn run(_args: Args, _output: Output) -> anyhow::Result<()> {
    anyhow::bail!("this command is not built yet")
}

/// What `quietwheel [FILE]` takes.
#[derive(Debug, clap::Args)]
pub struct OpenArgs {
    /// A file to replay. Without one, the simulated grinder runs
    file: Option<std::path::PathBuf>,
}

pub fn open(_args: OpenArgs, _output: Output) -> anyhow::Result<()> {
    anyhow::bail!("this command is not built yet")
}
