//! What the plots of this screen share: a scale that holds still, and words written on the plot.

use egui::{Align2, Color32, Pos2, Rect, Ui, vec2};

use crate::engine::Snapshot;
use crate::ui::theme::{self, SMALL};
use crate::ui::widgets;

/// The end of an axis. It grows at once, but shrinks only when most of it has fallen out of use.
#[derive(Default)]
pub struct SteadyScale(f64);

impl SteadyScale {
    pub fn fit(&mut self, needed: f64) -> f64 {
        if needed > self.0 || needed < 0.35 * self.0 {
            let roomy = 1.1 * needed.max(1e-9);
            let step = widgets::round_step(roomy / 5.0);
            self.0 = (roomy / step).ceil() * step;
        }
        self.0
    }
}

/// The colour of a plot's main line, which fades when its values are old.
pub fn trace_colour(ui: &Ui, snapshot: &Snapshot) -> Color32 {
    let palette = theme::palette(ui);
    if snapshot.stale {
        palette.faint
    } else {
        palette.trace
    }
}

/// Writes on a plot, keeping inside its `frame`. Returns the place taken.
pub fn tag(ui: &Ui, frame: Rect, at: Pos2, anchor: Align2, text: &str, colour: Color32) -> Rect {
    let galley = ui
        .painter()
        .layout_no_wrap(text.to_owned(), theme::strong(SMALL - 1.0), colour);
    let wanted = anchor.anchor_size(at, galley.size() + vec2(8.0, 0.0));
    let inside = frame.shrink(2.0);
    let corner = wanted
        .min
        .min(inside.max - wanted.size())
        .max(inside.min)
        .round();
    let rect = Rect::from_min_size(corner, wanted.size());
    ui.painter()
        .rect_filled(rect, 3, theme::palette(ui).well.gamma_multiply(0.85));
    ui.painter().galley(corner + vec2(4.0, 0.0), galley, colour);
    rect
}

/// A quiet word at the right of a pane's title.
pub fn subtitle(ui: &Ui, text: &str) {
    let at = ui.max_rect().right_top() + vec2(0.0, 10.0);
    ui.painter().text(
        at,
        Align2::RIGHT_CENTER,
        text,
        theme::regular(SMALL),
        theme::palette(ui).muted,
    );
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_scale_does_not_follow_a_peak_that_wavers() {
        let mut scale = SteadyScale::default();
        let ends = [90.0, 110.0, 90.0, 60.0, 40.0].map(|peak| scale.fit(peak));
        assert_eq!(ends, [100.0, 150.0, 150.0, 150.0, 50.0]);
    }
}
