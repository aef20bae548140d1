//! What the controller asks for besides a wheel speed.

use serde::{Deserialize, Serialize};

use super::Order;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Prescription {
    ExtraPass,
    Dress,
    /// Advice only: it is never commanded.
    SlowerRoll,
    Caliper,
    TapTest,
}

impl Prescription {
    pub fn label(self) -> &'static str {
        match self {
            Self::ExtraPass => "Extra pass",
            Self::Dress => "Dress the wheel",
            Self::SlowerRoll => "Slow the roll",
            Self::Caliper => "Caliper check",
            Self::TapTest => "Tap test",
        }
    }

    /// The order that carries it out, if a machine can.
    pub(super) fn order(self) -> Option<Order> {
        match self {
            Self::ExtraPass => Some(Order::ExtraPass),
            Self::Dress => Some(Order::Dress),
            Self::SlowerRoll | Self::Caliper | Self::TapTest => None,
        }
    }
}

/// A prescription that is open.
#[derive(Clone, Debug, PartialEq)]
pub struct Prescribed {
    pub prescription: Prescription,
    /// What to do, and why.
    pub text: String,
    /// The link can ask the machine for it.
    pub sendable: bool,
}
