//! Step 5: the checks, the names, and saving.

use std::path::PathBuf;

use egui::{Rect, Ui};

use super::checks::Verdict;
use super::draft::Draft;
use super::{Step, form, link};
use crate::ui::theme::{GAP, TOUCH, Tone};
use crate::ui::widgets::{
    FileKind, caption, columns, notice, pane, primary_button, save_button, scroll, title,
};
use crate::ui::{Action, Context};

pub const PROFILE: FileKind = ("Profile", &["json"]);
const NAMES: &str = "Each grinder and set-up learns a stability map of its own. Name another set-up when the kind of roll or \
                     the grade of wheel changes.";
const RECORDING: &str = "A recording holds every sample and decision of one roll, for Review. With neither limit, none is ever deleted.";

/// Returns a step that the user wants to go back to.
pub fn show(
    ui: &mut Ui,
    rect: Rect,
    draft: &mut Draft,
    checks: &[(Step, Verdict)],
    cx: &Context,
) -> Option<Step> {
    let [left, right] = columns(rect, [440.0, 1.0]);
    pane(ui, left, "Name", NAMES, |ui| {
        scroll(ui, "names", |ui| names(ui, draft, cx))
    });
    pane(ui, right, "Checks", "", |ui| {
        scroll(ui, "checks", |ui| {
            let mut wanted = None;
            for (step, (tone, text)) in checks {
                ui.horizontal_top(|ui| {
                    let button = egui::Button::new(step.title())
                        .right_text("")
                        .min_size(egui::vec2(170.0, TOUCH));
                    if ui
                        .add(button)
                        .accessible_name(format!("Go to {}", step.title()))
                        .clicked()
                    {
                        wanted = Some(*step);
                    }
                    notice(ui, *tone, text);
                });
                ui.add_space(GAP / 2.0);
            }
            if let Err(why) = draft.finished()
                && checks.iter().all(|(_, (tone, _))| *tone != Tone::Alarm)
            {
                notice(ui, Tone::Alarm, &why);
            }
            if draft.profile.structure.is_none() {
                let text = "There is no model of the machine yet, and none is needed: Quietwheel learns from the chatter that it \
                            meets. After saving, a tap test adds the stability chart and a better estimate of the waviness.";
                notice(ui, Tone::Normal, text);
            }
            wanted
        })
    })
}

fn names(ui: &mut Ui, draft: &mut Draft, cx: &Context) {
    let profile = &mut draft.profile;
    for (label, name, hint) in [
        ("Grinder", &mut profile.name, "Needed"),
        ("Set-up", &mut profile.setup, "Such as Work rolls"),
    ] {
        if let Some(typed) = form::text(ui, label, name, hint) {
            *name = typed;
        }
    }
    ui.add_space(GAP);
    title(ui, "Recording", RECORDING);
    let recording = &mut profile.recording;
    ui.checkbox(&mut recording.enabled, "Record every roll");
    ui.add_enabled_ui(recording.enabled, |ui| {
        form::optional(
            ui,
            "Delete the oldest above",
            &mut recording.keep_gb,
            "GB",
            "Never",
        );
        form::optional(
            ui,
            "Delete after",
            &mut recording.keep_days,
            "days",
            "Never",
        );
    });
    if let Some(path) = usual_path(draft, cx) {
        ui.add_space(GAP);
        title(ui, "File", "");
        caption(ui, &path.display().to_string());
    }
}

fn usual_path(draft: &Draft, cx: &Context) -> Option<PathBuf> {
    draft
        .path()
        .or_else(|| Some(cx.data?.new_profile(&draft.profile)))
}

/// From right to left.
pub fn buttons(ui: &mut Ui, draft: &mut Draft, link: &mut link::Page, cx: &mut Context) {
    let (finished, usual) = (draft.finished(), usual_path(draft, cx));
    let save = ui.add_enabled_ui(finished.is_ok() && usual.is_some(), |ui| {
        primary_button(ui, "Save and start")
    });
    let elsewhere = ui.add_enabled_ui(finished.is_ok(), |ui| {
        save_button(ui, "Save as…", PROFILE, "profile.json")
    });
    let path = elsewhere.inner.or(usual.filter(|_| save.inner.clicked()));
    let (Some(path), Ok((profile, source, machine))) = (path, finished) else {
        return;
    };
    if let Err(error) = link.store_password(&machine, &profile.link.opcua, cx.data) {
        return cx.notify(
            Tone::Alarm,
            format!("Nothing was saved, as the password cannot be stored: {error}."),
        );
    }
    draft.replace(profile.clone(), Some(path.clone()));
    cx.act(Action::UseSetup {
        profile: Box::new(profile),
        path,
        source,
        machine,
    });
}
