//! The safety gate: the only code that can make a [`Command`]. A wheel that turns too fast bursts.

use serde::Serialize;

use super::{AlarmKind, Capabilities, Mode};
use crate::grinder::Profile;
use crate::grinder::profile::SpeedRange;

/// The most dressings that are asked for on one roll.
const MOST_DRESSINGS: u32 = 3;

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Order {
    /// A whole number of rpm, as the machine reports speeds.
    Speed(f64),
    ExtraPass,
    Dress,
}

/// An order that has passed the gate. Its fields are private, so that nothing else can make one.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Command {
    number: u32,
    t: f64,
    order: Order,
}

impl Command {
    /// Counts from 1 in each cycle.
    pub fn number(&self) -> u32 {
        self.number
    }

    pub fn t(&self) -> f64 {
        self.t
    }

    pub fn order(&self) -> Order {
        self.order
    }
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Refusal {
    #[error("the mode is Monitor")]
    Monitoring,
    #[error("the operator has not approved it")]
    NotApproved,
    #[error("no link can send it, so it must be done at the machine")]
    NoLink,
    #[error("the profile does not give the wheel's min_rpm, max_rpm and rated_rpm")]
    NoLimits,
    #[error("the alarm \"{}\" is active", .0.title())]
    Alarm(AlarmKind),
    #[error("there is no fresh, plausible signal")]
    NoSignal,
    #[error("the machine gives no permit")]
    NoPermit,
    #[error("{0:.0} rpm is outside the window, or too near the wheel's rating")]
    Outside(f64),
    #[error("this roll has had its {0}")]
    Spent(&'static str),
}

/// How things stand when a command is wanted.
pub(super) struct Conditions<'a> {
    pub t: f64,
    pub profile: &'a Profile,
    /// The operator's window.
    pub window: SpeedRange,
    pub mode: Mode,
    pub approved: bool,
    pub capabilities: Capabilities,
    pub permit: bool,
    /// The wheel's speed, if the newest reading is fresh and comes from sound sensors.
    pub trusted_rpm: Option<f64>,
    pub blocking: Option<AlarmKind>,
}

#[derive(Default)]
pub(super) struct Gate {
    issued: u32,
    changes: u32,
    passes: u32,
    dressings: u32,
}

impl Gate {
    pub fn changes(&self) -> u32 {
        self.changes
    }

    pub fn extra_passes(&self) -> u32 {
        self.passes
    }

    /// Admits an order, and counts it against the roll's allowance.
    pub fn admit(&mut self, order: Order, conditions: &Conditions) -> Result<Command, Refusal> {
        let order = check(order, conditions)?;
        let settings = &conditions.profile.control;
        let (count, most, what) = match order {
            Order::Speed(_) => (&mut self.changes, settings.max_changes, "speed changes"),
            Order::ExtraPass => (&mut self.passes, settings.max_extra_passes, "extra passes"),
            Order::Dress => (&mut self.dressings, MOST_DRESSINGS, "dressings"),
        };
        if *count >= most {
            return Err(Refusal::Spent(what));
        }
        *count += 1;
        Ok(self.issue(order, conditions.t))
    }

    /// Admits the next speed of a variation, whose start was counted as one change.
    pub fn admit_step(&mut self, rpm: f64, conditions: &Conditions) -> Result<Command, Refusal> {
        Ok(self.issue(check(Order::Speed(rpm), conditions)?, conditions.t))
    }

    fn issue(&mut self, order: Order, t: f64) -> Command {
        self.issued = self.issued.wrapping_add(1);
        Command {
            number: self.issued,
            t,
            order,
        }
    }
}

fn check(order: Order, conditions: &Conditions) -> Result<Order, Refusal> {
    let (capabilities, wheel) = (conditions.capabilities, &conditions.profile.wheel);
    let require = |holds: bool, refusal| if holds { Ok(()) } else { Err(refusal) };
    require(conditions.mode != Mode::Monitor, Refusal::Monitoring)?;
    require(
        conditions.mode == Mode::Auto || conditions.approved,
        Refusal::NotApproved,
    )?;
    let linked = match order {
        Order::Speed(_) => capabilities.speed,
        Order::ExtraPass => capabilities.passes,
        Order::Dress => capabilities.dress,
    };
    require(linked, Refusal::NoLink)?;
    require(
        !capabilities.real || wheel.require_limits().is_ok(),
        Refusal::NoLimits,
    )?;
    conditions
        .blocking
        .map_or(Ok(()), |kind| Err(Refusal::Alarm(kind)))?;
    let running_rpm = conditions.trusted_rpm.ok_or(Refusal::NoSignal)?;
    require(conditions.permit, Refusal::NoPermit)?;

    let Order::Speed(rpm) = order else {
        return Ok(order);
    };
    // The profile's window is checked afresh, so that no edit or import of the map can widen it.
    let rpm = rpm.round();
    require(
        conditions.window.contains(rpm) && wheel.window(running_rpm).contains(rpm),
        Refusal::Outside(rpm),
    )?;
    Ok(Order::Speed(rpm))
}
