//! The map's prior: the model's stability chart, allowing for the model being wrong.
//!
//! A model's commonest error is in its frequencies. So the chart is drawn for many scalings of them, and
//! averaged with the belief in each. That favours the middle of a pocket over its edge; and chatter where
//! the model expected none shifts the belief to the scalings that explain it.

use super::bell;
use crate::grinder::Model;

/// The frequencies are scaled by e^(k·`STEP`), for k up to `STEPS` either way.
const STEP: f64 = 0.01;
const STEPS: i32 = 28;
/// A tap test is expected to be this near the truth.
const EXPECTED_ERROR: f64 = 0.02;
/// The model's stiffness and force are uncertain too, so a load somewhat under 1 may chatter.
const LOAD_ERROR: f64 = 0.15;
/// The belief in a scaling that is far off, against that in none.
const FAR_OFF: f64 = 0.03;
/// The likelihood of chatter where a scaling expects none.
const UNEXPLAINED: f64 = 0.002;

#[derive(Debug, PartialEq)]
pub struct Chart {
    model: Model,
    /// For each scaling, each speed's margin.
    margins: Vec<Vec<f64>>,
}

impl Chart {
    pub fn new(model: Model, speeds_rpm: &[f64]) -> Self {
        let at_scale = |scale| {
            let load = |rpm| {
                model
                    .lobe_counts(rpm / scale)
                    .map(|lobes| load(&model, lobes, rpm, scale))
                    .fold(0.0, f64::max)
            };
            speeds_rpm.iter().map(|&rpm| margin(load(rpm))).collect()
        };
        Self {
            margins: scalings().map(at_scale).collect(),
            model,
        }
    }

    /// Whether the model, as it is, expects chatter.
    pub fn expects_chatter(&self, rpm: f64) -> bool {
        self.model.load(rpm) > 1.0
    }

    /// Each speed's score from −1 to 1, given the chatter that was seen, as pairs of rpm and Hz.
    pub fn scores(&self, chatter: &[(f64, f64)]) -> Vec<f64> {
        let belief = |scale: f64| {
            let likelihood = |&(rpm, hz): &(f64, f64)| {
                let load = load(&self.model, (hz * 60.0 / rpm).round() as usize, rpm, scale);
                bell(load.clamp(0.01, 1.0).ln() / LOAD_ERROR).max(UNEXPLAINED)
            };
            bell(scale.ln() / EXPECTED_ERROR).max(FAR_OFF)
                * chatter.iter().map(likelihood).product::<f64>()
        };
        let beliefs: Vec<f64> = scalings().map(belief).collect();
        let total: f64 = beliefs.iter().sum();
        let mut scores = vec![0.0; self.margins.first().map_or(0, Vec::len)];
        for (margins, belief) in self.margins.iter().zip(beliefs) {
            scores
                .iter_mut()
                .zip(margins)
                .for_each(|(score, margin)| *score += margin * belief / total);
        }
        scores
    }
}

fn scalings() -> impl Iterator<Item = f64> {
    (-STEPS..=STEPS).map(|step| (f64::from(step) * STEP).exp())
}

/// The width of cut over the limiting width, were the structure's frequencies `scale` times the model's.
fn load(model: &Model, lobes: usize, rpm: f64, scale: f64) -> f64 {
    -model.loop_gain(lobes as f64 * rpm / 60.0 / scale, rpm).re
}

/// From 1, where no width would chatter, through 0 at the limit, to −1: chatter is bad however slow.
fn margin(load: f64) -> f64 {
    ((1.0 - load) / (2.0 * LOAD_ERROR)).tanh()
}
