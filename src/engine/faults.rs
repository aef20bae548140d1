//! The faults outside the supervisor that hold right now.

use crate::control::{AlarmKind, Input};

/// Keeps repeats away from the supervisor and the recording, and lets a new cycle inherit what is
/// still wrong.
#[derive(Debug, Default)]
pub(super) struct Faults(Vec<(AlarmKind, String)>);

impl Faults {
    /// Notes `input`, and says whether it is news. What is no fault always is.
    pub fn is_news(&mut self, input: &Input) -> bool {
        match input {
            Input::Fault { kind, text } => {
                let new = !self.holds(*kind);
                self.0.extend(new.then(|| (*kind, text.clone())));
                new
            }
            Input::Cleared(kind) => {
                let held = self.holds(*kind);
                self.forget(*kind);
                held
            }
            _ => true,
        }
    }

    pub fn holds(&self, kind: AlarmKind) -> bool {
        self.0.iter().any(|(other, _)| *other == kind)
    }

    pub fn forget(&mut self, kind: AlarmKind) {
        self.0.retain(|(other, _)| *other != kind);
    }

    /// Forgets them all, and returns the inputs that raise them again.
    pub fn take(&mut self) -> Vec<Input> {
        self.0
            .drain(..)
            .map(|(kind, text)| Input::Fault { kind, text })
            .collect()
    }
}
