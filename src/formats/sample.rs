//! How binary files store a sample, and how it is scaled to a physical value.

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    /// An integer of this many bytes, from 1 to 8.
    Signed(u8),
    Unsigned(u8),
    F32,
    F64,
    /// LabVIEW's seconds since 1904, in fixed point with 64 bits on either side.
    Timestamp,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Encoding {
    pub kind: Kind,
    pub big_endian: bool,
}

impl Encoding {
    pub fn size(self) -> u64 {
        match self.kind {
            Kind::Signed(size) | Kind::Unsigned(size) => size.into(),
            Kind::F32 => 4,
            Kind::F64 => 8,
            Kind::Timestamp => 16,
        }
    }

    /// The sample at the start of `bytes`, or NaN if they are too few.
    pub fn decode(self, bytes: &[u8]) -> f64 {
        /// From 1904 to 2020: counting from a recent date keeps an `f64` finer than a microsecond.
        const RECENT_S: f64 = 3_660_681_600.0;
        let Some(bytes) = bytes.get(..self.size() as usize) else {
            return f64::NAN;
        };
        let bits = |bytes| unsigned(bytes, self.big_endian);
        match self.kind {
            Kind::Unsigned(_) => bits(bytes) as f64,
            Kind::Signed(size) => {
                let spare = 64 - 8 * u32::from(size);
                ((bits(bytes) << spare) as i64 >> spare) as f64
            }
            Kind::F32 => f32::from_bits(bits(bytes) as u32).into(),
            Kind::F64 => f64::from_bits(bits(bytes)),
            Kind::Timestamp => {
                let (first, second) = bytes.split_at(8);
                let (seconds, fraction) = if self.big_endian {
                    (first, second)
                } else {
                    (second, first)
                };
                (bits(seconds) as i64 as f64 - RECENT_S) + bits(fraction) as f64 / 2_f64.powi(64)
            }
        }
    }
}

/// The unsigned integer that up to eight `bytes` spell.
pub(super) fn unsigned(bytes: &[u8], big_endian: bool) -> u64 {
    let append = |value: u64, byte: &u8| value << 8 | u64::from(*byte);
    if big_endian {
        bytes.iter().fold(0, append)
    } else {
        bytes.iter().rev().fold(0, append)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Scale {
    /// Coefficients from the constant up.
    Polynomial(Vec<f64>),
    /// Pairs of input and output, by rising input. Beyond its ends the output stays the same.
    Table(Vec<(f64, f64)>),
}

impl Scale {
    pub fn linear(slope: f64, intercept: f64) -> Self {
        Self::Polynomial(vec![intercept, slope])
    }

    pub fn apply(&self, x: f64) -> f64 {
        match self {
            Self::Polynomial(coefficients) => coefficients
                .iter()
                .rfold(0.0, |sum, coefficient| sum * x + coefficient),
            Self::Table(points) => {
                let (below, above) = points.split_at(points.partition_point(|point| point.0 <= x));
                match (below.last(), above.first()) {
                    (Some((x0, y0)), Some((x1, y1))) => y0 + (y1 - y0) * (x - x0) / (x1 - x0),
                    (Some(end), None) | (None, Some(end)) if !x.is_nan() => end.1,
                    _ => f64::NAN,
                }
            }
        }
    }
}
