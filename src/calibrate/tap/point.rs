//! The places where a grinder is hit and measured.

use std::fmt;
use std::str::FromStr;

use serde::Serialize;

/// A side of the contact and a direction: normal, along the infeed, or tangential to the wheel.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Point {
    #[default]
    Wheel,
    Roll,
    WheelTangential,
    RollTangential,
}

impl Point {
    pub const ALL: [Self; 4] = [
        Self::Wheel,
        Self::Roll,
        Self::WheelTangential,
        Self::RollTangential,
    ];

    pub fn is_tangential(self) -> bool {
        matches!(self, Self::WheelTangential | Self::RollTangential)
    }

    pub fn is_on_roll(self) -> bool {
        matches!(self, Self::Roll | Self::RollTangential)
    }

    /// The point that a channel's or file's name speaks of, such as `roll`, `acc_wheel_t` or `rn`.
    pub fn named_in(name: &str) -> Option<Self> {
        let name = name.to_lowercase();
        let has = |any: &[&str]| {
            name.split(|c: char| !c.is_alphabetic())
                .any(|word| any.contains(&word))
        };
        let tangential = has(&["t", "tan", "tangential", "wt", "rt"]);
        match (
            has(&["wheel", "wn", "wt"]),
            has(&["roll", "rn", "rt"]),
            tangential,
        ) {
            (true, false, false) => Some(Self::Wheel),
            (true, false, true) => Some(Self::WheelTangential),
            (false, true, false) => Some(Self::Roll),
            (false, true, true) => Some(Self::RollTangential),
            _ => None,
        }
    }
}

impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Wheel => "wheel",
            Self::Roll => "roll",
            Self::WheelTangential => "wheel, tangential",
            Self::RollTangential => "roll, tangential",
        })
    }
}

impl FromStr for Point {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        Self::named_in(name)
            .ok_or("the points are wheel, roll, wheel-tangential and roll-tangential")
    }
}

/// Where a response was measured.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Probe {
    At(Point),
    /// One of the monitor's own sensors, by its channel.
    Sensor(String),
}

impl fmt::Display for Probe {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::At(point) => point.fmt(f),
            Self::Sensor(channel) => f.pad(channel),
        }
    }
}
