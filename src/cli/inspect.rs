//! The `inspect` command: what a file holds.

use std::fmt::Write;
use std::ops::ControlFlow;
use std::path::PathBuf;

use anyhow::Context;
use serde::Serialize;

use super::Output;
use super::progress::Progress;
use crate::formats::{ChannelSurvey, FrfRecord, GroupSurvey, Survey, brief};

#[derive(Debug, clap::Args)]
pub struct Args {
    /// CSV or other text, WAV, TDMS, LVM, UFF, MAT or a recording
    file: PathBuf,
}

#[derive(Serialize)]
struct Json<'a> {
    format: &'a str,
    channels: Vec<ChannelJson<'a>>,
    frfs: Vec<FrfJson<'a>>,
    warnings: Vec<String>,
}

#[derive(Serialize)]
struct ChannelJson<'a> {
    name: &'a str,
    unit: Option<&'a str>,
    samples: u64,
    rate_hz: Option<f64>,
    mean: Option<f64>,
    min: Option<f64>,
    max: Option<f64>,
    group: usize,
}

#[derive(Serialize)]
struct FrfJson<'a> {
    name: &'a str,
    unit: Option<String>,
    points: usize,
    first_hz: Option<f64>,
    last_hz: Option<f64>,
}

pub fn run(args: Args, output: Output) -> anyhow::Result<()> {
    let survey = {
        let progress = Progress::of(&args.file);
        Survey::of(&args.file, |share| {
            progress.show(share);
            ControlFlow::Continue(())
        })
    };
    let survey = survey.with_context(|| args.file.display().to_string())?;
    output.print(&json(&survey), || text(&survey))?;
    survey
        .warnings
        .iter()
        .for_each(|warning| output.warn(warning));
    Ok(())
}

fn json(survey: &Survey) -> Json<'_> {
    let groups = survey.groups.iter().enumerate();
    let channels = groups.flat_map(|(index, group)| {
        group.channels.iter().map(move |found| ChannelJson {
            name: &found.channel.name,
            unit: Some(found.channel.unit.as_str()).filter(|unit| !unit.is_empty()),
            samples: found.samples,
            rate_hz: group.rate_hz.as_ref().ok().copied(),
            mean: found.mean(),
            min: found.range().map(|(least, _)| least),
            max: found.range().map(|(_, most)| most),
            group: index + 1,
        })
    });
    Json {
        format: survey.format,
        channels: channels.collect(),
        frfs: survey.frfs.iter().map(frf_json).collect(),
        warnings: survey.warnings.iter().map(ToString::to_string).collect(),
    }
}

fn frf_json(frf: &FrfRecord) -> FrfJson<'_> {
    FrfJson {
        name: &frf.name,
        unit: frf
            .response
            .map(|response| format!("({})/N", response.unit())),
        points: frf.values.len(),
        first_hz: frf.frequency_hz.first().copied(),
        last_hz: frf.frequency_hz.last().copied(),
    }
}

fn text(survey: &Survey) -> String {
    let mut text = format!("Format: {}\n", survey.format);
    for (index, group) in survey.groups.iter().enumerate() {
        if survey.groups.len() > 1 {
            let default = if index == survey.default_group {
                ", read unless --group says otherwise"
            } else {
                ""
            };
            let _ = writeln!(
                text,
                "\nGroup {}{default}",
                format!("{} {}", index + 1, group.name).trim_end()
            );
        }
        text += &group_text(group);
    }
    if !survey.frfs.is_empty() {
        text += "Frequency response functions, which `tap` opens:\n";
    }
    for frf in &survey.frfs {
        let FrfJson {
            name,
            unit,
            points,
            first_hz,
            last_hz,
        } = frf_json(frf);
        let [first, last] = [first_hz, last_hz].map(number);
        let (unit, response, reference) = (
            unit.as_deref().unwrap_or("no unit"),
            frf.response_dof,
            frf.reference_dof,
        );
        let _ = writeln!(
            text,
            "  {name} ({response} / {reference}): {points} points from {first} to {last} Hz, {unit}"
        );
    }
    text
}

fn group_text(group: &GroupSurvey) -> String {
    let mut text = match &group.rate_hz {
        Ok(rate_hz) => format!(
            "Sample rate: {} Hz\nDuration: {} s\n",
            brief(*rate_hz),
            number(group.duration_s())
        ),
        Err(why) => {
            format!("Sample rate: unknown, because {why}; give --rate to analyse the file\n")
        }
    };
    let row = |found: &ChannelSurvey| {
        let (least, most) = found.range().unzip();
        let (name, unit) = (found.channel.name.clone(), found.channel.unit.clone());
        [
            name,
            unit,
            found.samples.to_string(),
            number(found.mean()),
            number(least),
            number(most),
        ]
    };
    let mut rows =
        vec![["Channel", "Unit", "Samples", "Mean", "Least", "Greatest"].map(String::from)];
    rows.extend(group.channels.iter().map(row));
    let width = |column: usize| {
        rows.iter()
            .map(|row| row[column].chars().count())
            .max()
            .unwrap_or(0)
    };
    let (names, units) = (width(0), width(1));
    for [name, unit, samples, mean, least, most] in &rows {
        let _ = writeln!(
            text,
            "  {name:names$}  {unit:units$} {samples:>10} {mean:>12} {least:>12} {most:>12}"
        );
    }
    text
}

fn number(value: Option<f64>) -> String {
    value.map_or_else(|| "-".to_owned(), brief)
}
