//! Makes a recording of a plain file, so that it is reviewed like any cycle.

use std::path::Path;
use std::time::SystemTime;

use tempfile::{NamedTempFile, TempPath};

use super::error::{About, FileError};
use super::{Error, Header, Progress, Recorder, Step};
use crate::control::{Input, Setup, Supervisor};
use crate::formats::{self, Piece};
use crate::grinder::Profile;
use crate::monitor::{HOP_S, Wiring};
use crate::signal::Layout;

/// What a plain file does not say of itself.
#[derive(Clone, Debug, Default)]
pub struct Analysis {
    pub profile: Profile,
    pub options: formats::Options,
    pub wheel_rpm: Option<f64>,
}

impl Analysis {
    /// Runs an advising controller over the file, and returns its recording and the warnings.
    pub(super) fn record(&self, path: &Path, progress: Progress) -> Result<(TempPath, Vec<String>), Error> {
        let mut reader = match formats::open(path, &self.options) {
            Err(error @ formats::Error::Open { .. }) => return Err(Error::Open(error)),
            opened => opened.about(path)?,
        };
        let layout = reader.layout().clone();
        let mut warnings = self.check(&layout).about(path)?;

        let header = self.header(path);
        let scratch = NamedTempFile::with_suffix(".mcap").about(&std::env::temp_dir())?.into_temp_path();
        let mut recorder = Recorder::create(&scratch, &header)?;
        let mut supervisor = Supervisor::new(header.setup);
        let mut feed = |input| recorder.record(&Step::take(&mut supervisor, input));
        feed(Input::Stream(layout.clone()))?;

        // With at most one reading in a block, each change of state keeps its own time.
        let most_scans = ((HOP_S / 2.0 * layout.rate_hz) as usize).max(1);
        let mut scans = 0;
        while let Some(piece) = reader.read().about(path)? {
            match piece {
                Piece::Samples(block) => {
                    scans += block.len();
                    for first in (0..block.len()).step_by(most_scans) {
                        feed(Input::Samples(block.slice(first..first.saturating_add(most_scans))))?;
                    }
                }
                Piece::Gap { missing_scans } => feed(Input::Gap { seconds: missing_scans as f64 / layout.rate_hz })?,
            }
            progress(reader.progress())?;
        }
        if scans == 0 {
            return Err(FileError::NoSamples).about(path);
        }
        recorder.finish()?;
        warnings.extend(reader.warnings().iter().map(ToString::to_string));
        Ok((scratch, warnings))
    }

    /// Refuses a file in which nothing can be watched, and warns of what will be missing.
    fn check(&self, layout: &Layout) -> Result<Vec<String>, FileError> {
        match Wiring::of(&self.profile, layout) {
            Ok(wiring) => {
                let speedless = !wiring.has_speed() && self.wheel_rpm.is_none();
                let speed = "The wheel's speed is unknown, so there is no ChatInd and no diagnosis. Open the file again with its speed in rpm.";
                Ok(wiring.warnings.into_iter().chain(speedless.then(|| speed.into())).collect())
            }
            Err(cause) if self.profile.finish.is_some() || self.profile.margin.is_some() => {
                Ok(vec![format!("Chatter is not looked for: {cause}.")])
            }
            Err(cause) => Err(cause.into()),
        }
    }

    fn header(&self, path: &Path) -> Header {
        let modified = path.metadata().and_then(|file| file.modified());
        Header {
            started: modified.unwrap_or_else(|_| SystemTime::now()).into(),
            source: format!("file:{}", path.display()),
            setup: Setup { profile: self.profile.clone(), fixed_rpm: self.wheel_rpm, ..Setup::default() },
            ..Header::default()
        }
    }
}
