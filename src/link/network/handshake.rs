//! The conversation with a PLC, the same over every protocol: requests, their numbers, and the heartbeat.
//!
//! A request stands only while it is wanted, so that a PLC can never come upon a stale one.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use super::transport::{Failure, Transport};
use crate::control::{MachineStatus, Order};
use crate::grinder::Profile;
use crate::grinder::profile::SpeedRange;
use crate::grinder::profile::link::Point;

/// How long a request for passes or dressing stands, which is many cycles of any PLC.
const PULSE: Duration = Duration::from_secs(2);
/// What a decimal scale loses in binary.
const ROUNDING_RPM: f64 = 1e-6;
/// Requests that a slow PLC may still acknowledge while the speed is being varied.
const REMEMBERED: usize = 32;

/// What the handshake takes from the profile.
#[derive(Clone, Copy, Debug)]
pub struct Rules {
    window: SpeedRange,
    override_of_rpm: Option<f64>,
    /// The supervisor withdraws a request sooner; this holds even when no signal arrives to give it the time.
    lifetime: Duration,
}

impl Rules {
    pub fn of(profile: &Profile) -> Self {
        Self {
            window: profile.wheel.window(0.0),
            override_of_rpm: profile.link.override_of_rpm,
            lifetime: Duration::try_from_secs_f64(profile.control.confirm_s).unwrap_or_default(),
        }
    }
}

/// One connection's worth of conversation. After any failure, start another.
pub struct Handshake {
    transport: Box<dyn Transport>,
    rules: Rules,
    /// The points that are not 0, and when each returns to it.
    standing: Vec<(Point, Instant)>,
    /// The last request number on the wire.
    number: f64,
    /// Numbers on the wire, with those of the commands that they stand for.
    sent: VecDeque<(f64, u32)>,
    engine_beat: Option<u16>,
    beat: f64,
}

impl Handshake {
    /// Checks that every point answers, and takes back whatever an earlier connection left standing.
    pub fn start(mut transport: Box<dyn Transport>, rules: Rules) -> Result<Self, Failure> {
        let (mut number, mut beat) = (0.0, 0.0);
        for point in Point::ALL {
            if transport.encoding(point).is_none() {
                continue;
            }
            let count = transport.read(point)?;
            match point {
                Point::Request | Point::ExtraPasses | Point::Dress => {
                    transport.write(point, 0.0)?
                }
                Point::RequestNumber => number = count,
                Point::Heartbeat => beat = count,
                _ => {}
            }
        }
        Ok(Self {
            transport,
            rules,
            standing: Vec::new(),
            number,
            sent: VecDeque::new(),
            engine_beat: None,
            beat,
        })
    }

    /// Reads the machine, and writes these orders, each with its command's number, if it permits them.
    pub fn exchange(
        &mut self,
        orders: &[(u32, Order)],
        now: Instant,
    ) -> Result<MachineStatus, Failure> {
        let status = self.poll(now)?;
        // The gate saw an older permit than the one just read.
        for &(number, order) in orders.iter().filter(|_| status.permit) {
            match order {
                Order::Speed(rpm) => self.request_speed(rpm, number, now)?,
                Order::ExtraPass => self.pulse(Point::ExtraPasses, now)?,
                Order::Dress => self.pulse(Point::Dress, now)?,
            }
        }
        Ok(status)
    }

    /// Reads the machine, and takes back every request that is out of time or has lost the permit.
    fn poll(&mut self, now: Instant) -> Result<MachineStatus, Failure> {
        let accepted = self.count(Point::AcceptedNumber)?;
        let status = MachineStatus {
            wheel_rpm: self.value(Point::WheelRpm)?,
            // Any other value is a wrong address more likely than a permission.
            permit: self.value(Point::Permit)? == Some(1.0),
            acknowledged: self
                .sent
                .iter()
                .find(|(wire, _)| Some(*wire) == accepted)
                .map(|&(_, command)| command),
            roll_rpm: self.value(Point::RollRpm)?,
            position_mm: self.value(Point::CarriageMm)?,
            in_cut: self.value(Point::InCut)?.map(|flag| flag != 0.0),
            wheel_diameter_mm: self
                .value(Point::WheelDiameterMm)?
                .filter(|&diameter| diameter > 0.0),
        };
        self.take_back(|_, until| !status.permit || now >= until)?;
        // A spindle that turns backwards reports a negative speed.
        Ok(MachineStatus {
            wheel_rpm: status.wheel_rpm.map(f64::abs),
            roll_rpm: status.roll_rpm.map(f64::abs),
            ..status
        })
    }

