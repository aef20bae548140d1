//! Brings the hits at all points together on one frequency grid.

use std::collections::BTreeMap;

use num_complex::Complex64;

use super::spectra::Frames;
use super::{Measured, Point, Probe, Take, TapError};
use crate::calibrate::modal;
use crate::calibrate::response::{self, Estimate, Response};

/// The compliances between all the points that were measured.
#[derive(Debug, Clone)]
pub struct Survey {
    pub hz: Vec<f64>,
    /// What the exponential window added: every compliance is that at s = this + iω.
    pub decay_per_s: f64,
    pub warnings: Vec<String>,
    /// By where the hammer struck, and then by where the response was measured.
    responses: BTreeMap<(Point, Probe), Response>,
}

/// The window that all the hits of one test share, so that their spectra can be combined.
#[derive(Debug, Clone, Copy)]
pub struct Window {
    duration_s: f64,
    decay_per_s: f64,
}

impl Window {
    pub fn for_all<'a>(takes: impl Iterator<Item = &'a Take> + Clone) -> Self {
        let durations = takes
            .clone()
            .filter_map(|take| Some(take.record()?.frames(f64::INFINITY)?.duration_s()));
        let duration_s = durations.fold(f64::INFINITY, f64::min);
        let missing = |take: &Take| {
            let record = take.record()?;
            let driving = record
                .responses
                .iter()
                .find(|trace| trace.probe == Probe::At(take.hammer))?;
            Some(
                record
                    .frames(duration_s)?
                    .missing_decay_per_s(&driving.values),
            )
        };
        // A finished FRF cannot be given an exponential window afterwards.
        let all_hits = takes.clone().all(|take| take.record().is_some());
        Self {
            duration_s,
            decay_per_s: if all_hits {
                takes.filter_map(missing).fold(0.0, f64::max)
            } else {
                0.0
            },
        }
    }
}

impl Survey {
    /// `opposed` says that the roll's sensors point the other way from the wheel's.
    pub fn new(takes: &[Take], window: Window, opposed: bool) -> Result<Self, TapError> {
        let mut warnings = Vec::new();
        let mut estimates: BTreeMap<(Point, Probe), Vec<Estimate>> = BTreeMap::new();
        for take in takes {
            let found = take_estimates(take, window);
            if found.is_empty() {
                warnings.push(format!("{}: every hit was rejected.", take.name));
            }
            let driving = found
                .iter()
                .find(|(probe, _)| *probe == Probe::At(take.hammer));
            // A hammer reads positive whichever way it strikes. The sensor beside it tells which.
            let against = driving
                .and_then(|(_, hits)| response::average(hits))
                .is_some_and(|mean| modal::is_inverted(&mean));
            if against {
                warnings.push(format!(
                    "{}: the sensor points against the blow, so the sign was reversed.",
                    take.name
                ));
            }
            for (probe, mut hits) in found {
                let turned = |point: Point| opposed && point.is_on_roll();
                let probe_turned = matches!(probe, Probe::At(point) if turned(point));
                if against ^ probe_turned ^ turned(take.hammer) {
                    hits.iter_mut().for_each(|hit| hit.response.negate());
                }
                estimates
                    .entry((take.hammer, probe))
                    .or_default()
                    .append(&mut hits);
            }
        }
        if estimates.is_empty() {
            return Err(TapError::all_rejected(takes));
        }
        let no_band = || TapError::no_common_band(takes);
        let means = estimates
            .into_iter()
            .map(|(key, hits)| Some((key, response::average(&hits)?)));
        let mut responses = means
            .collect::<Option<BTreeMap<_, _>>>()
            .ok_or_else(no_band)?;
        let hz = response::common_grid(responses.values().map(|r| r.hz.as_slice()))
            .ok_or_else(no_band)?;
        responses
            .values_mut()
            .for_each(|response| *response = response.resampled(&hz));
        warnings.extend(grid_note(takes, &hz));
        Ok(Self {
            hz,
            decay_per_s: window.decay_per_s,
            warnings,
            responses,
        })
    }

    /// The response at `point` to hits at the same place.
    pub fn driving_point(&self, point: Point) -> Option<&Response> {
        self.responses.get(&(point, Probe::At(point)))
    }

    /// The compliance between two points. By reciprocity either may have been hit; when both
    /// were, this is the mean.
    pub fn between(&self, a: Point, b: Point) -> Option<Vec<Complex64>> {
        let one_way = |hammer, at| self.responses.get(&(hammer, Probe::At(at)));
        match (one_way(a, b), one_way(b, a)) {
            (Some(there), Some(back)) => Some(
                there
                    .values
                    .iter()
                    .zip(&back.values)
                    .map(|(a, b)| 0.5 * (a + b))
                    .collect(),
            ),
            (there, back) => there.or(back).map(|response| response.values.clone()),
        }
    }

