//! The limiting width and the growth of lobes over speed, and the Nyquist curve.

use egui::{Rect, Sense, Ui};
use egui_plot::{
    HLine, Line, LineStyle, MarkerShape, Plot, PlotBounds, PlotUi, Points, Span, VLine,
};

use crate::control::MapView;
use crate::grinder::stability::{Chart, ChartPoint, Nyquist};
use crate::ui::calibrate::parts::line;
use crate::ui::theme::{self, Palette};
use crate::ui::widgets;

const WIDTH: &str = "The widest cut at which no lobes grow on the wheel. Where the curve dips under this cut, in the shaded speeds, the wheel chatters. \
    Touch the chart to try a speed. Marks along the bottom are what the stability map has learned.";
const GROWTH: &str = "How fast the fastest lobes on the wheel grow. Below zero they all wear away; at 1 % a second they double in about 70 s.";

/// Returns the speed that the user touches.
pub fn chart(ui: &mut Ui, rect: Rect, chart: &Chart, rpm: f64, map: &MapView) -> Option<f64> {
    let palette = theme::palette(ui);

    let over_speed = |ui: &Ui, label: &str| -> Plot<'static> {
        let plot = widgets::fixed_plot(ui, label, "Wheel speed (rpm)", label);
        plot.sense(Sense::click_and_drag())
    };
    let [upper, lower] = widgets::rows(rect, [3.0, 2.0]);

    let least_mm = chart
        .speeds
        .iter()
        .filter_map(|point| point.limit_width_mm)
        .reduce(f64::min)
        .unwrap_or(0.0);
    let top_mm = 3.0 * chart.width_mm.max(least_mm);
    let above = widgets::pane(ui, upper, "Limiting width of cut", WIDTH, |ui| {
        let plot = over_speed(ui, "Width (mm)");
        let shown = plot.show(ui, |plot| {
            let touched = backdrop(plot, palette, chart, rpm, true);
            plot.set_plot_bounds_y(0.0..=top_mm);
            let limit = |point: &ChartPoint| {
                [
                    point.rpm,
                    point
                        .limit_width_mm
                        .unwrap_or(f64::INFINITY)
                        .min(2.0 * top_mm),
                ]
            };
            plot.line(line("Limit", palette.trace, chart.speeds.iter().map(limit)).width(2.0));
            plot.hline(
                HLine::new("This cut", chart.width_mm)
                    .color(palette.series[2])
                    .width(1.5)
                    .style(LineStyle::dashed_loose()),
            );
            for (name, sign, shape, colour) in [
                ("Learned: chatter", -1.0, MarkerShape::Down, palette.warning),
                ("Learned: stable", 1.0, MarkerShape::Up, palette.good),
            ] {
                let learned: Vec<_> = map
                    .bins
                    .iter()
                    .filter(|bin| sign * bin.learned > 0.3)
                    .map(|bin| [bin.rpm, 0.03 * top_mm])
                    .collect();
                if !learned.is_empty() {
                    plot.points(
                        Points::new(name, learned)
                            .shape(shape)
                            .radius(4.5)
                            .color(colour),
                    );
                }
            }
            touched
        });
        shown.inner
    });
    let below = widgets::pane(ui, lower, "Growth of the fastest lobes", GROWTH, |ui| {
        let shown = over_speed(ui, "Growth (%/s)").show(ui, |plot| {
            let growths = chart.speeds.iter().map(|point| 100.0 * point.growth_per_s);
            let (low, high) = growths.fold((-1e-6, 1e-6), |(low, high), growth| {
                (growth.min(low), growth.max(high))
            });
            plot.set_plot_bounds_y(low - 0.08 * (high - low)..=high + 0.08 * (high - low));
            let touched = backdrop(plot, palette, chart, rpm, false);
            plot.hline(HLine::new("", 0.0).color(palette.faint));
            plot.line(
                line(
                    "",
                    palette.trace,
                    chart
                        .speeds
                        .iter()
                        .map(|point| [point.rpm, 100.0 * point.growth_per_s]),
                )
                .width(2.0),
            );
            touched
        });
        shown.inner
    });
    above.or(below)
}

/// Shades the unstable speeds and marks the chosen one. Returns the speed under a touch.
fn backdrop(
    plot: &mut PlotUi,
    palette: &Palette,
    chart: &Chart,
    rpm: f64,
    is_named: bool,
) -> Option<f64> {
    if let (Some(first), Some(last)) = (chart.speeds.first(), chart.speeds.last()) {
        let margin = (0.015 * (last.rpm - first.rpm)).max(1.0);
        plot.set_plot_bounds_x(first.rpm - margin..=last.rpm + margin);
    }
    let lobes = chart.ranges(|point| !point.is_stable() && !point.force_field_unstable);
    let force_field = chart.ranges(|point| point.force_field_unstable);
    for (name, ranges, colour) in [
        ("Chatter", lobes, palette.warning),
        ("Force field", force_field, palette.alarm),
    ] {
        if is_named && !ranges.is_empty() {
            // A named span would print its name on every band. This point is in the legend alone.
            plot.points(Points::new(name, vec![[rpm, -chart.width_mm]]).color(colour));
        }
        for range in ranges {
            plot.span(
                Span::new("", range.min_rpm..=range.max_rpm)
                    .fill(colour.gamma_multiply(0.14))
                    .border_width(0.0),
            );
        }
    }
    plot.vline(VLine::new("", rpm).color(palette.accent).width(2.0));
    let is_touched = plot.response().clicked() || plot.response().dragged();
    let touch = plot
        .response()
        .interact_pointer_pos()
        .filter(|_| is_touched)?;
    Some(plot.plot_from_screen(touch).x)
}

/// The curve near the origin, where the verdict is made, and the whole of it if there is room.
pub fn nyquist(ui: &mut Ui, nyquist: &Nyquist) {
    let palette = theme::palette(ui);
    let curve: Vec<_> = nyquist
        .points
        .iter()
        .map(|(_, value)| [value.re, value.im])
        .collect();
    let reach = curve
        .iter()
        .map(|[real, _]| -1.3 * real)
        .fold(2.5, f64::max);
    let count = if ui.available_height() > 440.0 { 2 } else { 1 };
    let height = (ui.available_height() / count as f32 - ui.spacing().item_spacing.y).max(180.0);
    for (label, reach) in [
        ("Real part, near the origin", Some(reach)),
        ("Real part, whole curve", None),
    ]
    .into_iter()
    .take(count)
    {
        let plot = widgets::fixed_plot(ui, label, label, "Imaginary part")
            .height(height)
            .data_aspect(1.0);
        plot.show(ui, |plot| {
            if let Some(reach) = reach {
                let size = plot.response().rect.size();
                let [across, up] =
                    [size.x, size.y].map(|side| reach * f64::from(side / size.min_elem()));
                plot.set_plot_bounds(PlotBounds::from_min_max([-across, -up], [across, up]));
            }
            plot.line(Line::new("", curve.clone()).color(palette.trace).width(1.3));
            let colour = if nyquist.encirclements > 0 {
                palette.warning
            } else {
                palette.accent
            };
            plot.points(Points::new("", vec![[0.0, 0.0]]).radius(4.5).color(colour));
        });
    }
}
