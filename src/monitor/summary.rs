//! A whole file's readings in a few figures, in constant memory.

use std::collections::BTreeMap;

use super::spectra::{LOWEST_ORDER, harmonic_bins};
use super::{Detail, Diagnosis, Reading};

/// ChatInd is counted in this many classes, to find its median.
const CLASSES: f64 = 1000.0;
/// The most cells in the average spectrum.
const MOST_CELLS: usize = 1 << 20;

#[derive(Clone, Debug, Default)]
pub struct Summary {
    /// The first reading that found wheel chatter.
    pub first_chatter: Option<Reading>,
    pub peak_roll_um: Option<f64>,
    spectral: Spectral,
}

#[derive(Clone, Debug, Default)]
struct Spectral {
    /// Windows of full length have begun, and the shorter ones before them are dropped.
    settled: bool,
    chat_ind: BTreeMap<u32, u64>,
    /// The power off the harmonics, in cells of `cell_hz`.
    asynchronous: Vec<f64>,
    cell_hz: f64,
    band_power: f64,
}

impl Summary {
    pub fn add(&mut self, reading: &Reading, detail: &Detail) {
        if reading.diagnosis == Diagnosis::WheelChatter {
            self.first_chatter.get_or_insert(*reading);
        }
        if detail.settled {
            self.peak_roll_um = self
                .peak_roll_um
                .into_iter()
                .chain(reading.roll_waviness_um)
                .reduce(f64::max);
        }
        let (Some(rotation_hz), Some(chat_ind)) = (reading.rotation_hz, reading.chat_ind) else {
            return;
        };
        if !self.spectral.settled {
            self.spectral = Spectral {
                settled: detail.settled,
                cell_hz: detail.spectrum.step_hz,
                ..Spectral::default()
            };
        } else if !detail.settled {
            return;
        }
        *self
            .spectral
            .chat_ind
            .entry((chat_ind * CLASSES).round() as u32)
            .or_default() += 1;
        self.spectral.add(detail, rotation_hz);
    }

    pub fn chat_ind_median(&self) -> Option<f64> {
        let classes = &self.spectral.chat_ind;
        let mut below = classes.values().sum::<u64>() / 2;
        let passed = |(_, count): &(&u32, &u64)| {
            below
                .checked_sub(**count)
                .map(|rest| below = rest)
                .is_none()
        };
        classes
            .iter()
            .find(passed)
            .map(|(class, _)| f64::from(*class) / CLASSES)
    }

    /// The strongest line of acceleration off the wheel's harmonics.
    pub fn asynchronous_hz(&self) -> Option<f64> {
        let total = |cells: &[f64]| cells.iter().sum::<f64>();
        let lines = self.spectral.asynchronous.windows(3).zip(1_u32..);
        let (cells, centre) = lines
            .max_by(|a, b| total(a.0).total_cmp(&total(b.0)))
            .filter(|(cells, _)| total(cells) > 0.0)?;
        Some((f64::from(centre) + (cells[2] - cells[0]) / total(cells)) * self.spectral.cell_hz)
    }

    /// The share of the band's acceleration power that lies off the harmonics.
    pub fn asynchronous_share(&self) -> Option<f64> {
        let Spectral {
            asynchronous,
            band_power,
            ..
        } = &self.spectral;
        (*band_power > 0.0).then(|| asynchronous.iter().sum::<f64>() / band_power)
    }
}

impl Spectral {
    fn add(&mut self, detail: &Detail, rotation_hz: f64) {
        let (step_hz, amplitudes) = (detail.spectrum.step_hz, &detail.spectrum.amplitudes);
        let cells_per_bin = step_hz / self.cell_hz;
        let cells = ((amplitudes.len() as f64 * cells_per_bin) as usize + 2).min(MOST_CELLS);
        self.asynchronous
            .resize(cells.max(self.asynchronous.len()), 0.0);

        let (mut order, mut harmonic) = (1.0, 0..0);
        for (bin, amplitude) in amplitudes
            .iter()
            .enumerate()
            .skip((LOWEST_ORDER * rotation_hz / step_hz).ceil() as usize)
        {
            while bin >= harmonic.end {
                order += 1.0;
                harmonic = harmonic_bins(order * rotation_hz, rotation_hz, step_hz);
            }
            let power = f64::from(*amplitude).powi(2);
            self.band_power += power;
            if bin < harmonic.start
                && let Some(cell) = self
                    .asynchronous
                    .get_mut((bin as f64 * cells_per_bin + 0.5) as usize)
            {
                *cell += power;
            }
        }
    }
}
