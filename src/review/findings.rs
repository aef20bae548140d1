//! What a file shows of chatter, found in one pass and in constant memory.

use std::path::Path;

use serde::Serialize;

use super::error::About;
use super::replay::Bystander;
use super::{Analysis, Error, Progress, Recording};
use crate::control::{Input, Output, Setup, Supervisor};
use crate::formats::recording::is_recording;
use crate::monitor::{Diagnosis, HOP_S, Summary};

/// What cannot be known is `None`. Times are on the file's own clock.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Findings {
    pub duration_s: f64,
    pub chat_ind_median: Option<f64>,
    pub first_chatter_s: Option<f64>,
    pub chatter_hz: Option<f64>,
    pub lobe_count: Option<usize>,
    /// How long wheel chatter was diagnosed, if anything ever was.
    pub chatter_duration_s: Option<f64>,
    /// The first suggestion.
    pub suggested_rpm: Option<f64>,
    pub peak_roll_waviness_um: Option<f64>,
    pub asynchronous_hz: Option<f64>,
    pub asynchronous_share: Option<f64>,
    pub warnings: Vec<String>,
}

impl Findings {
    /// Analyses a recording's samples afresh, or any other file.
    pub fn of(path: &Path, analysis: &Analysis, progress: Progress) -> Result<Self, Error> {
        if is_recording(path) {
            return Self::of_recording(path, analysis, progress);
        }
        let mut tally = Tally::new(analysis.setup());
        let warnings = analysis.read(path, progress, |input| {
            tally.take(&input);
            Ok(())
        })?;
        Ok(tally.finish(warnings))
    }

    fn of_recording(path: &Path, analysis: &Analysis, progress: Progress) -> Result<Self, Error> {
        let recording = Recording::open(path)?;
        let recorded = &recording.header.setup;
        let profile = analysis.profile.as_ref().unwrap_or(&recorded.profile);
        let first = recording.index.first_scans().about(path)?;
        let mut tally = Tally::new(Setup {
            fixed_rpm: analysis.wheel_rpm.or(recorded.fixed_rpm),
            ..Bystander::setup(&recording, profile)?
        });
        for input in Bystander::inputs(&recording)? {
            tally.take(&input?);
            progress((tally.supervisor.now_s() - first.start_s) / recording.index.duration_s())?;
        }
        Ok(tally.finish(recording.warning().into_iter().collect()))
    }
}

struct Tally {
    supervisor: Supervisor,
    summary: Summary,
    findings: Findings,
    rate_hz: f64,
    settled: bool,
    /// The last speed that gave no ChatInd.
    untracked_rpm: Option<f64>,
    /// The sensors' faults, each in words and once.
    faults: Vec<String>,
}

impl Tally {
    fn new(setup: Setup) -> Self {
        Self {
            supervisor: Supervisor::new(setup),
            summary: Summary::default(),
            findings: Findings::default(),
            rate_hz: 1.0,
            settled: false,
            untracked_rpm: None,
            faults: Vec::new(),
        }
    }

    fn take(&mut self, input: &Input) {
        let findings = &mut self.findings;
        match input {
            Input::Stream(layout) => self.rate_hz = layout.rate_hz,
            Input::Samples(block) => findings.duration_s += block.len() as f64 / self.rate_hz,
            Input::Gap { seconds } => findings.duration_s += seconds,
            _ => {}
        }
        for output in self.supervisor.step(input) {
            match output {
                Output::Reading(reading, detail) => {
                    self.summary.add(&reading, &detail);
                    self.settled |= detail.settled;
                    if reading.chat_ind.is_none() {
                        self.untracked_rpm = reading.wheel_rpm.or(self.untracked_rpm);
                    }
                    if reading.diagnosis != Diagnosis::Unknown {
                        let chatter = reading.diagnosis == Diagnosis::WheelChatter;
                        *findings.chatter_duration_s.get_or_insert(0.0) +=
                            if chatter { HOP_S } else { 0.0 };
                    }
                    for sensor in detail
                        .sensors
                        .iter()
                        .filter(|sensor| sensor.fault.is_some())
                    {
                        if !self.faults.contains(&sensor.channel) {
                            self.faults.push(sensor.channel.clone());
                        }
                    }
                }
                Output::Suggestion(suggestion) => {
                    findings.suggested_rpm.get_or_insert(suggestion.wheel_rpm);
                }
                _ => {}
            }
        }
    }

    fn finish(self, mut warnings: Vec<String>) -> Findings {
        if !self.faults.is_empty() {
            let channels = self.faults.join(", ");
            warnings.push(format!(
                "{channels}: left out wherever clipped, constant or not a number"
            ));
        } else if !self.settled {
            warnings.push("no stretch of signal fills the analysis window (`monitor.window_s`), so there is no diagnosis".into());
        } else if let Some(rpm) = self
            .untracked_rpm
            .filter(|_| self.summary.chat_ind_median().is_none())
        {
            warnings.push(format!(
                "a wheel speed of {rpm} rpm cannot be followed at this sample rate, so there is no diagnosis; check the speed and its unit"
            ));
        }
        let chatter = self.summary.first_chatter;
        Findings {
            duration_s: (self.findings.duration_s * 1e6).round() / 1e6,
            chat_ind_median: self.summary.chat_ind_median(),
            first_chatter_s: chatter.map(|reading| reading.t),
            chatter_hz: chatter.and_then(|reading| reading.chatter_hz),
            lobe_count: chatter.and_then(|reading| reading.lobe_count),
            peak_roll_waviness_um: self.summary.peak_roll_um,
            asynchronous_hz: self.summary.asynchronous_hz(),
            asynchronous_share: self.summary.asynchronous_share(),
            warnings,
            ..self.findings
        }
    }
}
