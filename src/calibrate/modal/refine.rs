//! Fits a sum of modes to a compliance by Levenberg–Marquardt.

use std::f64::consts::TAU;

use nalgebra::{DMatrix, DVector};
use num_complex::Complex64;

use super::peaks::{Line, Peak};

/// One mode while it is being fitted.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Pole {
    pub hz: f64,
    pub damping_ratio: f64,
    /// The static compliance, 1/k.
    pub compliance_m_n: f64,
}

impl Pole {
    pub fn peak_m_n(&self) -> f64 {
        self.compliance_m_n / (2.0 * self.damping_ratio)
    }

    /// The response for a unit static compliance; `s_hz` is the Laplace variable over 2π.
    pub fn shape(&self, s_hz: Complex64) -> Complex64 {
        let r = s_hz / self.hz;
        (r * r + 2.0 * self.damping_ratio * r + 1.0).inv()
    }
}

impl From<Peak> for Pole {
    fn from(peak: Peak) -> Self {
        let damping_ratio = peak.width.clamp(0.002, 0.2);
        Self {
            hz: peak.hz,
            damping_ratio,
            compliance_m_n: 2.0 * damping_ratio * peak.height_m_n,
        }
    }
}

/// Modes, with two terms that stand in for those outside the band.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Curve {
    pub poles: Vec<Pole>,
    /// The modes above the band act as a spring.
    spring_m_n: f64,
    /// Those below it act as a mass: this over the square of `s_hz`.
    mass_m_hz2_n: f64,
    /// What an exponential window added to every decay rate.
    decay_per_s: f64,
}

impl Curve {
    pub fn new(poles: Vec<Pole>, decay_per_s: f64) -> Self {
        Self {
            poles,
            decay_per_s,
            ..Self::default()
        }
    }

    pub fn s_hz(&self, hz: f64) -> Complex64 {
        Complex64::new(self.decay_per_s / TAU, hz)
    }

    pub fn at(&self, hz: f64) -> Complex64 {
        let s_hz = self.s_hz(hz);
        let modes: Complex64 = self
            .poles
            .iter()
            .map(|pole| pole.compliance_m_n * pole.shape(s_hz))
            .sum();
        modes + self.spring_m_n + self.mass_m_hz2_n / (s_hz * s_hz)
    }

    /// The sum of squared errors, each in units of its line's noise.
    pub fn cost(&self, lines: &[Line]) -> f64 {
        lines
            .iter()
            .map(|line| ((line.value - self.at(line.hz)) / line.noise).norm_sqr())
            .sum()
    }

    pub fn refined(mut self, lines: &[Line]) -> Self {
        let mut cost = self.cost(lines);
        let mut caution = 1e-2;
        for _ in 0..40 {
            let (normal, gradient) = self.normal_equations(lines);
            let better = (0..8).find_map(|_| {
                caution *= 4.0;
                let trial = self.stepped(&solve(&normal, &gradient, caution)?);
                let trial_cost = trial.cost(lines);
                (trial_cost < cost).then_some((trial, trial_cost))
            });
            let Some((trial, trial_cost)) = better else {
                break;
            };
            let settled = trial_cost > 0.9999 * cost;
            (self, cost, caution) = (trial, trial_cost, caution / 20.0);
            if settled {
                break;
            }
        }
        self
    }

    /// The unknowns are the logarithms of each pole's three numbers, which keeps them positive,
    /// and then the spring and the mass.
    fn normal_equations(&self, lines: &[Line]) -> (Vec<Vec<f64>>, Vec<f64>) {
        let size = 3 * self.poles.len() + 2;
        let (mut normal, mut gradient) = (vec![vec![0.0; size]; size], vec![0.0; size]);
        let mut slopes = Vec::with_capacity(size);
        for line in lines {
            let s_hz = self.s_hz(line.hz);
            slopes.clear();
            for pole in &self.poles {
                let (r, shape) = (s_hz / pole.hz, pole.shape(s_hz));
                let value = pole.compliance_m_n * shape;
                let by_damping = -2.0 * pole.damping_ratio * r * shape * value;
                slopes.extend([2.0 * r * r * shape * value - by_damping, by_damping, value]);
            }
            slopes.extend([Complex64::ONE, (s_hz * s_hz).inv()]);
            let (error, weight) = (line.value - self.at(line.hz), line.noise.powi(-2));
            for (row, a) in slopes.iter().enumerate() {
                gradient[row] += weight * (a.re * error.re + a.im * error.im);
                for (sum, b) in normal[row].iter_mut().zip(&slopes[..=row]) {
                    *sum += weight * (a.re * b.re + a.im * b.im);
                }
            }
        }
        (normal, gradient)
    }

    fn stepped(&self, step: &[f64]) -> Self {
        let mut next = self.clone();
        for (pole, step) in next.poles.iter_mut().zip(step.chunks_exact(3)) {
            // Short steps keep each mode at its own peak.
            let reach = pole.damping_ratio.max(0.01);
            pole.hz *= step[0].clamp(-reach, reach).exp();
            pole.damping_ratio = (pole.damping_ratio * step[1].clamp(-0.7, 0.7).exp()).min(0.5);
            pole.compliance_m_n *= step[2].clamp(-1.0, 1.0).exp();
        }
        if let [.., spring, mass] = step {
            next.spring_m_n += spring;
            next.mass_m_hz2_n += mass;
        }
        next
    }
}

/// Solves the damped normal equations, given by their lower triangle, scaled to a unit diagonal.
fn solve(normal: &[Vec<f64>], gradient: &[f64], caution: f64) -> Option<Vec<f64>> {
    let size = gradient.len();
    let scale: Vec<f64> = (0..size)
        .map(|at| normal[at][at].sqrt().max(f64::MIN_POSITIVE))
        .collect();
    let matrix = DMatrix::from_fn(size, size, |row, column| {
        if row == column {
            1.0 + caution
        } else {
            normal[row.max(column)][row.min(column)] / scale[row] / scale[column]
        }
    });
    let step = matrix
        .cholesky()?
        .solve(&DVector::from_fn(size, |row, _| gradient[row] / scale[row]));
    let step: Vec<f64> = step
        .iter()
        .zip(&scale)
        .map(|(step, scale)| step / scale)
        .collect();
    step.iter().all(|value| value.is_finite()).then_some(step)
}
