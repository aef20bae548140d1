//! Tables in text: CSV and its relatives, and LabVIEW's LVM.

mod body;
mod date;
pub(super) mod decode;
pub(super) mod dialect;
mod heading;
mod lvm;
pub(super) mod number;
mod rows;
pub(super) mod settings;
#[cfg(test)]
pub(super) mod tests;

use super::label::Label;
use super::sheet::{Document, Input, Sheet, Timing};
use super::warning::Warnings;
use super::{Error, limits};
use body::Body;
use decode::Chunks;
use dialect::Dialect;
use rows::TextRows;

/// The shape of a table is worked out from this many lines.
const HEAD_LINES: usize = 2000;

/// How to read a table, as worked out from its first lines.
struct Plan {
    dialect: Dialect,
    body: Body,
    /// One for each of `body.columns`.
    labels: Vec<Label>,
    declared: Timing,
    /// The headers between the segments of an LVM file.
    segments: Option<lvm::Segments>,
}

pub(super) fn open(input: Box<dyn Input>, head: &[u8]) -> Result<Document, Error> {
    let chunks = Chunks::new(input, decode::encoding_of(head))?;
    let text = String::from_utf8_lossy(chunks.lines());
    let lines = first_lines(&text);
    let mut warnings = Warnings::default();
    let (format, plan) = if lvm::is_lvm(&lines) {
        ("LabVIEW LVM", lvm::plan(&lines, &mut warnings)?)
    } else {
        ("text", plan(&lines, &mut warnings)?)
    };
    limits::CHANNELS.check(plan.labels.len() as u64)?;
    let (labels, declared) = (plan.labels.clone(), plan.declared);
    let rows = Box::new(TextRows::new(chunks, plan));
    let sheets = vec![Sheet {
        name: String::new(),
        labels,
        declared,
        rows,
    }];
    Ok(Document {
        format,
        sheets,
        warnings,
        ..Document::default()
    })
}

fn first_lines(text: &str) -> Vec<&str> {
    let (mut lines, mut start) = (Vec::new(), 0);
    while start < text.len() && lines.len() < HEAD_LINES {
        let (end, next) =
            decode::line_end(text.as_bytes(), start).unwrap_or((text.len(), text.len()));
        lines.push(&text[start..end]);
        start = next;
    }
    lines
}

fn plan(lines: &[&str], warnings: &mut Warnings) -> Result<Plan, Error> {
    if let Some(first) = lines.first() {
        limits::LINE_BYTES.check(first.len() as u64)?;
    }
    let mut dialect = Dialect::detect(lines);
    let (mut start, mut dense) = body::find_start(lines, dialect)?;
    if body::commas_are_decimal(lines, start, dialect)? {
        dialect = Dialect {
            separator: b'\t',
            decimal_mark: b',',
        };
        (start, dense) = body::find_start(lines, dialect)?;
    }
    let heading = heading::read(&lines[..start], dialect, &dense, warnings);
    let (body, labels) = Body::survey(
        lines,
        start,
        dialect,
        |column| heading.label(column),
        warnings,
    )?;
    Ok(Plan {
        dialect,
        body,
        labels,
        declared: heading.declared,
        segments: None,
    })
}
