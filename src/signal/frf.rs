//! A frequency response given as a table.

use num_complex::Complex64;
use serde::{Deserialize, Serialize};

/// Complex values at rising frequencies. A compliance is in m/N.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Frf {
    pub frequency_hz: Vec<f64>,
    pub real: Vec<f64>,
    pub imaginary: Vec<f64>,
}

impl FromIterator<(f64, Complex64)> for Frf {
    fn from_iter<I: IntoIterator<Item = (f64, Complex64)>>(points: I) -> Self {
        let mut frf = Self::default();
        for (hz, value) in points {
            frf.frequency_hz.push(hz);
            frf.real.push(value.re);
            frf.imaginary.push(value.im);
        }
        frf
    }
}

impl Frf {
    pub fn points(&self) -> impl Iterator<Item = (f64, Complex64)> + '_ {
        (0..).map_while(|index| self.point(index))
    }

    fn point(&self, index: usize) -> Option<(f64, Complex64)> {
        let value = Complex64::new(*self.real.get(index)?, *self.imaginary.get(index)?);
        Some((*self.frequency_hz.get(index)?, value))
    }

    /// The value at `hz` by linear interpolation, or `None` outside the table.
    pub fn at(&self, hz: f64) -> Option<Complex64> {
        let above = self.frequency_hz.partition_point(|&f| f < hz);
        let (high_hz, high) = self.point(above)?;
        if high_hz == hz {
            return Some(high);
        }
        let (low_hz, low) = self.point(above.checked_sub(1)?)?;
        Some(low + (high - low) * ((hz - low_hz) / (high_hz - low_hz)))
    }

    /// What makes the table unusable, if anything.
    pub fn defect(&self) -> Option<&'static str> {
        let count = self.frequency_hz.len();
        let mut values = self
            .frequency_hz
            .iter()
            .chain(&self.real)
            .chain(&self.imaginary);
        if self.real.len() != count || self.imaginary.len() != count {
            Some("frequency_hz, real and imaginary must be equally long")
        } else if count < 2 {
            Some("it needs at least two frequencies")
        } else if !values.all(|value| value.is_finite()) {
            Some("every value must be a finite number")
        } else if !self.frequency_hz.is_sorted_by(|a, b| a < b) {
            Some("its frequencies must rise")
        } else {
            None
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn interpolates_inside_the_table_only() {
        let points = [
            (10.0, Complex64::new(1.0, 0.0)),
            (20.0, Complex64::new(3.0, -2.0)),
        ];
        let frf: Frf = points.into_iter().collect();
        assert_eq!(frf.at(10.0), Some(points[0].1));
        assert_eq!(frf.at(15.0), Some(Complex64::new(2.0, -1.0)));
        assert_eq!(
            (frf.at(9.9), frf.at(20.1), frf.at(f64::NAN)),
            (None, None, None)
        );
    }
}
