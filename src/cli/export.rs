//! The `export` command: a cycle's readings or samples, for other programs.

use std::path::PathBuf;

use serde::Serialize;

use super::analyze::Reading;
use super::progress::Progress;
use super::{Output, Usage};
use crate::review::{Contents, Export, Span};

#[derive(Debug, clap::Args)]
pub struct Args {
    /// A recording, or any file that `analyze` reads
    file: PathBuf,
    /// The file to write; a name that ends in .wav gets the samples as WAV [default: NAME-readings.csv or NAME-samples.csv in the current folder]
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write the raw samples instead of the readings
    #[arg(long)]
    samples: bool,
    /// The start of the span, on the cycle's clock [default: the cycle's start]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    from: Option<f64>,
    /// The end of the span [default: the cycle's end]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    to: Option<f64>,
    /// Write this channel's samples; may be repeated [default: all in CSV, the accelerometers in WAV]
    #[arg(long = "channel", value_name = "NAME")]
    channels: Vec<String>,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Serialize)]
struct Json {
    output: String,
    rows: u64,
    warnings: Vec<String>,
}

fn seconds(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|t: &f64| t.is_finite())
        .ok_or("give a time in seconds")
}

pub fn run(args: Args, output: Output) -> anyhow::Result<()> {
    if args.from.zip(args.to).is_some_and(|(from, to)| from >= to) {
        return Err(Usage("--from must be earlier than --to".into()).into());
    }
    let extension = args.output.as_ref().and_then(|path| path.extension());
    let (contents, rows) =
        if extension.is_some_and(|extension| extension.eq_ignore_ascii_case("wav")) {
            (Contents::SamplesWav, "scans")
        } else if args.samples || !args.channels.is_empty() {
            (Contents::SamplesCsv, "scans")
        } else {
            (Contents::Readings, "readings")
        };
    let cycle = args.reading.open(&args.file, output)?;
    let export = Export {
        contents,
        span: Span {
            from_s: args.from.unwrap_or(cycle.span.from_s),
            to_s: args.to.unwrap_or(cycle.span.to_s),
        },
        channels: args.channels,
        path: args
            .output
            .unwrap_or_else(|| contents.file_name(&cycle).into()),
    };
    args.reading.spare_profile(&export.path)?;
    let exported = export.write(&cycle, &Progress::of(&args.file).watch())?;
    exported
        .warnings
        .iter()
        .for_each(|warning| output.warn(warning));
    let json = Json {
        output: export.path.display().to_string(),
        rows: exported.rows,
        warnings: exported.warnings,
    };
    output.print(&json, || {
        format!("Wrote {} {rows} to {}", json.rows, json.output)
    })
}
