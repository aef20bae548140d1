//! The `map` command.

use super::Output;

#[derive(Debug, clap::Args)]
pub struct Args {}

pub fn run(_args: Args, _output: Output) -> anyhow::Result<()> {
    anyhow::bail!("this command is not built yet")
}
