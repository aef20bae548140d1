//! The `completions` command.

use clap::CommandFactory;
use clap_complete::Shell;

use super::{Cli, Output};

#[derive(Debug, clap::Args)]
pub struct Args {
    shell: Shell,
}

pub fn run(args: Args, output: Output) -> anyhow::Result<()> {
    // The generator panics if it cannot write, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "quietwheel", &mut script);
    let script = String::from_utf8(script)?;
    output.print(&serde_json::json!({"script": script}), || script.clone())
}
