//! How long each diagnosis has held in a cycle, which sums a replayed file up.

use crate::monitor::{Diagnosis, Reading};

/// Readings further apart than this have a gap between them.
const LONGEST_STEP_S: f64 = 2.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Finding {
    pub diagnosis: Diagnosis,
    pub seconds: f64,
    /// Its line's frequency when the vibration was strongest.
    pub line_hz: Option<f64>,
    strongest_m_s2: Option<f64>,
}

#[derive(Clone, Debug, Default)]
pub struct Findings {
    found: Vec<Finding>,
    last_s: Option<f64>,
}

impl Findings {
    pub fn add(&mut self, reading: &Reading) {
        let step_s = reading.t - self.last_s.replace(reading.t).unwrap_or(reading.t);
        let new = Finding {
            diagnosis: reading.diagnosis,
            seconds: if step_s <= LONGEST_STEP_S {
                step_s
            } else {
                0.0
            },
            line_hz: reading.line_hz,
            strongest_m_s2: reading.rms_m_s2,
        };
        match self
            .found
            .iter_mut()
            .find(|old| old.diagnosis == new.diagnosis)
        {
            Some(old) if new.strongest_m_s2 > old.strongest_m_s2 => {
                *old = Finding {
                    seconds: old.seconds + new.seconds,
                    ..new
                }
            }
            Some(old) => old.seconds += new.seconds,
            None => self.found.push(new),
        }
    }

    /// What has held for a second or more.
    pub fn longest_first(&self) -> Vec<Finding> {
        let mut found = self.found.clone();
        found.retain(|finding| finding.diagnosis != Diagnosis::Unknown && finding.seconds >= 1.0);
        found.sort_by(|a, b| b.seconds.total_cmp(&a.seconds));
        found
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_gap_counts_for_no_diagnosis() {
        let mut findings = Findings::default();
        let runs = [
            (0..3, Diagnosis::Unknown),
            (3..5, Diagnosis::Quiet),
            (60..66, Diagnosis::Forced),
        ];
        for (times_s, diagnosis) in runs {
            times_s.for_each(|t| {
                findings.add(&Reading {
                    t: t.into(),
                    diagnosis,
                    ..Reading::default()
                })
            });
        }
        let found = findings
            .longest_first()
            .into_iter()
            .map(|finding| (finding.diagnosis, finding.seconds));
        assert!(found.eq([(Diagnosis::Forced, 5.0), (Diagnosis::Quiet, 2.0)]));
    }
}
