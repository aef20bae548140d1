//! Columns of a user's table, recognised by their names and units.

use crate::signal::{Block, Layout};

/// Units that a quantity may come in, with their factors to the first.
pub type Units = [(&'static str, f64)];

#[derive(Debug, Clone, PartialEq)]
pub struct Column {
    pub name: String,
    /// As the file states it apart from the name; often empty.
    pub unit: String,
    pub values: Vec<f64>,
}

#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[error("column \"{column}\" is in \"{unit}\"; convert it to one of: {known}")]
pub struct UnknownUnit {
    column: String,
    unit: String,
    known: String,
}

/// Lower case, with the many spellings of a unit's signs reduced to one.
fn plain(text: &str) -> String {
    let signs = text
        .trim()
        .to_lowercase()
        .replace(['µ', 'μ'], "u")
        .replace('²', "2")
        .replace('³', "3");
    signs
        .replace('°', "deg")
        .replace('^', "")
        .replace("microns", "um")
        .replace("micron", "um")
        .replace("degrees", "deg")
}

impl Column {
    pub fn new(name: impl Into<String>, unit: impl Into<String>, values: Vec<f64>) -> Self {
        Self {
            name: name.into(),
            unit: unit.into(),
            values,
        }
    }

    pub fn of_block(layout: &Layout, block: &Block) -> Vec<Self> {
        let channels = layout.channels.iter().enumerate();
        channels
            .map(|(at, channel)| {
                Self::new(
                    &channel.name,
                    &channel.unit,
                    block.channel(at).map(f64::from).collect(),
                )
            })
            .collect()
    }

    /// The first column that has one of `words` in its name, or else one of `units`.
    pub fn find<'a>(columns: &'a [Self], words: &[&str], units: &Units) -> Option<&'a Self> {
        let by_name = columns.iter().find(|column| column.is_named(words));
        by_name.or_else(|| columns.iter().find(|column| column.factor(units).is_some()))
    }

    /// The names of `columns`, for a message.
    pub fn names(columns: &[Self]) -> String {
        columns
            .iter()
            .map(|column| format!("\"{}\"", column.name))
            .collect::<Vec<_>>()
            .join(", ")
    }

    /// From the least of its numbers to the greatest; negative with none.
    pub fn span(&self) -> f64 {
        let values = || self.values.iter().copied();
        values().fold(f64::MIN, f64::max) - values().fold(f64::MAX, f64::min)
    }

    pub fn is_named(&self, words: &[&str]) -> bool {
        let label = self.name.split(['(', '[']).next().unwrap_or_default();
        plain(label)
            .split(|c: char| !c.is_alphabetic())
            .any(|word| words.contains(&word))
    }

    /// The unit that is stated apart, or in brackets after the name.
    fn stated_unit(&self) -> Option<String> {
        let bracketed = || {
            self.name
                .trim_end()
                .strip_suffix([')', ']'])?
                .rsplit(['(', '['])
                .next()
        };
        let unit = if self.unit.is_empty() {
            bracketed()?
        } else {
            &self.unit
        };
        Some(plain(unit).replace(' ', "")).filter(|unit| !unit.is_empty())
    }

    /// The factor to the first of `units`, from the stated unit or a suffix such as `_mm3_s`.
    pub fn factor(&self, units: &Units) -> Option<f64> {
        let stated = self.stated_unit();
        let name = plain(&self.name).replace(['/', ' '], "_");
        let fits = |unit: &str| match &stated {
            Some(stated) => *stated == plain(unit),
            None => name.ends_with(&format!("_{}", plain(unit).replace('/', "_"))),
        };
        units
            .iter()
            .find(|(unit, _)| fits(unit))
            .map(|(_, factor)| *factor)
    }

    /// The factor to the first of `units`, which is assumed, with a warning, when none is given.
    pub fn scale(&self, units: &Units, warnings: &mut Vec<String>) -> Result<f64, UnknownUnit> {
        let known: Vec<&str> = units.iter().map(|(unit, _)| *unit).collect();
        match (self.factor(units), self.stated_unit()) {
            (Some(factor), _) => Ok(factor),
            (None, Some(unit)) => Err(UnknownUnit {
                column: self.name.clone(),
                unit,
                known: known.join(", "),
            }),
            (None, None) => {
                warnings.push(format!(
                    "Column \"{}\" has no unit and was taken as {}.",
                    self.name,
                    known.first().unwrap_or(&"")
                ));
                Ok(1.0)
            }
        }
    }

    /// The values times their [scale](Self::scale).
    pub fn converted(
        &self,
        units: &Units,
        warnings: &mut Vec<String>,
    ) -> Result<Vec<f64>, UnknownUnit> {
        let factor = self.scale(units, warnings)?;
        Ok(self.values.iter().map(|value| value * factor).collect())
    }
}