    /// Advances the machine's heartbeat if the engine's has advanced, so that it stops when either does.
    pub fn beat(&mut self, engine_beat: u16) -> Result<(), Failure> {
        let moved = self
            .engine_beat
            .replace(engine_beat)
            .is_some_and(|last| last != engine_beat);
        let Some(encoding) = self.transport.encoding(Point::Heartbeat).filter(|_| moved) else {
            return Ok(());
        };
        self.beat = after(self.beat, 0.0, encoding.last_count());
        self.transport.write(Point::Heartbeat, self.beat)
    }

    /// Writes the speed, and then a new number for the PLC to act on.
    fn request_speed(&mut self, rpm: f64, command: u32, now: Instant) -> Result<(), Failure> {
        let count = self.request_count(rpm)?;
        self.raise(Point::Request, count, now + self.rules.lifetime)?;
        let Some(encoding) = self.transport.encoding(Point::RequestNumber) else {
            return Ok(());
        };
        self.number = after(self.number, 1.0, encoding.last_count());
        if self.count(Point::AcceptedNumber)? == Some(self.number) {
            self.number = after(self.number, 1.0, encoding.last_count());
        }
        self.sent.truncate(REMEMBERED);
        self.sent.push_front((self.number, command));
        self.transport.write(Point::RequestNumber, self.number)
    }

    /// Raises the request for passes or dressing for a moment; the PLC acts on the rising edge.
    fn pulse(&mut self, point: Point, now: Instant) -> Result<(), Failure> {
        let count = self
            .transport
            .encoding(point)
            .and_then(|encoding| encoding.count(1.0, |value| value != 0.0));
        let count = count.ok_or_else(|| {
            Failure::Refused(format!(
                "{} cannot hold 1: check its type and scale",
                point.key()
            ))
        })?;
        self.raise(point, count, now + PULSE)
    }

    pub fn withdraw_speed(&mut self) -> Result<(), Failure> {
        self.take_back(|point, _| point == Point::Request)
    }

    pub fn withdraw_all(&mut self) -> Result<(), Failure> {
        self.take_back(|_, _| true)
    }

    /// The count for a speed that the gate has passed. It is rounded down, unless that would leave the window.
    fn request_count(&mut self, rpm: f64) -> Result<f64, Failure> {
        let rpm_per_unit = match self.rules.override_of_rpm {
            Some(fixed) => self.value(Point::ProgrammedRpm)?.map_or(fixed, f64::abs) / 100.0,
            None => 1.0,
        };
        let window = self.rules.window;
        let lowest = window.min_rpm.min(rpm) - ROUNDING_RPM;
        let up_to = |highest: f64| {
            let allowed = |value: f64| {
                value > 0.0 && (lowest..=highest + ROUNDING_RPM).contains(&(value * rpm_per_unit))
            };
            self.transport
                .encoding(Point::Request)?
                .count(rpm / rpm_per_unit, allowed)
        };
        up_to(rpm).or_else(|| up_to(window.max_rpm)).ok_or_else(|| {
            Failure::Refused(format!("{rpm:.0} rpm cannot be written as a request: check the request's type and scale, and the programmed speed"))
        })
    }

    fn raise(&mut self, point: Point, count: f64, until: Instant) -> Result<(), Failure> {
        self.standing.retain(|&(other, _)| other != point);
        self.standing.push((point, until));
        self.transport.write(point, count)
    }

    fn take_back(&mut self, is_due: impl Fn(Point, Instant) -> bool) -> Result<(), Failure> {
        let mut due = self
            .standing
            .extract_if(.., |&mut (point, until)| is_due(point, until));
        due.try_for_each(|(point, _)| self.transport.write(point, 0.0))
    }

    fn count(&mut self, point: Point) -> Result<Option<f64>, Failure> {
        self.transport
            .encoding(point)
            .map(|_| self.transport.read(point))
            .transpose()
    }

    fn value(&mut self, point: Point) -> Result<Option<f64>, Failure> {
        let scaled = self
            .count(point)?
            .zip(self.transport.encoding(point))
            .map(|(count, encoding)| count * encoding.scale);
        Ok(scaled.filter(|value| value.is_finite()))
    }
}

/// The next value of a counter that runs from `first` to `last`, whatever it holds now.
fn after(count: f64, first: f64, last: f64) -> f64 {
    if (first..last).contains(&count) {
        count.floor() + 1.0
    } else {
        first
    }
}
