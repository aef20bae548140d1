//! The messages of a recording and the topics that carry them.

use serde::{Deserialize, Serialize};

use super::frame::Frame;
use crate::control::{Event, Mode, State, Suggestion};
use crate::formats::recording::{Error, Lane, Message, Topic, Writer};
use crate::grinder::Stage;
use crate::monitor::Reading;

/// Every input but the samples, which the container keeps in the same lane and in order with these.
pub(super) const INPUTS: Topic = Topic {
    name: "inputs",
    lane: Lane::Stream,
};
pub(super) const HEADER: Topic = overview("header");
const READINGS: &str = "readings";
const SPECTRA: &str = "spectra";
const STATES: &str = "states";
const EVENTS: &str = "events";
const SUGGESTIONS: &str = "suggestions";
const SURFACE: &str = "surface";
const ROLL_ID: &str = "roll_id";

const fn overview(name: &'static str) -> Topic {
    Topic {
        name,
        lane: Lane::Overview,
    }
}

pub(super) fn topics() -> Vec<Topic> {
    let digest = [
        READINGS,
        SPECTRA,
        STATES,
        EVENTS,
        SUGGESTIONS,
        SURFACE,
        ROLL_ID,
    ]
    .map(overview);
    [INPUTS, HEADER].into_iter().chain(digest).collect()
}

/// Where the controller stands from `t` until the next of these.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Standing {
    pub t: f64,
    pub state: State,
    pub mode: Mode,
    pub stage: Stage,
    /// Those commanded so far.
    pub speed_changes: u32,
    /// What has been prescribed and not yet done.
    pub prescriptions: Vec<String>,
}

/// The estimated waviness that is left on the roll at `t`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Surface {
    pub t: f64,
    /// In equal cells from one end of the roll to the other; `None` where the wheel has not been seen.
    pub waviness_um: Vec<Option<f32>>,
}

/// One item of a cycle's digest.
#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
pub(super) enum Entry {
    Reading(Reading),
    Frame(Frame),
    Standing(Standing),
    Event(Event),
    Suggestion(Suggestion),
    Surface(Surface),
    RollId(String),
}

impl Entry {
    pub fn write(&self, writer: &mut Writer) -> Result<(), Error> {
        let topic = match self {
            Self::Reading(_) => READINGS,
            Self::Frame(_) => SPECTRA,
            Self::Standing(_) => STATES,
            Self::Event(_) => EVENTS,
            Self::Suggestion(_) => SUGGESTIONS,
            Self::Surface(_) => SURFACE,
            Self::RollId(_) => ROLL_ID,
        };
        writer.json(overview(topic), self)
    }

    /// `None` for a topic that is no part of the digest.
    pub fn read(message: &Message) -> Option<Result<Self, Error>> {
        Some(match message.topic() {
            READINGS => message.json().map(Self::Reading),
            SPECTRA => message.json().map(Self::Frame),
            STATES => message.json().map(Self::Standing),
            EVENTS => message.json().map(Self::Event),
            SUGGESTIONS => message.json().map(Self::Suggestion),
            SURFACE => message.json().map(Self::Surface),
            ROLL_ID => message.json().map(Self::RollId),
            _ => return None,
        })
    }
}
