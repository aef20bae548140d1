//! Power curves, tables of measured Ra, and records of force and acceleration, read whole.

use std::path::Path;

use crate::calibrate::finish::Measurement;
use crate::control::productivity::probe::{self, ProbeError, bare};
use crate::formats::{self, Column, Table};
use crate::grinder::profile::{FinishSettings, MarginSettings};
use crate::monitor::finish::{Part, PowerCurve};
use crate::signal::Channel;

#[derive(Debug, thiserror::Error)]
pub enum TableError {
    #[error(transparent)]
    Format(#[from] formats::Error),
    #[error(transparent)]
    Channel(#[from] ProbeError),
    #[error("the file has no column of rising times. Name one `time_s`")]
    NoTime,
    #[error("there is no column `ra_um` among: {0}")]
    NoRa(String),
    #[error("the column `{name}` is in {unit}, which is not a unit of {what}")]
    Unit {
        name: String,
        unit: String,
        what: &'static str,
    },
    #[error("row {row}: `{name}` is {value}, and must be {expected}")]
    Value {
        row: usize,
        name: String,
        value: f64,
        expected: &'static str,
    },
    #[error(
        "spark-out times need the time constant and the last infeed rate. Fit a power curve with the table, or give the time constant and a column `infeed_um_s` of plain numbers"
    )]
    NoLag,
}

/// What a file holds, and what the user should know about how it was read.
pub struct Loaded<T> {
    pub content: T,
    pub warnings: Vec<String>,
}

/// Force in N and acceleration in m/s².
pub struct CutRecord {
    pub samples: Vec<[f32; 2]>,
    pub rate_hz: f64,
}

/// The columns beside the time. Without a header, they are taken to be the `usual` ones in order.
fn signals<'a>(table: &'a Table, usual: &[&str]) -> Loaded<(Vec<Channel>, Vec<&'a [f64]>)> {
    let mut warnings: Vec<String> = table.warnings.iter().map(ToString::to_string).collect();
    let mut channels: Vec<Channel> = table
        .signals()
        .map(|column| Channel::new(&column.name, &column.unit))
        .collect();
    if !table.named && channels.len() <= usual.len() {
        channels = usual[..channels.len()]
            .iter()
            .map(|&name| Channel::new(name, ""))
            .collect();
        warnings.push(format!(
            "the file has no header, so its columns are taken as time_s, {}",
            usual[..channels.len()].join(", ")
        ));
    }
    let values = table.signals().map(|column| &column.values[..]).collect();
    Loaded {
        content: (channels, values),
        warnings,
    }
}

pub fn read_power_curve(
    path: &Path,
    settings: &FinishSettings,
) -> Result<Loaded<PowerCurve>, TableError> {
    let table = formats::read_table(path)?;
    let Loaded {
        content: (channels, values),
        mut warnings,
    } = signals(&table, &["power_w", "infeed_um_s"]);
    let (power, infeed) = probe::power_and_infeed(&channels, settings)?;
    let times_s = &table.columns[table.time.ok_or(TableError::NoTime)?].values;
    let mut curve = PowerCurve::default();
    for (row, &time_s) in times_s.iter().enumerate() {
        let read = |probe: probe::Probe| probe.factor * values[probe.index][row];
        curve.push(time_s, read(power), infeed.map(read));
    }
    if curve.len() < times_s.len() {
        let left_out = times_s.len() - curve.len();
        warnings.push(format!(
            "rows with a missing value, or a time that does not advance, are left out ({left_out} in all)"
        ));
    }
    Ok(Loaded {
        content: curve,
        warnings,
    })
}

pub fn read_cut(path: &Path, settings: &MarginSettings) -> Result<Loaded<CutRecord>, TableError> {
    let table = formats::read_table(path)?;
    let Loaded {
        content: (channels, values),
        warnings,
    } = signals(&table, &["force_n", "acceleration_m_s2"]);
    let [force, acceleration] = probe::force_and_acceleration(&channels, settings)?;
    let pair = |(force_n, acceleration_m_s2): (&f64, &f64)| {
        [
            (force.factor * force_n) as f32,
            (acceleration.factor * acceleration_m_s2) as f32,
        ]
    };
    let samples = values[force.index]
        .iter()
        .zip(values[acceleration.index])
        .map(pair)
        .collect();
    let rate_hz = table.rate_hz.ok_or(TableError::NoTime)?;
    Ok(Loaded {
        content: CutRecord { samples, rate_hz },
        warnings,
    })
}

