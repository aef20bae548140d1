//! Turns the rows of a stream into a layout, blocks and gaps.

use super::StreamEvent;
use crate::formats::label::Label;
use crate::formats::reader::samples;
use crate::formats::sheet::is_sample_rate;
use crate::formats::time::{Axis, Clock, Tick, could_be_time};
use crate::formats::{Error, Piece};
use crate::signal::Layout;

/// The time is looked at when the number of rows is a power of two in this range, so that the
/// rate depends on the rows alone and never on how they arrive.
const FEWEST_ROWS: usize = 32;
const MOST_ROWS: usize = 1 << 16;
const MOST_VALUES: usize = 1 << 20;
/// Rows enough to tell a time column with no name from a slow signal.
const ROWS_TO_RECOGNISE: usize = 256;
/// Rows after which a time that stands still is given up on.
const ROWS_TO_GIVE_UP: usize = 4096;
const SHORTEST_SPAN_S: f64 = 0.2;
const LONGEST_SPAN_S: f64 = 1.0;
const PRECISE_ENOUGH: f64 = 1e-4;

pub struct Pace {
    pub labels: Vec<Label>,
    fallback_rate_hz: Option<f64>,
    /// Rows that have not been passed on, one after another.
    pub rows: Vec<f64>,
    /// Where in `rows` lines were lost, and how many.
    losses: Vec<(usize, u64)>,
    running: Option<Running>,
    /// Rows whose time was out of place.
    pub strays: u64,
}

struct Running {
    columns: Vec<(usize, f64)>,
    /// The column that orders the rows, and its clock.
    clock: Option<(usize, Clock)>,
    own_rate: bool,
    /// Scans lost since the last one passed on; `None` if the signal is unbroken.
    gap: Option<u64>,
    started: bool,
}

impl Pace {
    pub fn new(labels: Vec<Label>, fallback_rate_hz: Option<f64>) -> Self {
        Self {
            labels,
            fallback_rate_hz,
            rows: Vec::new(),
            losses: Vec::new(),
            running: None,
            strays: 0,
        }
    }

    pub fn has_clock(&self) -> bool {
        self.running
            .as_ref()
            .is_some_and(|running| running.own_rate)
    }

    pub fn is_running(&self) -> bool {
        self.running.is_some()
    }

    /// Notes a break after the latest row. Where rows carry a time, that knows better.
    pub fn lose(&mut self, scans: u64) {
        match self.losses.last_mut() {
            Some((at, lost)) if *at == self.rows.len() => *lost += scans,
            _ => self.losses.push((self.rows.len(), scans)),
        }
    }

    /// Announces the layout if the rows so far settle it, or if there will be no more.
    pub fn try_start(&mut self, end: bool, events: &mut Vec<StreamEvent>) -> Result<(), Error> {
        let (width, count) = (self.labels.len(), self.rows.len() / self.labels.len());
        let last_chance = end || count >= MOST_ROWS || self.rows.len() >= MOST_VALUES;
        let timed = could_be_time(&self.labels);
        let due = !timed || last_chance || (count >= FEWEST_ROWS && count.is_power_of_two());
        if self.running.is_some() || count == 0 || !due {
            return Ok(());
        }
        let axis = Axis::find(&self.labels, &self.rows);
        if timed && !last_chance && !self.is_settled(axis.as_ref(), count) {
            return Ok(());
        }
        let fallback = self
            .fallback_rate_hz
            .filter(|&rate_hz| is_sample_rate(rate_hz));
        // Whole milliseconds under the bare name "time" would give a rate of 1 Hz or less.
        let own = axis.as_ref().and_then(|axis| {
            axis.rate_hz()
                .filter(|&rate_hz| !axis.unit_assumed || rate_hz > 10.0)
        });
        let rate_hz = own.or(fallback).ok_or_else(|| {
            Error::NoStreamRate(match &axis {
                Some(axis) if axis.rate_hz().is_some() => {
                    format!("\"{}\" has no unit", self.labels[axis.column].name)
                }
                axis => Axis::why_no_rate(axis.as_ref(), &self.labels),
            })
        })?;
        let columns = Axis::signal_columns(axis.as_ref(), width);
        if columns.is_empty() {
            return Err(Error::NoStreamSignal);
        }
        let start_s = axis
            .as_ref()
            .filter(|_| own.is_some())
            .and_then(|axis| axis.start_s(self.rows[axis.column]));
        let channels = columns
            .iter()
            .map(|&column| self.labels[column].channel())
            .collect();
        events.push(StreamEvent::Layout(Layout {
            channels,
            rate_hz,
            start_s: start_s.unwrap_or(0.0),
        }));
        let columns = columns.into_iter().map(|column| (column, 1.0)).collect();
        let clock = axis.and_then(|axis| Some((axis.column, Clock::new(axis.cadence?))));
        self.running = Some(Running {
            columns,
            clock,
            own_rate: own.is_some(),
            gap: None,
            started: false,
        });
        Ok(())
    }

