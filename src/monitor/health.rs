//! Whether a sensor's samples can be believed.

use super::SensorFault;

/// Beyond any accelerometer or converter, and small enough that its square stays finite.
const LARGEST: f32 = 1e12;
const LANES: usize = 8;

/// Judges one hop of samples. What is no number is set to zero, so that it cannot spread.
pub fn inspect(samples: &mut [f32], range: Option<f32>) -> Option<SensorFault> {
    if share(samples, |x| x.abs() <= LARGEST) < 1.0 {
        samples.fill(0.0);
        return Some(SensorFault::NotANumber);
    }
    let (low, high) = extremes(samples);
    if low == high {
        return Some(SensorFault::Dead);
    }
    let at_range = range.is_some_and(|range| high.max(-low) >= 0.995 * range);
    (at_range || piles_up(samples, low, high)).then_some(SensorFault::Clipped)
}

/// Clipping heaps samples on one extreme value, far more than lie just inside it. A coarse converter
/// repeats its extremes too, but then nothing lies just inside.
fn piles_up(samples: &[f32], low: f32, high: f32) -> bool {
    let (at_low, at_high) = (share(samples, |x| x == low), share(samples, |x| x == high));
    let heaped = |at: f32, rail: f32| {
        let inside = || share(samples, |x| (x - rail).abs() < 0.05 * (high - low)) - at;
        at >= 0.02 && (f32::MIN_POSITIVE..at / 2.0).contains(&inside())
    };
    let square_wave = at_low.min(at_high) > 0.35 && at_low + at_high < 0.999;
    square_wave || heaped(at_low, low) || heaped(at_high, high)
}

fn share(samples: &[f32], test: impl Fn(f32) -> bool) -> f32 {
    let count: u32 = samples.iter().map(|&x| u32::from(test(x))).sum();
    count as f32 / samples.len() as f32
}

fn extremes(samples: &[f32]) -> (f32, f32) {
    let (mut low, mut high) = ([f32::MAX; LANES], [f32::MIN; LANES]);
    let mut widen = |chunk: &[f32]| {
        for ((low, high), &x) in low.iter_mut().zip(&mut high).zip(chunk) {
            // Unlike `min` and `max`, these compile to one vector instruction each.
            *low = if x < *low { x } else { *low };
            *high = if x > *high { x } else { *high };
        }
    };
    let (chunks, rest) = samples.as_chunks::<LANES>();
    chunks.iter().for_each(|chunk| widen(chunk));
    widen(rest);
    (
        low.into_iter().fold(f32::MAX, f32::min),
        high.into_iter().fold(f32::MIN, f32::max),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    fn verdict(shape: impl Fn(f32) -> f32) -> Option<SensorFault> {
        inspect(
            &mut (0..2000)
                .map(|i| shape((0.0974 * i as f32).sin()))
                .collect::<Vec<_>>(),
            None,
        )
    }

    #[test]
    fn faults_are_told_apart() {
        assert_eq!(verdict(|x| x.clamp(-0.7, 0.7)), Some(SensorFault::Clipped));
        assert_eq!(verdict(|x| x.min(0.5)), Some(SensorFault::Clipped));
        assert_eq!(
            verdict(|x| (200.0 * x).clamp(-1.0, 1.0)),
            Some(SensorFault::Clipped)
        );
        assert_eq!(verdict(|_| 0.3), Some(SensorFault::Dead));
        assert_eq!(verdict(f32::sqrt), Some(SensorFault::NotANumber));
        assert_eq!(
            inspect(&mut [0.0, 1.0, -10.0], Some(10.0)),
            Some(SensorFault::Clipped)
        );
    }

    #[test]
    fn a_coarse_converter_is_not_clipping() {
        for steps in [1.0, 3.0, 8.0, 15.0, 100.0, 1e6] {
            assert_eq!(verdict(|x| (steps * x).round()), None, "{steps} steps");
        }
    }
}
