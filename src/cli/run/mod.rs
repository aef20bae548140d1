//! The `run` command, and plain `quietwheel [FILE]`.

mod args;
mod lines;
mod terminal;
mod ui;

use std::io::{IsTerminal, Write};
use std::path::PathBuf;

use crossbeam_channel::bounded;

use super::{Output, Usage};
use crate::acquire::SourceSpec;
use crate::control::Mode;
use crate::engine::{Config, Pace};
use crate::link::LinkSpec;
use crate::store::{self, DataDir};
pub use args::{Args, OpenArgs};

/// A quarter of an hour of a real machine's lines, should their reader fall behind.
const REPORT_QUEUE: usize = 4096;
/// Long enough for the reference machine's chatter to be found, cured and gone.
const TERMINAL_DEMO_S: f64 = 600.0;

pub fn run(args: Args, output: Output) -> anyhow::Result<()> {
    let windowed = !args.headless && ui::display_available();
    if !args.headless && !windowed {
        say("There is no display, so this runs in the terminal.");
    }
    let config = args.config(windowed, output)?;
    if windowed {
        window(config, args.common.window, output)
    } else {
        terminal::run(config, args.interactive, output)
    }
}

pub fn open(args: OpenArgs, output: Output) -> anyhow::Result<()> {
    let mut config = match args.file {
        None => Config::demo(),
        Some(path) => Config::new(SourceSpec::File(file_or_typo(path)?), None),
    };
    args.common.apply(&mut config, output)?;
    config.explicit |= config.profile.is_some();
    if ui::display_available() {
        return window(config, args.common.window, output);
    }
    let twin = config.source == SourceSpec::Twin;
    let interactive =
        twin && !output.json && std::io::stdin().is_terminal() && std::io::stdout().is_terminal();
    if twin {
        config.duration_s = Some(TERMINAL_DEMO_S);
    }
    if !interactive {
        (config.pace, config.attended) = (Pace::Unlimited, false);
    }
    say(match (twin, interactive) {
        (false, _) => "There is no display, so the file is replayed in the terminal.",
        (true, true) => "There is no display, so the simulated grinder runs in the terminal.",
        (true, false) => {
            config.mode = Mode::Auto;
            "There is no display, so the simulated grinder runs in the terminal, in auto mode as \
             nobody is there to approve."
        }
    });
    terminal::run(config, interactive, output)
}

/// A misspelt command would otherwise be reported as a missing file and no more.
fn file_or_typo(path: PathBuf) -> anyhow::Result<PathBuf> {
    let bare_word = path.extension().is_none() && path.components().count() == 1;
    if bare_word && !path.exists() {
        let why = format!(
            "\"{}\" is neither a file nor a command; see --help",
            path.display()
        );
        return Err(Usage(why).into());
    }
    Ok(path)
}

fn window(mut config: Config, options: ui::Options, output: Output) -> anyhow::Result<()> {
    if output.json || config.machine == LinkSpec::Stdout {
        let (sender, reports) = bounded(REPORT_QUEUE);
        let mut printer = lines::Printer::new(&config, output);
        config.reports = Some(sender);
        std::thread::spawn(move || reports.iter().try_for_each(|report| printer.print(&report)));
    }
    config.check().map_err(Usage)?;
    ui::run(config, options)
}

/// The data folder, with the log started in it. A run does without one that was not asked for.
fn data_dir(chosen: Option<&std::path::Path>, output: Output) -> anyhow::Result<Option<DataDir>> {
    let data = match DataDir::open(chosen) {
        Ok(data) => data,
        Err(error) if chosen.is_some() => return Err(error.into()),
        Err(error) => {
            output.warn(format_args!("nothing will be stored: {error}"));
            return Ok(None);
        }
    };
    if let Err(error) = store::start_logging(&data) {
        output.warn(error);
    }
    Ok(Some(data))
}

/// Tells the user something on standard error, if it is open.
fn say(text: &str) {
    let _ = writeln!(std::io::stderr(), "{text}");
}
