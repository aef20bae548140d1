//! Readings to decisions: the state machine, the stability map, the safety gate and the alarms.
//!
//! [`Supervisor`] joins them. It has no thread, clock or socket: it is given [`Input`]s and returns
//! [`Output`]s, so a live run, its replay and the trainer decide identically.

mod alarm;
pub mod damping;
mod gate;
mod map;
mod message;
mod prescription;
pub mod productivity;
mod status;
mod strip;
mod supervisor;
mod variation;
mod wording;

pub use alarm::{Alarm, AlarmKind, Priority};
pub use gate::{Command, Order};
pub use map::{
    Bin, Evidence, Maintenance, MapEdit, MapError, MapView, Preference, Record, StabilityMap,
};
pub use message::{
    Capabilities, Event, EventKind, Input, MachineStatus, Mode, Output, Request, Setup, Suggestion,
};
pub use prescription::{Prescribed, Prescription};
pub use status::{Speeds, State, Status};
pub use strip::Strip;
pub use supervisor::Supervisor;
