//! Buttons and tabs, all large enough for a gloved finger.

use egui::{
    Button, Rect, Response, RichText, Role, Sense, Stroke, StrokeKind, Ui, Vec2, WidgetInfo, vec2,
};

use crate::ui::theme::{self, BODY, HEADING, RADIUS, TOUCH, Tone};

/// An ordinary button.
pub fn button(ui: &mut Ui, text: &str) -> Response {
    let response = ui.add(
        Button::new(text)
            .min_size(Vec2::splat(TOUCH))
            .wrap_mode(egui::TextWrapMode::Extend),
    );
    focus_ring(ui, &response);
    response
}

/// The one button of a view that does its main job.
pub fn primary_button(ui: &mut Ui, text: &str) -> Response {
    filled(ui, text, BODY, Tone::Accent, Vec2::splat(TOUCH))
}

/// A button to be found from a distance. [`Tone::Normal`] leaves it grey.
pub fn big_button(ui: &mut Ui, text: &str, tone: Tone, size: Vec2) -> Response {
    filled(ui, text, (0.25 * size.y).round().max(HEADING), tone, size)
}

fn filled(ui: &mut Ui, text: &str, type_size: f32, tone: Tone, size: Vec2) -> Response {
    let text = RichText::new(text).font(theme::strong(type_size));
    let button = if tone == Tone::Normal {
        Button::new(text)
    } else {
        Button::new(text.color(theme::palette(ui).on_tone)).fill(tone.colour(ui))
    };
    let response = ui.add(button.min_size(size).wrap_mode(egui::TextWrapMode::Extend));
    focus_ring(ui, &response);
    response
}

/// Shows where the keyboard is. Every painted widget that takes the focus calls this.
pub fn focus_ring(ui: &Ui, response: &Response) {
    if response.has_focus() {
        let stroke = Stroke::new(2.0, theme::palette(ui).accent);
        ui.painter().rect_stroke(
            response.rect.expand(1.0),
            RADIUS,
            stroke,
            StrokeKind::Outside,
        );
    }
}

/// A row of joined buttons of which one is chosen. Returns true when the choice changes.
pub fn tabs<T: Copy + PartialEq>(ui: &mut Ui, chosen: &mut T, options: &[(T, &str)]) -> bool {
    joined(ui, chosen, options, None)
}

/// [`tabs`] that share the whole width equally.
pub fn wide_tabs<T: Copy + PartialEq>(ui: &mut Ui, chosen: &mut T, options: &[(T, &str)]) -> bool {
    let each = ui.available_width() / options.len() as f32;
    joined(ui, chosen, options, Some(each))
}

fn joined<T: Copy + PartialEq>(
    ui: &mut Ui,
    chosen: &mut T,
    options: &[(T, &str)],
    each: Option<f32>,
) -> bool {
    let palette = theme::palette(ui);
    let width_of = |ui: &Ui, label: &str| {
        let text = ui
            .painter()
            .layout_no_wrap(label.to_owned(), theme::strong(BODY), palette.text);
        each.unwrap_or((text.size().x + 28.0).max(TOUCH).round())
    };
    let total = options.iter().map(|(_, label)| width_of(ui, label)).sum();
    let (id, space) = ui.allocate_space(vec2(total, TOUCH));
    let track = space.with_max_x(space.left() + total);
    ui.painter().rect_filled(track, RADIUS, palette.control);

    let before = *chosen;
    let mut left = track.min;
    for &(option, label) in options {
        let rect = Rect::from_min_size(left, vec2(width_of(ui, label), TOUCH));
        left.x = rect.right();
        let response = ui.interact(rect, id.with(label), Sense::click());
        let selected = option == before;
        response
            .widget_info(|| WidgetInfo::selected(Role::Button, ui.is_enabled(), selected, label));
        if response.clicked() {
            *chosen = option;
        }
        let (font, ink) = if selected {
            ui.painter()
                .rect_filled(rect.shrink(3.0), RADIUS - 2, palette.trace);
            (theme::strong(BODY), palette.on_tone)
        } else if response.hovered() {
            (theme::regular(BODY), palette.accent)
        } else {
            (theme::regular(BODY), palette.text)
        };
        ui.painter()
            .text(rect.center(), egui::Align2::CENTER_CENTER, label, font, ink);
        focus_ring(ui, &response);
    }
    *chosen != before
}

/// Whether Ctrl and `key` were pressed, with no dialog open and no text being edited.
pub fn shortcut(ui: &Ui, key: egui::Key) -> bool {
    let pressed = |event: &egui::Event| {
        // A key that is held down must not answer the next suggestion too.
        matches!(event, egui::Event::Key { key: own, pressed: true, repeat: false, modifiers, .. } if *own == key && modifiers.command)
    };
    let busy =
        ui.ctx().text_edit_focused() || ui.memory(|memory| memory.top_modal_layer().is_some());
    // Consumed, or Ctrl+Enter would also press whichever button has the focus.
    !busy
        && ui.input_mut(|input| {
            input.events.iter().any(pressed) && input.consume_key(egui::Modifiers::COMMAND, key)
        })
}