/// How the measured parts were ground, where their table does not say.
#[derive(Clone, Copy, Debug, Default)]
pub struct Grinding {
    pub time_constant_s: Option<f64>,
    pub infeed_um_s: Option<f64>,
    /// With none, the spark-out was complete.
    pub spark_out_s: Option<f64>,
}

impl Grinding {
    /// As `part` was ground.
    pub fn of(part: &Part) -> Self {
        Self {
            time_constant_s: Some(part.cycle.time_constant_s()),
            infeed_um_s: part.final_infeed_um_s,
            spark_out_s: part.spark_out_s,
        }
    }
}

pub fn read_roughness(
    path: &Path,
    usual: Grinding,
) -> Result<Loaded<Vec<Measurement>>, TableError> {
    let table = formats::read_table(path)?;
    let starting = |words: &[&str]| {
        table.columns.iter().find(|column| {
            words
                .iter()
                .any(|word| bare(&column.name).starts_with(word))
        })
    };
    let channels: Vec<Channel> = table
        .columns
        .iter()
        .map(|column| Channel::new(&column.name, &column.unit))
        .collect();
    let ra = table
        .column("ra")
        .or_else(|| starting(&["raum", "rauin", "roughness"]));
    let ra = ra.ok_or_else(|| {
        TableError::NoRa(
            channels
                .iter()
                .map(|channel| channel.name.as_str())
                .collect::<Vec<_>>()
                .join(", "),
        )
    })?;
    let ra_factor = factor(
        ra,
        "roughness",
        &[("um", 1.0), ("micron", 1.0), ("nm", 1e-3), ("uin", 0.0254)],
    )?;
    let part = table
        .column("k")
        .or_else(|| starting(&["part", "cycle", "piece"]));
    let spark_out = starting(&["spark", "dwell"]);
    let spark_out_factor = spark_out.map_or(Ok(1.0), |column| {
        factor(column, "time", &[("s", 1.0), ("sec", 1.0), ("ms", 1e-3)])
    })?;
    let infeed = probe::infeed(&channels, &FinishSettings::default())?;

    let mut warnings: Vec<String> = table.warnings.iter().map(ToString::to_string).collect();
    if part.is_none() {
        warnings.push(
            "there is no column `part`, so every row is taken as the first part after dressing"
                .into(),
        );
    }
    let mut rows = Vec::new();
    for row in 0..ra.values.len() {
        let cell = |column: &Column, expected, valid: fn(f64) -> bool| match column.values[row] {
            value if value.is_nan() || valid(value) => Ok(value),
            value => Err(TableError::Value {
                row: row + 1,
                name: column.name.clone(),
                value,
                expected,
            }),
        };
        let positive = |column| {
            cell(column, "above zero", |value| {
                value > 0.0 && value.is_finite()
            })
        };
        let ra_um = ra_factor * positive(ra)?;
        let number = part.map_or(Ok(1.0), |column| {
            cell(column, "a whole number of parts", |value| {
                value >= 0.0 && value.fract() == 0.0
            })
        })?;
        let spark_out_s = spark_out
            .map(|column| cell(column, "zero or more", |value| value >= 0.0))
            .transpose()?;
        let infeed_um_s = infeed
            .map(|probe| positive(&table.columns[probe.index]).map(|rate| probe.factor * rate))
            .transpose()?;

        let lag = infeed_um_s.or(usual.infeed_um_s).zip(usual.time_constant_s);
        let last_feed_um_s = match (
            spark_out_s
                .map(|time| spark_out_factor * time)
                .or(usual.spark_out_s),
            lag,
        ) {
            (Some(time_s), Some((infeed_um_s, tau_s))) => infeed_um_s * (-time_s / tau_s).exp(),
            (Some(_), None) if spark_out.is_some() => return Err(TableError::NoLag),
            _ => 0.0,
        };
        if (ra_um + number + last_feed_um_s).is_finite() {
            rows.push(Measurement {
                part: number as u32,
                last_feed_um_s,
                ra_um,
            });
        }
    }
    Ok(Loaded {
        content: rows,
        warnings,
    })
}

/// A column with no unit is in the first of `units`.
fn factor(column: &Column, what: &'static str, units: &[(&str, f64)]) -> Result<f64, TableError> {
    let unit = bare(&column.unit);
    let found = units
        .iter()
        .find(|(name, _)| unit.is_empty() || *name == unit);
    found
        .map(|&(_, factor)| factor)
        .ok_or_else(|| TableError::Unit {
            name: column.name.clone(),
            unit: column.unit.clone(),
            what,
        })
}
