//! A run with no window.

use std::io::ErrorKind;

use anyhow::{Context, anyhow};
use crossbeam_channel::{Receiver, Sender, bounded, select};

use super::lines::Printer;
use super::{REPORT_QUEUE, say};
use crate::acquire::SourceSpec;
use crate::cli::{Output, Usage};
use crate::control::{self, Mode};
use crate::engine::{Config, Engine, IntakeCounts, Report, Request};
use crate::link::LinkSpec;

const KEYS: &str = "Type y or n and Enter to approve or decline a suggestion. Also: ack (alarms), \
                    monitor, advise, auto, next [ROLL], note TEXT, quit.";

pub fn run(mut config: Config, interactive: bool, output: Output) -> anyhow::Result<()> {
    let (sender, reports) = bounded(REPORT_QUEUE);
    config.reports = Some(sender);
    config.check().map_err(Usage)?;
    if interactive && config.source == SourceSpec::Stdin {
        return Err(
            Usage("standard input cannot carry both samples and the keyboard".into()).into(),
        );
    }
    let commands_printed = config.machine == LinkSpec::Stdout;
    let mut printer = Printer::new(&config, output);
    let engine = Engine::start(config, || {})?;
    let (keys, typed) = bounded(16);
    listen(&keys, interactive);
    match follow(&engine, &reports, &typed, &mut printer) {
        // The reader, such as `head`, has all that it wants.
        Err(error) if error.kind() == ErrorKind::BrokenPipe && !commands_printed => Ok(()),
        result => {
            let ending = result.context("cannot write to standard output")?;
            warn_of_losses(engine.snapshot().intake, output);
            ending.map_err(|why| anyhow!(why))
        }
    }
}

/// Sends on each line that is typed. An interrupt counts as `quit`, and a second one ends the process.
fn listen(keys: &Sender<String>, interactive: bool) {
    let (interrupts, mut asked) = (keys.clone(), false);
    let handler = ctrlc::set_handler(move || {
        if std::mem::replace(&mut asked, true) {
            std::process::exit(1);
        }
        let _ = interrupts.try_send("quit".into());
    });
    if let Err(error) = handler {
        tracing::warn!("an interrupt will not end the run cleanly: {error}");
    }
    if interactive {
        say(KEYS);
        let keys = keys.clone();
        std::thread::spawn(move || {
            std::io::stdin()
                .lines()
                .map_while(Result::ok)
                .try_for_each(|line| keys.send(line))
        });
    }
}

/// Prints until the run ends, and says how it did.
fn follow(
    engine: &Engine,
    reports: &Receiver<Report>,
    typed: &Receiver<String>,
    printer: &mut Printer,
) -> std::io::Result<Result<(), String>> {
    // An answer is to the suggestion that was printed last, not to one that the user has yet to see.
    let mut shown = None;
    loop {
        select! {
            recv(typed) -> line => match requests(&line.unwrap_or_default(), shown, engine) {
                Some(requests) => requests.into_iter().for_each(|request| engine.send(request)),
                None => say(KEYS),
            },
            recv(reports) -> report => {
                let report = report.unwrap_or_else(|_| Report::End(Err("the engine has stopped".into())));
                printer.print(&report)?;
                match report {
                    Report::Suggestion(suggestion) => shown = Some(suggestion.id),
                    Report::End(result) => return Ok(result.map(drop)),
                    _ => {}
                }
            }
        }
    }
}

/// What a typed line asks for; `None` if it makes no sense now.
fn requests(line: &str, suggestion: Option<u32>, engine: &Engine) -> Option<Vec<Request>> {
    let (word, rest) = line.trim().split_once(' ').unwrap_or((line.trim(), ""));
    let control = Request::Control;
    Some(vec![match word.to_lowercase().as_str() {
        "y" | "yes" => control(control::Request::Approve(suggestion?)),
        "n" | "no" => control(control::Request::Decline(suggestion?)),
        "monitor" => control(control::Request::SetMode(Mode::Monitor)),
        "advise" => control(control::Request::SetMode(Mode::Advise)),
        "auto" => control(control::Request::SetMode(Mode::Auto)),
        "next" => Request::NextCycle {
            roll_id: Some(rest.into()),
        },
        "note" if !rest.is_empty() => Request::Note(rest.into()),
        "q" | "quit" => Request::Stop,
        "ack" => {
            let snapshot = engine.snapshot();
            let alarms = snapshot.status.alarms.iter();
            return Some(
                alarms
                    .map(|alarm| control(control::Request::Acknowledge(alarm.kind)))
                    .collect(),
            );
        }
        _ => return None,
    }])
}

fn warn_of_losses(intake: IntakeCounts, output: Output) {
    if intake.gaps > 0 {
        output.warn(format_args!(
            "gaps in the signal: {} (scans lost: {})",
            intake.gaps, intake.lost_scans
        ));
    }
    if intake.rejected > 0 {
        output.warn(format_args!(
            "lines or frames that could not be read: {}",
            intake.rejected
        ));
    }
}
