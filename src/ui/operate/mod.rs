//! The Operate screen. Is the roll good? Must I act? What happens if I approve?

mod banner;
mod gauges;
mod map;
mod marks;
mod roll;
mod spectrum;
mod trends;
mod upkeep;
mod wheel;

use egui::{Align, Layout, Ui};

use super::theme::{PADDING, TOUCH};
use super::{Context, wheel_shape, widgets};
use crate::control::{Mode, Request};

/// The space for which the sizes here are written. A larger one enlarges the figures with it.
const DESIGNED_HEIGHT: f32 = 676.0;
/// From this width the wheel's shape has a place of its own.
const WIDTH_FOR_SHAPE: f32 = 1600.0;
const MODE_HELP: &str = "Monitor only watches. Advise suggests a speed and waits for you. Auto changes the speed by itself, \
    and falls back to Advise if a sensor, the signal or the link fails.";

#[derive(Default)]
pub struct Operate {
    spectrum: spectrum::SpectrumPane,
    trends: trends::TrendsPane,
    map: map::MapPane,
    dialog: Option<Dialog>,
}

enum Dialog {
    Prescriptions,
    Roll(upkeep::RollForm),
    Wheel(wheel::WheelForm),
}

impl Operate {
    pub fn ui(&mut self, ui: &mut Ui, cx: &mut Context) {
        let (snapshot, whole) = (cx.snapshot, ui.available_rect_before_wrap());
        let zoom = (whole.height() / DESIGNED_HEIGHT)
            .min(whole.width() / 1260.0)
            .clamp(0.9, 1.4);
        let [top, rest] = widgets::rows(whole, [112.0 * zoom, 1.0]);
        let [side, middle, right] = widgets::columns(rest, [260.0 * zoom, 4.0, 5.6]);
        let [figures, modes] = widgets::rows(side, [1.0, TOUCH + 2.0 * PADDING]);
        let [trends, roll] = widgets::rows(middle, [1.0, 84.0 + 92.0 * zoom * zoom]);
        let [mut spectrum, map] = widgets::rows(right, [2.0, 3.0]);

        let mut opened = banner::show(ui, top, zoom, cx);
        gauges::show(ui, figures, snapshot);
        widgets::pane(ui, modes, "", "", |ui| mode(ui, cx));
        self.trends.ui(ui, trends, snapshot);
        opened = roll::show(ui, roll, cx).or(opened);
        if whole.width() >= WIDTH_FOR_SHAPE {
            let shape;
            [spectrum, shape] = widgets::columns(spectrum, [1.0, 0.8 * spectrum.height()]);
            widgets::pane(ui, shape, "Wheel shape", wheel_shape::HELP, |ui| {
                wheel_shape::show(ui, &snapshot.status.reading, &snapshot.status.detail);
            });
        }
        self.spectrum.ui(ui, spectrum, snapshot);
        self.map.ui(ui, map, cx);

        self.dialog = opened.or(self.dialog.take());
        self.dialog.take_if(|dialog| match dialog {
            Dialog::Prescriptions => upkeep::prescriptions(ui, cx),
            Dialog::Roll(form) => form.dialog(ui, cx),
            Dialog::Wheel(form) => form.dialog(ui, cx),
        });
    }
}

fn mode(ui: &mut Ui, cx: &mut Context) {
    let mut mode = cx.snapshot.status.mode;
    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        ui.spacing_mut().item_spacing.x = 0.0;
        widgets::help(ui, "Mode", MODE_HELP);
        // Clear of the help's target, which is wider than its mark.
        ui.add_space(10.0);
        if widgets::wide_tabs(ui, &mut mode, &Mode::ALL.map(|mode| (mode, mode.label()))) {
            cx.control(Request::SetMode(mode));
        }
    });
}
