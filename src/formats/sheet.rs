//! What every format is reduced to: sheets of labelled columns, read a batch of rows at a time.

use std::io::{Read, Seek};

use super::label::Label;
use super::warning::Warnings;
use super::{Error, FrfRecord};

/// An open file, or bytes in memory.
pub(super) trait Input: Read + Seek + Send {}

impl<T: Read + Seek + Send> Input for T {}

/// Everything that was found in a file.
#[derive(Default)]
pub(super) struct Document {
    pub format: &'static str,
    pub sheets: Vec<Sheet>,
    pub frfs: Vec<FrfRecord>,
    pub warnings: Warnings,
}

/// Columns that share one time axis. One of them may be that axis.
pub(super) struct Sheet {
    pub name: String,
    /// Never empty.
    pub labels: Vec<Label>,
    /// What the file's header says, apart from any time column.
    pub declared: Timing,
    pub rows: Box<dyn Rows>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Timing {
    pub rate_hz: Option<f64>,
    pub start_s: f64,
}

impl Timing {
    /// Keeps of a header's figures only those that can be true.
    pub fn new(rate_hz: Option<f64>, start_s: Option<f64>) -> Self {
        // The inverse of a decimal increment is seldom exact in binary.
        let tidy = |rate_hz: f64| format!("{rate_hz:.12e}").parse().unwrap_or(rate_hz);
        Self {
            rate_hz: rate_hz.map(tidy).filter(|&rate_hz| is_sample_rate(rate_hz)),
            start_s: start_s.filter(|start_s| start_s.is_finite()).unwrap_or(0.0),
        }
    }

    pub fn from_increment(increment_s: Option<f64>, start_s: Option<f64>) -> Self {
        Self::new(increment_s.map(f64::recip), start_s)
    }
}

/// From a sample in days to the fastest oscilloscope.
pub(super) fn is_sample_rate(rate_hz: f64) -> bool {
    (1e-6..=1e12).contains(&rate_hz)
}

/// Rows of a sheet, one after another. A missing value is NaN.
#[derive(Default)]
pub(super) struct Batch {
    pub values: Vec<f64>,
    /// The line that each row stands on; empty for binary formats.
    pub lines: Vec<u64>,
    pub breaks: Vec<Break>,
}

/// A break before the row at `row` of a batch.
pub(super) struct Break {
    pub row: usize,
    pub missing_scans: u64,
}

pub(super) trait Rows: Send {
    /// Appends some rows to `batch`; returns false, and appends nothing, at the end.
    fn read(&mut self, batch: &mut Batch, warnings: &mut Warnings) -> Result<bool, Error>;

    /// The share that has been read, from 0 to 1.
    fn progress(&self) -> f64;

    /// The number of rows, if that is known without reading them.
    fn known_length(&self) -> Option<u64> {
        None
    }
}
