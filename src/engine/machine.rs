//! Where the supervisor's commands go.

use std::time::Instant;

use super::link_thread::LinkThread;
use crate::control::{Command, Input};

pub(super) enum Machine {
    /// No link, or a replay, whose commands were sent when it was recorded.
    None,
    /// The commands that the twin collects at its next turn.
    Twin(Vec<Command>),
    Stdout,
    Network(LinkThread),
}

impl Machine {
    /// Returns the command if it can be reported as sent. A network link reports that itself, later.
    pub fn send(&mut self, command: Command) -> Option<Command> {
        match self {
            Self::None => None,
            Self::Twin(waiting) => {
                waiting.push(command);
                Some(command)
            }
            Self::Stdout => Some(command),
            Self::Network(link) => {
                link.send(command);
                None
            }
        }
    }

    pub fn withdraw(&self) {
        if let Self::Network(link) = self {
            link.withdraw();
        }
    }

    pub fn take_for_twin(&mut self) -> Vec<Command> {
        match self {
            Self::Twin(waiting) => std::mem::take(waiting),
            _ => Vec::new(),
        }
    }

    /// The machine has reported over the link.
    pub fn heard(&mut self, now: Instant) {
        if let Self::Network(link) = self {
            link.heard(now);
        }
    }

    /// Shows the machine that the engine lives, and returns a fault if the link does not.
    pub fn tick(&mut self, now: Instant) -> Option<Input> {
        match self {
            Self::Network(link) => link.tick(now),
            _ => None,
        }
    }

    /// Lets go of a real machine for good. The twin stays, for its next roll.
    pub fn close(&mut self) {
        match std::mem::replace(self, Self::None) {
            Self::Network(link) => link.close(),
            Self::Twin(_) => *self = Self::Twin(Vec::new()),
            Self::None | Self::Stdout => {}
        }
    }
}
