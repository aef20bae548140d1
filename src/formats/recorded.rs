//! The samples of one of our own recordings, as a sheet like any other file's.

use std::path::Path;

use super::Error;
use super::label::Label;
use super::recording::Samples;
use super::sheet::{Batch, Break, Document, Rows, Sheet, Timing};
use super::warning::{Concern, Warnings};

pub(super) fn open(path: &Path) -> Result<Document, Error> {
    let samples = Samples::open(path)?;
    let mut warnings = Warnings::default();
    if samples.cut_short() {
        warnings.add(Concern::CutOff, || {
            "the recording was cut off, or is still being written; what it holds is read".to_owned()
        });
    }
    let layout = samples.layout();
    let labels: Vec<Label> = (layout.channels.iter())
        .map(|channel| Label {
            name: channel.name.clone(),
            unit: channel.unit.clone(),
            ..Label::default()
        })
        .collect();
    let declared = Timing::new(Some(layout.rate_hz), Some(layout.start_s));
    let sheet = (!labels.is_empty()).then(|| Sheet {
        name: String::new(),
        labels,
        declared,
        rows: Box::new(samples),
    });
    Ok(Document {
        format: "Quietwheel recording",
        sheets: sheet.into_iter().collect(),
        warnings,
        ..Document::default()
    })
}

impl Rows for Samples {
    fn read(&mut self, batch: &mut Batch, warnings: &mut Warnings) -> Result<bool, Error> {
        let Some((missing_scans, block)) = self.next_block()? else {
            return Ok(false);
        };
        if missing_scans > 0 {
            batch.breaks.push(Break {
                row: batch.values.len() / block.width(),
                missing_scans,
            });
            warnings.add(Concern::TimeJump, || {
                format!("the recording has a gap of {missing_scans} samples")
            });
        }
        batch
            .values
            .extend(block.samples().iter().map(|&sample| f64::from(sample)));
        Ok(true)
    }

    fn progress(&self) -> f64 {
        Samples::progress(self)
    }
}