    fn is_settled(&self, axis: Option<&Axis>, count: usize) -> bool {
        let Some(axis) = axis else {
            return count >= ROWS_TO_RECOGNISE;
        };
        let Some(cadence) = &axis.cadence else {
            return count >= ROWS_TO_GIVE_UP;
        };
        match axis
            .seconds_per_unit
            .map(|unit_s| count as f64 * cadence.step * unit_s)
        {
            _ if axis.unit_assumed && count < ROWS_TO_RECOGNISE => false,
            Some(span_s) => {
                span_s >= LONGEST_SPAN_S
                    || (span_s >= SHORTEST_SPAN_S && cadence.uncertainty <= PRECISE_ENOUGH)
            }
            None => true,
        }
    }

    /// Passes on the rows. One whose time is unexpected waits for the next, unless this is the `end`.
    pub fn flush(&mut self, end: bool, events: &mut Vec<StreamEvent>) {
        let Some(running) = &mut self.running else {
            return;
        };
        let (width, rows) = (self.labels.len(), &self.rows);
        let (mut from, mut done) = (0, rows.len());
        if let Some((column, mut clock)) = running.clock.take() {
            for at in (0..rows.len()).step_by(width) {
                let (time, after) = (rows[at + column], rows.get(at + width + column).copied());
                if after.is_none() && !end && !clock.expects(time) {
                    done = at;
                    break;
                }
                let (lost, resume) = match clock.tick(time, || after) {
                    Tick::Next => continue,
                    Tick::Jump { missing_scans } => (missing_scans, at),
                    Tick::Back => (0, at),
                    Tick::Stray => (1, at + width),
                };
                self.strays += u64::from(resume > at);
                running.pass(&rows[from..at], width, Some(lost), events);
                from = resume;
            }
            running.clock = Some((column, clock));
        } else {
            for &(at, lost) in &self.losses {
                running.pass(&rows[from..at], width, Some(lost), events);
                from = at;
            }
        }
        running.pass(&rows[from..done], width, None, events);
        self.rows.drain(..done);
        self.losses.clear();
    }
}

impl Running {
    /// Passes on `rows`, after which `lost` scans are missing. Losses in succession make one gap.
    fn pass(
        &mut self,
        rows: &[f64],
        width: usize,
        lost: Option<u64>,
        events: &mut Vec<StreamEvent>,
    ) {
        if let Some(block) = samples(rows, width, &self.columns) {
            let gap = self
                .gap
                .take()
                .filter(|_| self.started)
                .map(|missing_scans| Piece::Gap { missing_scans });
            events.extend(gap.into_iter().chain([block]).map(StreamEvent::Piece));
            self.started = true;
        }
        if let Some(lost) = lost {
            *self.gap.get_or_insert(0) += lost;
        }
    }
}