    /// The sides that were hit in the normal direction, as points in the direction asked for, with
    /// their sign in wheel − roll. A cross term without its side's own would falsify the sum.
    fn sides(&self, tangential: bool) -> impl Iterator<Item = (Point, f64)> + '_ {
        [
            (Point::Wheel, Point::WheelTangential, 1.0),
            (Point::Roll, Point::RollTangential, -1.0),
        ]
        .into_iter()
        .filter(|(normal, ..)| self.driving_point(*normal).is_some())
        .map(move |(normal, across, sign)| (if tangential { across } else { normal }, sign))
    }

    /// The compliance between `point` and the gap, wheel − roll, in one direction.
    pub fn to_gap(&self, point: Point, tangential: bool) -> Option<Vec<Complex64>> {
        signed_sum(
            self.sides(tangential)
                .filter_map(|(side, sign)| Some((self.between(side, point)?, sign))),
        )
    }

    /// One element of the relative compliance, h_ww − h_wr − h_rw + h_rr, from the terms measured.
    pub fn relative(&self, row_tangential: bool, column_tangential: bool) -> Option<Response> {
        let terms = self
            .sides(row_tangential)
            .filter_map(|(side, sign)| Some((self.to_gap(side, column_tangential)?, sign)));
        Some(Response {
            hz: self.hz.clone(),
            values: signed_sum(terms)?,
            coherence: self.coherence(),
        })
    }

    /// For each of the monitor's sensors, its motion over the gap's when a force opens the gap.
    pub fn transmissibilities(&self) -> Vec<(String, Response)> {
        let Some(gap) = self.relative(false, false) else {
            return Vec::new();
        };
        let mut sensors: Vec<&Probe> = self.responses.keys().map(|(_, probe)| probe).collect();
        sensors.sort();
        sensors.dedup();
        let transmissibility = |probe: &Probe| {
            let Probe::Sensor(channel) = probe else {
                return None;
            };
            let terms = self.sides(false).map(|(side, sign)| {
                Some((
                    self.responses.get(&(side, probe.clone()))?.values.clone(),
                    sign,
                ))
            });
            let motion = signed_sum(terms.collect::<Option<Vec<_>>>()?)?;
            let ratio = |(sensor, gap): (&Complex64, &Complex64)| {
                Some(sensor / gap)
                    .filter(|r| r.is_finite())
                    .unwrap_or_default()
            };
            Some((
                channel.clone(),
                Response {
                    values: motion.iter().zip(&gap.values).map(ratio).collect(),
                    ..gap.clone()
                },
            ))
        };
        sensors.into_iter().filter_map(transmissibility).collect()
    }

    /// The coherence of the normal driving points, each weighted by its share of the motion.
    fn coherence(&self) -> Option<Vec<f64>> {
        let sides: Vec<_> = (self
            .sides(false)
            .filter_map(|(side, _)| self.driving_point(side)))
        .filter_map(|response| Some((&response.values, response.coherence.as_ref()?)))
        .collect();
        let at = |line: usize| {
            let power = |values: &[Complex64]| values[line].norm_sqr();
            let total: f64 = sides.iter().map(|(values, _)| power(values)).sum();
            sides
                .iter()
                .map(|(values, coherence)| power(values) * coherence[line])
                .sum::<f64>()
                / total.max(f64::MIN_POSITIVE)
        };
        (!sides.is_empty()).then(|| (0..self.hz.len()).map(at).collect())
    }
}

fn take_estimates(take: &Take, window: Window) -> Vec<(Probe, Vec<Estimate>)> {
    match &take.measured {
        Measured::Hits(record) => {
            let of_frames = |frames: Frames<'_>| {
                let hits = |trace: &super::Trace| {
                    frames.estimates(
                        &record.force_n,
                        &trace.values,
                        trace.motion,
                        window.decay_per_s,
                    )
                };
                record
                    .responses
                    .iter()
                    .map(|trace| (trace.probe.clone(), hits(trace)))
                    .collect()
            };
            record
                .frames(window.duration_s)
                .map(of_frames)
                .unwrap_or_default()
        }
        Measured::Frfs(frfs) => {
            let estimate = |response: &Response| Estimate {
                input_power: vec![1.0; response.hz.len()],
                response: response.clone(),
            };
            frfs.iter()
                .map(|(probe, response)| (probe.clone(), vec![estimate(response)]))
                .collect()
        }
    }
}

fn signed_sum(terms: impl IntoIterator<Item = (Vec<Complex64>, f64)>) -> Option<Vec<Complex64>> {
    let signed = terms
        .into_iter()
        .map(|(values, sign)| values.iter().map(|value| value * sign).collect::<Vec<_>>());
    signed.reduce(|sum, term| sum.iter().zip(term).map(|(a, b)| a + b).collect())
}

/// Says so when finished FRFs had to be moved to another grid.
fn grid_note(takes: &[Take], hz: &[f64]) -> Option<String> {
    let moved = |take: &&Take| matches!(&take.measured, Measured::Frfs(frfs) if frfs.iter().any(|(_, frf)| frf.hz != hz));
    let names: Vec<&str> = takes
        .iter()
        .filter(moved)
        .map(|take| take.name.as_str())
        .collect();
    (!names.is_empty()).then_some(format!(
        "The frequency grids differ: {} interpolated onto {} lines from {:.1} to {:.1} Hz.",
        names.join(", "),
        hz.len(),
        hz.first()?,
        hz.last()?
    ))
}
