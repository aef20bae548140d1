//! Gets what a calibration needs from files, from the live source and from the twin.

use std::path::Path;

use num_complex::Complex64;

use crate::calibrate::caliper::{CaliperError, Pace, Trace};
use crate::calibrate::column::Column;
use crate::calibrate::identify::{IdentifyError, PowerFit};
use crate::calibrate::response::{MIN_LINES, Response};
use crate::calibrate::tap::{Hookup, Motion, Point, Take, TapError, TapTest};
use crate::formats::{self, Dof, FrfRecord, Table};
use crate::signal::{Block, Layout};
use crate::twin::Machine;
use crate::twin::hammer::{Hammer, Spot};

#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// It names the file itself.
    #[error(transparent)]
    Open(formats::Error),
    #[error("{0}: {1}")]
    In(String, Cause),
}

#[derive(Debug, thiserror::Error)]
pub enum Cause {
    #[error(transparent)]
    Format(#[from] formats::Error),
    #[error(transparent)]
    Tap(#[from] TapError),
    #[error(transparent)]
    Identify(#[from] IdentifyError),
    #[error(transparent)]
    Caliper(#[from] CaliperError),
    #[error("an FRF needs at least {MIN_LINES} different frequencies above 0 Hz, in order")]
    Frequencies,
    #[error("samples were lost, or the source changed; hit again")]
    Interrupted,
}

fn named<T>(path: &Path, read: impl FnOnce() -> Result<T, Cause>) -> Result<T, Error> {
    read().map_err(|cause| match cause {
        Cause::Format(open @ formats::Error::Open { .. }) => Error::Open(open),
        cause => Error::In(path.display().to_string(), cause),
    })
}

/// What an FRF holds when its file does not say.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum FrfUnit {
    #[default]
    #[value(name = "m/N")]
    Metres,
    #[value(name = "mm/N")]
    Millimetres,
    #[value(name = "um/N")]
    Micrometres,
    #[value(name = "m/s/N")]
    Mobility,
    #[value(name = "m/s2/N")]
    Accelerance,
    #[value(name = "g/N")]
    Gravities,
}

impl FrfUnit {
    pub const ALL: [Self; 6] = [
        Self::Metres,
        Self::Millimetres,
        Self::Micrometres,
        Self::Mobility,
        Self::Accelerance,
        Self::Gravities,
    ];

    /// The label, the motion and the factor to SI.
    pub fn meaning(self) -> (&'static str, Motion, f64) {
        match self {
            Self::Metres => ("m/N", Motion::Displacement, 1.0),
            Self::Millimetres => ("mm/N", Motion::Displacement, 1e-3),
            Self::Micrometres => ("µm/N", Motion::Displacement, 1e-6),
            Self::Mobility => ("(m/s)/N", Motion::Velocity, 1.0),
            Self::Accelerance => ("(m/s²)/N", Motion::Acceleration, 1.0),
            Self::Gravities => (
                "g/N",
                Motion::Acceleration,
                crate::signal::unit::STANDARD_GRAVITY_M_S2,
            ),
        }
    }
}

/// How to read hits and FRFs.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct TapReader {
    pub hookup: Hookup,
    /// For a file with no time.
    pub rate_hz: Option<f64>,
    pub frf_unit: FrfUnit,
}

impl TapReader {
    /// Reads hits or FRFs, whichever the file holds.
    pub fn read(&self, path: &Path, hammer: Option<Point>) -> Result<Take, Error> {
        let name = path
            .file_name()
            .unwrap_or(path.as_os_str())
            .display()
            .to_string();
        named(path, || match formats::read_table(path) {
            Ok(table) if !self.holds_frfs(&table) => {
                let no_rate = || formats::Error::NoRate("the file has no even time column".into());
                let rate_hz = self.rate_hz.or(table.rate_hz).ok_or_else(no_rate)?;
                let mut take = Take::of_hits(
                    &name,
                    hammer,
                    table.signals().map(column).collect(),
                    rate_hz,
                    &self.hookup,
                )?;
                take.warnings
                    .extend(table.warnings.iter().map(ToString::to_string));
                Ok(take)
            }
            Ok(_) | Err(formats::Error::HoldsFrfs) => {
                let file = formats::read_frfs(path)?;
                let mut warnings: Vec<String> =
                    file.warnings.iter().map(ToString::to_string).collect();
                if file.frfs.iter().any(|frf| frf.response.is_none()) {
                    warnings.push(format!(
                        "The FRF has no unit and was taken as {}.",
                        self.frf_unit.meaning().0
                    ));
                }
                let mut records = file.frfs;
                // The first stands for the point that was hit, so a driving point goes there.
                records.sort_by_key(|frf| {
                    frf.response_dof.node != frf.reference_dof.node
                        || frf.response_dof.direction.unsigned_abs()
                            != frf.reference_dof.direction.unsigned_abs()
                });
                let frfs = records
                    .iter()
                    .map(|frf| Ok((frf.name.clone(), self.compliance(frf)?)))
                    .collect::<Result<_, Cause>>()?;
                let mut take = Take::of_frfs(&name, hammer, frfs, &self.hookup)?;
                take.warnings.extend(warnings);
                Ok(take)
            }
            Err(error) => Err(error.into()),
        })
    }

    /// With no header to tell, a first column in steps above 0.01 is frequency: as seconds, they
    /// would be too slow for any hammer.
    fn holds_frfs(&self, table: &Table) -> bool {
        let columns: Vec<Column> = table
            .columns
            .iter()
            .map(|c| Column::new(&c.name, &c.unit, Vec::new()))
            .collect();
        if table.named {
            return Column::find(
                &columns,
                &["frequency", "freq", "frequenz", "hz", "real", "re", "phase"],
                &[("Hz", 1.0), ("kHz", 1e3)],
            )
            .is_some();
        }
        let first = table
            .columns
            .first()
            .map_or(&[][..], |column| &column.values);
        let ordered = first.is_sorted() || first.iter().rev().is_sorted();
        let span = first
            .first()
            .zip(first.last())
            .map_or(0.0, |(first, last)| (last - first).abs());
        self.rate_hz.is_none() && columns.len() >= 3 && ordered && span > 0.01 * first.len() as f64
    }

    fn compliance(&self, frf: &FrfRecord) -> Result<Response, Cause> {
        let (_, motion, factor) = match frf.response {
            Some(formats::Response::Displacement) => FrfUnit::Metres,
            Some(formats::Response::Velocity) => FrfUnit::Mobility,
            Some(formats::Response::Acceleration) => FrfUnit::Accelerance,
            None => self.frf_unit,
        }
        .meaning();
        let value = |at: usize| {
            Some(motion.to_compliance(
                frf.values.get(at)? * factor,
                Complex64::new(0.0, std::f64::consts::TAU * frf.frequency_hz[at]),
            ))
        };
        let is_usable = |&at: &usize| {
            (1e-6..1e9).contains(&frf.frequency_hz[at])
                && value(at).is_some_and(|value| value.norm() < 1e30)
        };
        let mut rows: Vec<usize> = (0..frf.frequency_hz.len()).filter(is_usable).collect();
        if rows
            .first()
            .zip(rows.last())
            .is_some_and(|(first, last)| frf.frequency_hz[*first] > frf.frequency_hz[*last])
        {
            rows.reverse();
        }
        rows.dedup_by_key(|at| frf.frequency_hz[*at]);
        let hz: Vec<f64> = rows.iter().map(|&at| frf.frequency_hz[at]).collect();
        if hz.len() < MIN_LINES || !hz.is_sorted() {
            return Err(Cause::Frequencies);
        }
        let coherence = |all: &Vec<f64>| {
            rows.iter()
                .map(|&at| {
                    all.get(at)
                        .copied()
                        .filter(|c| c.is_finite())
                        .unwrap_or(0.0)
                })
                .collect()
        };
        Ok(Response {
            hz,
            values: rows.iter().filter_map(|&at| value(at)).collect(),
            coherence: frf.coherence.as_ref().map(coherence),
        })
    }
}

fn column(column: &formats::Column) -> Column {
    Column::new(&column.name, &column.unit, column.values.clone())
}

/// A file's columns, and its reader's warnings.
fn columns(path: &Path) -> Result<(Vec<Column>, Vec<String>), Cause> {
    let table = formats::read_table(path)?;
    Ok((
        table.columns.iter().map(column).collect(),
        table.warnings.iter().map(ToString::to_string).collect(),
    ))
}

pub fn read_power(path: &Path) -> Result<PowerFit, Error> {
    named(path, || {
        let (columns, warnings) = columns(path)?;
        let mut fit = PowerFit::from_columns(&columns)?;
        fit.warnings.extend(warnings);
        Ok(fit)
    })
}

pub fn read_trace(path: &Path, pace: Pace) -> Result<Trace, Error> {
    named(path, || {
        let (columns, warnings) = columns(path)?;
        let mut trace = Trace::from_columns(&columns, pace)?;
        trace.warnings.extend(warnings);
        Ok(trace)
    })
}

/// The relative compliance as a UFF file, with the normal as X and the tangent as Y.
pub fn to_uff(test: &TapTest) -> std::io::Result<Vec<u8>> {
    let dof = |tangential: bool| Dof {
        node: 1,
        direction: 1 + i8::from(tangential),
    };
    let record = |(name, row, column): (&str, bool, bool)| {
        let Response {
            hz,
            values,
            coherence,
        } = test.element(row, column)?;
        let response = Some(formats::Response::Displacement);
        Some(FrfRecord {
            name: name.into(),
            frequency_hz: hz,
            values,
            response,
            coherence,
            response_dof: dof(row),
            reference_dof: dof(column),
        })
    };
    let elements = [
        ("Relative normal", false, false),
        ("Relative cross", true, false),
        ("Relative tangential", true, true),
    ];
    let mut bytes = Vec::new();
    formats::write_uff(
        &mut bytes,
        &elements.into_iter().filter_map(record).collect::<Vec<_>>(),
    )?;
    Ok(bytes)
}

/// Hits on the simulated grinder, which has a sensor at every point.
pub fn simulate(
    machine: &Machine,
    point: Point,
    in_cut: bool,
    hookup: &Hookup,
) -> Result<Take, Error> {
    let spot = Spot {
        on_roll: point.is_on_roll(),
        tangential: point.is_tangential(),
    };
    // The cut shakes the machine too, which takes more hits to average away.
    let hits = if in_cut { 8 } else { 5 };
    let (layout, block) = Hammer { spot, hits, in_cut }.strike(machine);
    let hookup = Hookup {
        sensors: hookup.sensors.clone(),
        ..Hookup::default()
    };
    take_of("Simulated hits", point, &layout, &block, &hookup)
}

fn take_of(
    name: &str,
    point: Point,
    layout: &Layout,
    block: &Block,
    hookup: &Hookup,
) -> Result<Take, Error> {
    Take::of_hits(
        name,
        Some(point),
        Column::of_block(layout, block),
        layout.rate_hz,
        hookup,
    )
    .map_err(|cause| Error::In(name.into(), cause.into()))
}

/// Samples that are collected from a running source while the user hits.
#[derive(Debug, Clone)]
pub struct Capture {
    layout: Layout,
    samples: Vec<f32>,
    /// The number of the first scan that has not been taken yet.
    pub next_scan: u64,
}

impl Capture {
    const NAME: &str = "Live hits";
    /// 64 MB, which is over ten minutes of five channels at 4 kHz.
    const MOST_SAMPLES: usize = 16 << 20;

    pub fn new(layout: Layout, next_scan: u64) -> Self {
        Self {
            layout,
            samples: Vec::new(),
            next_scan,
        }
    }

    /// Adds the scans up to number `next_scan`, all of which must be there.
    pub fn push(&mut self, (block, next_scan): (Block, u64)) -> Result<(), Error> {
        if next_scan.checked_sub(self.next_scan) != Some(block.len() as u64)
            || block.width() != self.layout.channels.len()
        {
            return Err(Error::In(Self::NAME.into(), Cause::Interrupted));
        }
        self.samples.extend_from_slice(block.samples());
        self.next_scan = next_scan;
        Ok(())
    }

    pub fn duration_s(&self) -> f64 {
        (self.samples.len() / self.layout.channels.len().max(1)) as f64 / self.layout.rate_hz
    }

    pub fn is_full(&self) -> bool {
        self.samples.len() >= Self::MOST_SAMPLES
    }

    pub fn take(&self, point: Point, hookup: &Hookup) -> Result<Take, Error> {
        take_of(
            Self::NAME,
            point,
            &self.layout,
            &Block::new(self.layout.channels.len(), self.samples.clone()),
            hookup,
        )
    }
}
