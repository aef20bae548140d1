//! What a reader noticed and worked around.

use std::fmt;

/// The kind of a [`Warning`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Concern {
    /// The file ends before its data does.
    CutOff,
    /// A column, channel or record is not among the channels.
    LeftOut,
    /// A value is absent or unreadable, and became NaN.
    MissingValue,
    /// A line among the data is no row of data.
    SkippedLine,
    TimeJump,
    /// Time runs backwards or stands still, or one time is out of place.
    TimeOrder,
    UnevenTime,
    /// The file leaves something open or contradicts itself, and the reader chose.
    Assumed,
}

/// Something that the user should know about a file that could be read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    pub concern: Concern,
    text: String,
    /// How many later warnings of this concern were only counted.
    more: u64,
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.more {
            0 => f.write_str(&self.text),
            more => write!(f, "{} (and {more} more like it)", self.text),
        }
    }
}

/// Collects warnings in bounded memory, however bad the file.
#[derive(Clone, Debug, Default)]
pub(super) struct Warnings(Vec<Warning>);

impl Warnings {
    const SPELLED_OUT: usize = 5;

    pub fn add(&mut self, concern: Concern, text: impl FnOnce() -> String) {
        let mut alike = self
            .0
            .iter_mut()
            .filter(|warning| warning.concern == concern);
        match alike.nth(Self::SPELLED_OUT - 1) {
            Some(last) => last.more += 1,
            None => self.0.push(Warning {
                concern,
                text: text(),
                more: 0,
            }),
        }
    }

    pub fn as_slice(&self) -> &[Warning] {
        &self.0
    }

    pub fn into_vec(self) -> Vec<Warning> {
        self.0
    }
}

/// A piece of a file in quotes, short and harmless enough for a terminal.
pub(super) fn quoted(text: &str) -> String {
    const LONGEST: usize = 40;
    let shown: String = text
        .chars()
        .take(LONGEST)
        .map(|c| if c.is_control() { '·' } else { c })
        .collect();
    let ellipsis = if text.chars().nth(LONGEST).is_some() {
        "…"
    } else {
        ""
    };
    format!("\"{shown}{ellipsis}\"")
}

/// A number to six significant digits, without trailing zeros.
pub fn brief(value: f64) -> String {
    let rounded: f64 = format!("{value:.5e}").parse().unwrap_or(value);
    if rounded == 0.0 || (1e-4..1e10).contains(&rounded.abs()) {
        rounded.to_string()
    } else {
        format!("{rounded:e}")
    }
}
