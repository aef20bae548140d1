//! Settings that are being tried on a panel, and are not yet in force.

use std::ops::RangeInclusive;

use egui::{Button, Ui, vec2};

use crate::ui::theme::TOUCH;
use crate::ui::widgets;

/// When edits come into force.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keep {
    AtOnce,
    /// When they are saved, so that a stray touch changes no advice.
    OnRequest,
    /// They belong to another machine than the one in use.
    Never,
}

/// The settings in force, and what they were edited into.
#[derive(Default)]
pub struct Draft<T>(Option<(T, T)>);

impl<T: Clone + PartialEq> Draft<T> {
    /// What to show. Edits lapse when the settings under them change.
    pub fn over(&mut self, in_force: &T) -> T {
        self.0.take_if(|(base, _)| base != in_force);
        self.0
            .as_ref()
            .map_or(in_force, |(_, edited)| edited)
            .clone()
    }

    /// Remembers this frame's edits. Returns them if they are to come into force now.
    pub fn settle(
        &mut self,
        in_force: &T,
        edited: T,
        keep: Keep,
        answer: Option<Answer>,
    ) -> Option<T> {
        let changed = (edited != *in_force && answer != Some(Answer::Discard)).then_some(edited);
        self.0 = changed
            .clone()
            .filter(|_| keep != Keep::AtOnce)
            .map(|edited| (in_force.clone(), edited));
        changed.filter(|_| keep == Keep::AtOnce || answer == Some(Answer::Save))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    Save,
    Discard,
}

/// The buttons under settings that have been edited.
pub fn ask(ui: &mut Ui, keep: Keep) -> Option<Answer> {
    let note = match keep {
        Keep::AtOnce => return None,
        Keep::OnRequest => "Saving begins a new cycle.",
        Keep::Never => "Tried on this file only: its profile is not the one in use.",
    };
    let row = ui.horizontal(|ui| {
        let save =
            keep == Keep::OnRequest && widgets::primary_button(ui, "Save to the profile").clicked();
        let discard = widgets::button(ui, "Discard").clicked();
        save.then_some(Answer::Save)
            .or(discard.then_some(Answer::Discard))
    });
    widgets::caption(ui, note);
    row.inner
}

/// A number that may be unset, and is then a button that sets it to `first`.
pub fn optional(
    ui: &mut Ui,
    label: &str,
    value: &mut Option<f64>,
    first: f64,
    range: RangeInclusive<f64>,
    unit: &str,
) {
    if let Some(value) = value {
        widgets::number(ui, label, value, range, unit);
        return;
    }
    widgets::row(ui, label, |ui, _| {
        let button = Button::new("Not set").min_size(vec2(130.0, TOUCH));
        if ui
            .add(button)
            .accessible_name(format!("Set {label}"))
            .clicked()
        {
            *value = Some(first.max(*range.start()).min(*range.end()));
        }
    });
}
