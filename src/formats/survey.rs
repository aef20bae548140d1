//! What a file holds, for `inspect` and the import preview. Unlike reading, this needs no sample rate.

use std::ops::ControlFlow;
use std::path::Path;

use super::scans::Scans;
use super::sheet::Document;
use super::time::Axis;
use super::{Error, FrfRecord, Warning};
use crate::signal::Channel;

/// This many samples of each channel are kept to show.
const OPENING_SAMPLES: usize = 2000;

#[derive(Clone, Debug)]
pub struct Survey {
    pub format: &'static str,
    pub groups: Vec<GroupSurvey>,
    /// The group that is read unless another is chosen.
    pub default_group: usize,
    pub frfs: Vec<FrfRecord>,
    pub warnings: Vec<Warning>,
}

/// Channels that share one time axis.
#[derive(Clone, Debug)]
pub struct GroupSurvey {
    pub name: String,
    pub channels: Vec<ChannelSurvey>,
    /// The sample rate, or why it is unknown.
    pub rate_hz: Result<f64, String>,
    /// The length, gaps included.
    pub scans: u64,
}

#[derive(Clone, Debug)]
pub struct ChannelSurvey {
    pub channel: Channel,
    /// Missing values are not counted.
    pub samples: u64,
    sum: f64,
    least: f64,
    most: f64,
    /// The first samples.
    pub opening: Vec<f64>,
}

impl Survey {
    /// Reads the file through. `watch` is told the share that is done, and may end each group early.
    pub fn of(path: &Path, watch: impl FnMut(f64) -> ControlFlow<()>) -> Result<Self, Error> {
        Self::new(Document::open(path)?, watch)
    }

    pub(super) fn new(
        document: Document,
        mut watch: impl FnMut(f64) -> ControlFlow<()>,
    ) -> Result<Self, Error> {
        if document.sheets.is_empty() && document.frfs.is_empty() {
            return Err(document.why_no_sheet());
        }
        let default_group = document.likeliest_sheet();
        let Document {
            format,
            sheets,
            frfs,
            mut warnings,
        } = document;
        let (mut groups, count) = (Vec::new(), sheets.len());
        for sheet in sheets {
            let mut scans = Scans::new(sheet, warnings)?;
            let columns = if count > 1 {
                scans.signal_columns().unwrap_or_default()
            } else {
                scans.signal_columns()?
            };
            let done = groups.len() as f64;
            groups.push(GroupSurvey::of(&mut scans, &columns, |share| {
                watch((done + share) / count as f64)
            })?);
            warnings = scans.warnings;
        }
        Ok(Self {
            format,
            groups,
            default_group,
            frfs,
            warnings: warnings.into_vec(),
        })
    }
}

impl GroupSurvey {
    fn of(
        scans: &mut Scans,
        columns: &[usize],
        mut watch: impl FnMut(f64) -> ControlFlow<()>,
    ) -> Result<Self, Error> {
        let mut group = Self {
            name: scans.name.clone(),
            channels: columns
                .iter()
                .map(|&column| ChannelSurvey::new(scans.labels[column].channel()))
                .collect(),
            rate_hz: scans
                .timing
                .rate_hz
                .ok_or_else(|| Axis::why_no_rate(scans.axis.as_ref(), &scans.labels)),
            scans: 0,
        };
        let width = scans.labels.len();
        while scans.advance()? {
            let missing: u64 = scans.batch.breaks.iter().map(|gap| gap.missing_scans).sum();
            group.scans += (scans.batch.values.len() / width) as u64 + missing;
            for (channel, &column) in group.channels.iter_mut().zip(columns) {
                scans
                    .batch
                    .values
                    .iter()
                    .skip(column)
                    .step_by(width)
                    .for_each(|&value| channel.add(value));
            }
            if watch(scans.progress()).is_break() {
                break;
            }
        }
        Ok(group)
    }

    pub fn duration_s(&self) -> Option<f64> {
        Some(self.scans as f64 / self.rate_hz.as_ref().ok()?)
    }
}

impl ChannelSurvey {
    fn new(channel: Channel) -> Self {
        Self {
            channel,
            samples: 0,
            sum: 0.0,
            least: f64::INFINITY,
            most: f64::NEG_INFINITY,
            opening: Vec::new(),
        }
    }

    fn add(&mut self, value: f64) {
        if self.opening.len() < OPENING_SAMPLES {
            self.opening.push(value);
        }
        if value.is_finite() {
            self.samples += 1;
            self.sum += value;
            (self.least, self.most) = (self.least.min(value), self.most.max(value));
        }
    }

    pub fn mean(&self) -> Option<f64> {
        (self.samples > 0).then(|| self.sum / self.samples as f64)
    }

    /// The least and the greatest value.
    pub fn range(&self) -> Option<(f64, f64)> {
        (self.samples > 0).then_some((self.least, self.most))
    }
}
