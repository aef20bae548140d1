//! Runs the recursive shape observer on the live signal, to draw the wheel's outline.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::lines::Lines;
use super::shape::ShapeObserver;
use super::spectra::sum;
use super::tracker::Window;
use super::waviness::Waviness;
use super::wiring::Wiring;

/// The wheel's angle is only inferred, so the observer must forget before that angle has drifted.
const MEMORY_REVOLUTIONS: usize = 12;

#[derive(Default)]
pub struct Outline {
    /// With the sensor that it follows and its highest order.
    observer: Option<(ShapeObserver, usize, usize)>,
    angle_rad: f64,
}

impl Outline {
    /// Takes the window's `fresh` newest samples, and returns the lobes by order, in µm.
    pub fn follow(
        &mut self,
        window: &Window,
        fresh: usize,
        wiring: &Wiring,
        lines: &Lines,
        waviness: &Waviness,
    ) -> Vec<Complex64> {
        let gain = |index: usize, hz: f64| {
            wiring.sensors[index]
                .transmissibility
                .as_ref()
                .map_or(Complex64::ONE, |gain| gain.at(hz))
        };
        let strength = |index: usize| gain(index, 4.0 * lines.rotation_hz).norm();
        let Some(&(sensor, samples)) = window
            .sensors
            .iter()
            .max_by(|a, b| strength(a.0).total_cmp(&strength(b.0)))
        else {
            return Vec::new();
        };
        let visible = |(order, line): &(usize, &super::lines::Line)| {
            waviness.to_lobes[*order] != Complex64::ZERO && line.clearance() >= super::lines::CLEAR
        };
        let needed = lines
            .lobes()
            .filter(visible)
            .last()
            .map_or(2, |(order, _)| order);

        // Each order costs time, so the observer spans little more than those that show.
        let fits = |(_, followed, top): &(ShapeObserver, usize, usize)| {
            *followed == sensor && (needed..=2 * needed + 4).contains(top)
        };
        let kept = self.observer.take().filter(fits);
        let fresh = if kept.is_some() { fresh } else { samples.len() };
        let (observer, _, top) = self.observer.insert(kept.unwrap_or_else(|| {
            let memory =
                MEMORY_REVOLUTIONS * window.samples_per_revolution / stride(window, needed + 1);
            (
                ShapeObserver::new(2..=needed + 1, memory as f64),
                sensor,
                needed + 1,
            )
        }));

        let offset = sum(samples) / samples.len() as f64;
        let step_rad = TAU * lines.speed_ratio / window.samples_per_revolution as f64;
        let stride = stride(window, *top);
        let fresh = &samples[samples.len().saturating_sub(fresh)..];
        for (&sample, index) in fresh.iter().zip(0_u32..).step_by(stride) {
            observer.update(
                self.angle_rad + step_rad * f64::from(index),
                f64::from(sample) - offset,
            );
        }
        self.angle_rad = (self.angle_rad + step_rad * fresh.len() as f64) % TAU;

        let lobe = |(order, to_lobes): (usize, &Complex64)| {
            let hz = lines.harmonics[order].hz;
            let displacement_um =
                observer.coefficient(order) * -1e6 / (gain(sensor, hz) * (TAU * hz).powi(2));
            Some(displacement_um * to_lobes)
                .filter(|lobe| lobe.is_finite())
                .unwrap_or_default()
        };
        waviness
            .to_lobes
            .iter()
            .enumerate()
            .take(*top + 1)
            .map(lobe)
            .collect()
    }
}

/// Every other sample will do, as long as nothing in the window's band folds onto the orders up to `top`.
fn stride(window: &Window, top: usize) -> usize {
    let spare = window.top_order + top + 2 < window.samples_per_revolution / 2;
    if spare { 2 } else { 1 }
}
