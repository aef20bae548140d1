//! The three plots that explain a working point: the FRF, the Nyquist curve and the comb filter.

use egui::{Align2, Rect, RichText, Ui};
use egui_plot::{Line, MarkerShape, PlotBounds, PlotPoint, Points, Span, Text, VLine};

use crate::grinder::Model;
use crate::grinder::stability::{Nyquist, comb};
use crate::training::why::Band;
use crate::ui::theme::{self, SMALL};
use crate::ui::widgets;

const FRF_HELP: &str = "The frequency response function (FRF): how far wheel and roll give way to a force at each frequency. \
    A wheel with n lobes pushes at n times its rotation frequency, its nth harmonic, and these are the numbered lines. \
    In the shaded band, just above the resonance, the machine moves so as to wear the lobes deeper.";
const NYQUIST_HELP: &str = "The loop of cut, machine and wheel wear (1 + R·L), traced over frequency. The large circle is the machine's mode, \
    and each wheel harmonic adds a loop that returns to 1. The cut chatters when the curve goes round the cross at zero.";
const COMB_HELP: &str = "The share R of a vibration that stays in the depth of cut once the wheel has worn to it. \
    It drops to nothing at each harmonic, where the wheel takes on the vibration's shape. The notches are very narrow, \
    which is why wheel chatter keeps exactly in step with the wheel. A softer wheel widens them.";

pub fn panes(ui: &mut Ui, rect: Rect, model: &Model, rpm: f64, band: Option<Band>) {
    let [left, middle, right] = widgets::columns(rect, [1.35, 1.0, 1.0]);
    let chatters = model.fastest_lobes(rpm).growth_per_s > 0.0;
    widgets::pane(ui, left, "FRF and wheel harmonics", FRF_HELP, |ui| {
        frf(ui, model, rpm, band)
    });
    widgets::pane(ui, middle, "Nyquist curve", NYQUIST_HELP, |ui| {
        nyquist(ui, model, rpm, chatters)
    });
    widgets::pane(ui, right, "Wear comb filter", COMB_HELP, |ui| {
        comb_filter(ui, model, rpm)
    });
}

/// The frequencies on show: around the mode, and as far as the band reaches in an ordinary cut.
fn span_hz(model: &Model) -> (f64, f64) {
    let top_hz = model.structure.top_hz();
    (0.25 * top_hz, 0.9 * top_hz)
}

fn harmonics(model: &Model, rpm: f64) -> impl Iterator<Item = (usize, f64)> {
    let (low_hz, high_hz) = span_hz(model);
    let all = model
        .lobe_counts(rpm)
        .map(move |order| (order, order as f64 * rpm / 60.0));
    all.filter(move |(_, hz)| (low_hz..=high_hz).contains(hz))
}

fn frf(ui: &mut Ui, model: &Model, rpm: f64, band: Option<Band>) {
    let palette = theme::palette(ui);
    let (low_hz, high_hz) = span_hz(model);
    let point = |hz: f64| [hz, model.structure.normal(hz).norm() * 1e6];
    let curve: Vec<_> = (0..=650)
        .map(|step| point(low_hz + (high_hz - low_hz) * f64::from(step) / 650.0))
        .collect();
    let top = 1.2 * curve.iter().map(|point| point[1]).fold(0.0, f64::max);
    widgets::fixed_plot(ui, "frf", "Frequency (Hz)", "Compliance (µm/N)").show(ui, |plot| {
        plot.set_plot_bounds(PlotBounds::from_min_max([low_hz, 0.0], [high_hz, top]));
        if let Some(band) = band {
            plot.span(
                Span::new("", band.low_hz..=band.high_hz)
                    .fill(palette.warning.gamma_multiply(0.25))
                    .border_width(0.0),
            );
        }
        plot.line(Line::new("", curve).color(palette.trace).width(2.0));
        for (order, hz) in harmonics(model, rpm) {
            let grows = model.growth_per_s(order, rpm) > 0.0;
            let (colour, width, label) = if grows {
                (palette.warning, 2.5, format!(" {order} grows"))
            } else {
                (palette.accent, 1.0, format!(" {order}"))
            };
            plot.vline(VLine::new("", hz).color(colour).width(width));
            let text = RichText::new(label).font(theme::strong(SMALL));
            plot.text(
                Text::new("", PlotPoint::new(hz, 0.99 * top), text)
                    .color(colour)
                    .anchor(Align2::LEFT_TOP),
            );
        }
    });
}

fn nyquist(ui: &mut Ui, model: &Model, rpm: f64, chatters: bool) {
    let palette = theme::palette(ui);
    let curve: Vec<_> = Nyquist::new(model, rpm)
        .points
        .iter()
        .map(|(_, value)| [value.re, value.im])
        .collect();
    let colour = if chatters {
        palette.warning
    } else {
        palette.accent
    };
    let verdict = if chatters {
        "Encircled: chatter"
    } else {
        "Not encircled"
    };
    let plot = widgets::fixed_plot(ui, "nyquist", "Real part", "Imaginary part")
        .data_aspect(1.0)
        .include_x(-1.0)
        .include_y(2.0)
        .reset();
    plot.show(ui, |plot| {
        plot.line(
            Line::new("", curve)
                .color(palette.trace)
                .width(1.5)
                .allow_band(false),
        );
        plot.points(
            Points::new(verdict, [0.0, 0.0])
                .shape(MarkerShape::Cross)
                .radius(9.0)
                .color(colour),
        );
    });
}

fn comb_filter(ui: &mut Ui, model: &Model, rpm: f64) {
    let palette = theme::palette(ui);
    let (low_hz, high_hz) = span_hz(model);
    let (wheel_hz, wear_ratio) = (rpm / 60.0, model.cut.wear_ratio(rpm));
    // Samples crowd toward each harmonic, or they would step over its notch.
    let offsets = || (-40..40).map(|step| 0.5 * (f64::from(step) / 40.0).powi(5));
    let frequencies = model
        .lobe_counts(rpm)
        .flat_map(|order| offsets().map(move |offset| (order as f64 + offset) * wheel_hz));
    let curve: Vec<_> = frequencies
        .map(|hz| [hz, comb(hz, rpm, wear_ratio).norm()])
        .collect();
    let width = format!(
        "Notches {:.3} Hz wide",
        wear_ratio * wheel_hz / std::f64::consts::PI
    );
    widgets::fixed_plot(ui, "comb", "Frequency (Hz)", "Share left, |R|").show(ui, |plot| {
        plot.set_plot_bounds(PlotBounds::from_min_max([low_hz, 0.0], [high_hz, 1.4]));
        plot.line(Line::new(width, curve).color(palette.trace).width(1.5));
    });
}
