//! Drawing the map.

use egui::{Align2, Color32, Pos2, Rect, Shape, Stroke, Ui, pos2, vec2};
use egui_plot::{PlotBounds, PlotTransform};

use crate::control::{Bin, MapView, State, Status};
use crate::ui::operate::marks;
use crate::ui::{theme, widgets};

/// The room above a score of 1, in points, where the speeds are named.
const HEADROOM: f32 = 32.0;
/// The speed axis and its label take this much of the height.
const AXIS: f32 = 38.0;

/// Between speeds and scores, and the screen.
pub struct Axes(PlotTransform);

impl Axes {
    pub fn at(&self, rpm: f64, score: f64) -> Pos2 {
        self.0.position_from_point(&[rpm, score].into())
    }

    /// The speed and the score at a point.
    pub fn value(&self, at: Pos2) -> (f64, f64) {
        let point = self.0.value_from_position(at);
        (point.x, point.y)
    }

    pub fn frame(&self) -> Rect {
        *self.0.frame()
    }
}

/// While `editing`, the choice is that of `view`, which the engine has yet to see.
pub fn show(
    ui: &mut Ui,
    view: &MapView,
    status: &Status,
    selected_rpm: Option<f64>,
    editing: bool,
) -> Axes {
    let margin_rpm = (0.025 * (view.bounds.max_rpm - view.bounds.min_rpm)).max(1.0);
    let top =
        1.0 + f64::from(2.1 * HEADROOM / (ui.available_height() - AXIS - HEADROOM).max(HEADROOM));
    let bounds = PlotBounds::from_min_max(
        [view.bounds.min_rpm - margin_rpm, -1.1],
        [view.bounds.max_rpm + margin_rpm, top],
    );
    let plot = widgets::fixed_plot(ui, "map", "Wheel speed (rpm)", "Score")
        .show_x(false)
        .show_y(false)
        .sense(egui::Sense::hover())
        .y_axis_formatter(|mark, _| {
            if mark.value > 1.01 {
                String::new()
            } else {
                format!("{:.1}", mark.value)
            }
        });
    let axes = Axes(plot.show(ui, |plot| plot.set_plot_bounds(bounds)).transform);
    let palette = theme::palette(ui);
    let painter = ui.painter_at(axes.frame());

    for bin in &view.bins {
        let half = 0.4 * view.step_rpm;
        let bar = Rect::from_two_pos(
            axes.at(bin.rpm - half, 0.0),
            axes.at(bin.rpm + half, bin.score),
        );
        if selected_rpm.is_some_and(|rpm| (rpm - bin.rpm).abs() <= half) {
            let column = Rect::from_x_y_ranges(bar.x_range().expand(1.5), axes.frame().y_range());
            painter.rect_filled(column, 0, palette.accent.gamma_multiply(0.2));
        }
        painter.add(
            egui::epaint::RectShape::filled(bar, 0, bar_colour(ui, bin, status))
                .with_round_to_pixels(false),
        );
    }
    let curve = |score: &dyn Fn(&Bin) -> f64| {
        view.bins
            .iter()
            .map(|bin| axes.at(bin.rpm, score(bin)))
            .collect::<Vec<_>>()
    };
    painter.hline(
        axes.frame().x_range(),
        axes.at(0.0, 0.0).y,
        (1.0, palette.faint),
    );
    painter.extend(Shape::dashed_line(
        &curve(&|bin| view.preference.at(bin.rpm)),
        (1.2, palette.accent),
        5.0,
        4.0,
    ));
    painter.line(
        curve(&|bin| bin.final_score),
        Stroke::new(1.6, palette.trace),
    );

    let frame = axes.frame();
    let [left, right] = [view.window.min_rpm, view.window.max_rpm].map(|rpm| axes.at(rpm, 0.0).x);
    for (outside, edge) in [
        (frame.with_max_x(left), left),
        (frame.with_min_x(right), right),
    ] {
        painter.rect_filled(outside, 0, palette.background.gamma_multiply(0.7));
        painter.vline(edge, frame.y_range(), (1.0, palette.accent));
    }
    speeds(ui, &axes, view, status, editing);
    axes
}

fn bar_colour(ui: &Ui, bin: &Bin, status: &Status) -> Color32 {
    let palette = theme::palette(ui);
    match bin {
        Bin { edited: true, .. } => palette.accent,
        Bin { failed: true, .. } if status.state == State::Chatter => theme::Tone::Warning.fill(ui),
        Bin { failed: true, .. } => palette.muted,
        _ if bin.learned.abs() > 0.1 => palette.faint.lerp_to_gamma(palette.border, 0.35),
        _ => palette.border,
    }
}

/// Marks the speed now and the chosen one, with their names turned away from each other.
fn speeds(ui: &Ui, axes: &Axes, view: &MapView, status: &Status, editing: bool) {
    let (palette, frame) = (theme::palette(ui), axes.frame());
    let now = status
        .speeds
        .measured_rpm
        .map(|rpm| ("Now", rpm, palette.text));
    let chosen = match &status.suggestion {
        Some(suggestion) if !editing => Some(("Suggested", suggestion.wheel_rpm, palette.accent)),
        Some(_) => view.best_rpm.map(|rpm| ("Suggested", rpm, palette.accent)),
        None => view.best_rpm.map(|rpm| ("Best", rpm, palette.muted)),
    };
    let mut marked: Vec<_> = now.into_iter().chain(chosen).collect();
    marked.sort_by(|a, b| a.1.total_cmp(&b.1));
    let mut taken = Rect::NOTHING;
    for ((word, rpm, colour), anchor) in marked
        .into_iter()
        .zip([Align2::RIGHT_TOP, Align2::LEFT_TOP])
    {
        let x = axes.at(rpm, 0.0).x;
        ui.painter_at(frame).vline(
            x,
            frame.y_range(),
            (if word == "Best" { 1.0 } else { 2.0 }, colour),
        );
        let gap = if anchor == Align2::RIGHT_TOP {
            -2.0
        } else {
            2.0
        };
        let mut at = pos2((x + gap).max(taken.right()), frame.top() + 2.0);
        if taken.right() > frame.right() - 100.0 {
            at += vec2(0.0, taken.height());
        }
        taken = marks::tag(ui, frame, at, anchor, &format!("{word} {rpm:.0}"), colour);
    }
}
