//! A drawing of wheel and roll that shows where the hammer and the sensors go.

use egui::{
    Align2, Color32, Pos2, Rect, Role, Sense, Shape, Stroke, StrokeKind, Ui, Vec2, WidgetInfo, vec2,
};

use crate::calibrate::tap::Point;
use crate::ui::theme::{self, BODY, RADIUS, SMALL};

/// The drawing's own units, with the contact at the origin.
const SIZE: Vec2 = vec2(530.0, 270.0);
const WHEEL: f32 = 105.0;
const HUB: f32 = 42.0;
const ROLL: f32 = 75.0;

#[derive(Clone, Copy)]
pub enum Scene {
    AtRest(Point),
    InCut,
}

struct Pen<'a> {
    ui: &'a Ui,
    origin: Pos2,
    scale: f32,
}

/// Draws `scene` across the available width.
pub fn sketch(ui: &mut Ui, scene: Scene, height: f32) {
    let (rect, response) = ui.allocate_exact_size(
        vec2(ui.available_width(), height.max(120.0)),
        Sense::hover(),
    );
    response.widget_info(|| {
        WidgetInfo::labeled(Role::Image, true, "Where the hammer and the sensors go")
    });
    let palette = theme::palette(ui);
    ui.painter().rect_filled(rect, RADIUS, palette.well);
    let scale = (rect.size() / SIZE).min_elem().min(1.6);
    let pen = Pen {
        ui,
        origin: rect.center() + vec2(10.0 * scale, 0.0),
        scale,
    };

    let (wheel, roll) = (vec2(-WHEEL, 0.0), vec2(ROLL, 0.0));
    pen.disc(wheel, WHEEL, palette.card);
    pen.disc(wheel, HUB, palette.control);
    pen.disc(roll, ROLL, palette.control);
    pen.text(wheel, Align2::CENTER_CENTER, "Wheel", BODY, palette.text);
    pen.text(roll, Align2::CENTER_CENTER, "Roll", BODY, palette.text);
    match scene {
        Scene::AtRest(point) => {
            // Both sensors face the same way; the hammer strikes opposite one of them.
            let along = if point.is_tangential() {
                Vec2::UP
            } else {
                Vec2::LEFT
            };
            let sides = [
                (wheel, HUB, Vec2::splat(1.0)),
                (roll, ROLL, Vec2::splat(-1.0)),
            ];
            for (centre, radius, outward) in sides {
                let side = if point.is_tangential() {
                    along
                } else {
                    along * outward
                };
                let across = vec2(0.0, 24.0);
                let seat = if point.is_tangential() {
                    -side
                } else {
                    (side * radius + across).normalized()
                };
                pen.sensor(centre + seat * (radius + 8.0), -along);
                if (centre == roll) == point.is_on_roll() {
                    let blow = if point.is_tangential() {
                        side
                    } else {
                        (side * radius - 0.4 * across).normalized()
                    };
                    pen.hammer(centre + blow * (radius + 3.0), side);
                }
            }
        }
        Scene::InCut => {
            let face = 2.0 * ROLL;
            pen.block(
                Rect::from_x_y_ranges(face..=face + 5.0, -45.0..=45.0),
                palette.well,
            );
            pen.block(
                Rect::from_x_y_ranges(face + 5.0..=face + 17.0, -45.0..=105.0),
                palette.faint,
            );
            pen.block(
                Rect::from_x_y_ranges(face - 12.0..=face + 34.0, 105.0..=113.0),
                palette.faint,
            );
            pen.text(
                vec2(face + 24.0, 84.0),
                Align2::LEFT_CENTER,
                "Fixed plate",
                SMALL,
                palette.muted,
            );
            let guard = [
                vec2(face + 11.0, -48.0),
                vec2(face + 11.0, -118.0),
                vec2(-2.0 * WHEEL - 14.0, -118.0),
                vec2(-2.0 * WHEEL - 14.0, 113.0),
            ];
            ui.painter().extend(Shape::dashed_line(
                &guard.map(|at| pen.at(at)),
                Stroke::new(3.0, palette.warning),
                10.0,
                5.0,
            ));
            pen.text(
                vec2(face + 20.0, -100.0),
                Align2::LEFT_CENTER,
                "Guard",
                SMALL,
                palette.warning,
            );
            pen.sensor(vec2(face + 25.0, 24.0), Vec2::RIGHT);
            pen.hammer(vec2(face + 20.0, -8.0), Vec2::RIGHT);
        }
    }
}

impl Pen<'_> {
    fn at(&self, at: Vec2) -> Pos2 {
        self.origin + self.scale * at
    }

    fn edge(&self) -> Stroke {
        Stroke::new(1.5, theme::palette(self.ui).faint)
    }

    fn disc(&self, centre: Vec2, radius: f32, fill: Color32) {
        self.ui
            .painter()
            .circle(self.at(centre), self.scale * radius, fill, self.edge());
    }

    fn block(&self, rect: Rect, fill: Color32) {
        let rect = Rect::from_two_pos(self.at(rect.min.to_vec2()), self.at(rect.max.to_vec2()));
        self.ui
            .painter()
            .rect(rect, 1, fill, self.edge(), StrokeKind::Middle);
    }

    fn text(&self, at: Vec2, anchor: Align2, text: &str, size: f32, colour: Color32) {
        self.ui
            .painter()
            .text(self.at(at), anchor, text, theme::regular(size), colour);
    }

    /// An accelerometer, with an arrowhead for the way it points.
    fn sensor(&self, centre: Vec2, points: Vec2) {
        let palette = theme::palette(self.ui);
        let painter = self.ui.painter();
        painter.rect_filled(
            Rect::from_center_size(self.at(centre), Vec2::splat(17.0 * self.scale)),
            2,
            palette.series[2],
        );
        let head = [
            5.0 * points,
            5.0 * points.rot90() - 4.0 * points,
            -5.0 * points.rot90() - 4.0 * points,
        ];
        painter.add(Shape::convex_polygon(
            head.map(|corner| self.at(centre + corner)).to_vec(),
            palette.on_tone,
            Stroke::NONE,
        ));
        let (offset, anchor) = match (points.x == 0.0, centre.x > 0.0) {
            (true, _) => (vec2(13.0, 4.0), Align2::LEFT_CENTER),
            (false, true) => (vec2(-2.0, 12.0), Align2::LEFT_TOP),
            (false, false) => (vec2(12.0, 12.0), Align2::RIGHT_TOP),
        };
        self.text(centre + offset, anchor, "Sensor", SMALL, palette.series[2]);
    }

    /// A hammer whose tip is at `tip` and whose head lies `back` from there.
    fn hammer(&self, tip: Vec2, back: Vec2) {
        let accent = theme::palette(self.ui).accent;
        let handle = if back.x == 0.0 { Vec2::RIGHT } else { Vec2::UP };
        let stroke = |from: Vec2, to: Vec2, width: f32| {
            self.ui.painter().line_segment(
                [self.at(tip + from), self.at(tip + to)],
                Stroke::new(width * self.scale, accent),
            );
        };
        stroke(Vec2::ZERO, 8.0 * back, 7.0);
        stroke(7.0 * back, 39.0 * back, 15.0);
        stroke(23.0 * back, 23.0 * back + 38.0 * handle, 6.0);
        let (offset, anchor) = if back.x == 0.0 {
            (23.0 * back + 43.0 * handle, Align2::LEFT_CENTER)
        } else {
            (vec2(23.0 * back.x + 14.0, -41.0), Align2::CENTER_BOTTOM)
        };
        self.text(tip + offset, anchor, "Hammer", SMALL, accent);
    }
}
