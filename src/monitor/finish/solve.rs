//! Least squares for a power curve: linear in its levels, and iterated in its times.

use nalgebra::{DMatrix, DVector};

use super::PowerCurve;

const MOST_ITERATIONS: usize = 25;

/// The best `idle + Σ levels · shapes`.
#[derive(Clone, Debug)]
pub(super) struct Levels {
    pub idle_w: f64,
    pub levels: Vec<f64>,
    pub residuals_w: Vec<f64>,
    /// The sum of the squared residuals.
    pub misfit: f64,
}

impl Levels {
    /// After `retract_s` the wheel has left the part, and only the idle power remains.
    pub fn fit(
        curve: &PowerCurve,
        mut shapes: Vec<Vec<f64>>,
        retract_s: Option<f64>,
    ) -> Option<Self> {
        let in_contact = retract_s.map_or(curve.len(), |time_s| curve.index_at(time_s));
        shapes
            .iter_mut()
            .for_each(|shape| shape.truncate(in_contact));
        shapes.push(vec![1.0; curve.len()]);
        let mut levels = solve(&shapes, curve.power_w(), 1e-12)?;
        let mut residuals_w = curve.power_w().to_vec();
        for (shape, level) in shapes.iter().zip(&levels) {
            residuals_w
                .iter_mut()
                .zip(shape)
                .for_each(|(residual, value)| *residual -= level * value);
        }
        let misfit = dot(&residuals_w, &residuals_w);
        let idle_w = levels.pop()?;
        misfit.is_finite().then_some(Self {
            idle_w,
            levels,
            residuals_w,
            misfit,
        })
    }

    /// Whether this fit, with one more feature than `simpler`, is better by more than noise, ripple
    /// or rounding would make it.
    pub fn improves_on(&self, simpler: &Self, curve: &PowerCurve) -> bool {
        let count = curve.len() as f64;
        let cutting = curve
            .power_w()
            .iter()
            .map(|power_w| (power_w - self.idle_w).powi(2));
        let negligible = 1e-5 * cutting.sum::<f64>();
        let share = (3.0 * count.ln() / count).clamp(0.05, 0.5);
        simpler.misfit - self.misfit > share * simpler.misfit + negligible
    }
}

/// Levenberg–Marquardt over `parameters`, which are times in seconds or logarithms. `fit` gives
/// `None` outside their bounds.
pub(super) fn minimise(
    mut parameters: Vec<f64>,
    fit: impl Fn(&[f64]) -> Option<Levels>,
) -> Option<(Vec<f64>, Levels)> {
    const NUDGE: f64 = 1e-4;
    let mut best = fit(&parameters)?;
    let mut damping = 1e-3;
    for _ in 0..MOST_ITERATIONS {
        let slope = |index: usize| {
            let nudged = |by: f64| {
                let mut moved = parameters.clone();
                moved[index] += by;
                let pairs = fit(&moved)?.residuals_w.into_iter().zip(&best.residuals_w);
                Some(pairs.map(|(after, before)| (before - after) / by).collect())
            };
            nudged(NUDGE).or_else(|| nudged(-NUDGE)).unwrap_or_default()
        };
        let slopes: Vec<Vec<f64>> = (0..parameters.len()).map(slope).collect();
        let better = (0..6).find_map(|_| {
            let change = solve(&slopes, &best.residuals_w, damping)?;
            let moved: Vec<f64> = parameters
                .iter()
                .zip(change)
                .map(|(value, by)| value + by)
                .collect();
            let trial = fit(&moved).filter(|trial| trial.misfit < best.misfit);
            damping *= if trial.is_some() { 0.2 } else { 8.0 };
            Some((moved, trial?))
        });
        let Some((moved, trial)) = better else { break };
        let settled = trial.misfit > 0.9995 * best.misfit;
        (parameters, best) = (moved, trial);
        if settled {
            break;
        }
    }
    Some((parameters, best))
}

/// The normal equations, with their diagonal raised by the share `damping`. A short column ends in zeros.
fn solve(columns: &[Vec<f64>], target: &[f64], damping: f64) -> Option<Vec<f64>> {
    let size = columns.len();
    // Cholesky reads only the lower triangle.
    let normal = DMatrix::from_fn(size, size, |row, column| match row.cmp(&column) {
        std::cmp::Ordering::Less => 0.0,
        std::cmp::Ordering::Equal => dot(&columns[row], &columns[row]) * (1.0 + damping) + 1e-9,
        std::cmp::Ordering::Greater => dot(&columns[row], &columns[column]),
    });
    let right = DVector::from_fn(size, |row, _| dot(&columns[row], target));
    Some(normal.cholesky()?.solve(&right).as_slice().to_vec())
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}
