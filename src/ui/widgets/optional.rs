//! A field for a number above zero that need not be given.

use std::ops::RangeInclusive;

use egui::{DragValue, Ui, vec2};

use crate::ui::theme::TOUCH;

/// A number that may be left out, which the word `unset` then explains. Typing 0 leaves it out.
///
/// Returns true when it changes.
pub fn optional(
    ui: &mut Ui,
    label: &str,
    value: &mut Option<f64>,
    range: RangeInclusive<f64>,
    unit: &str,
    unset: &str,
) -> bool {
    let mut number = value.unwrap_or_default();
    let field = DragValue::new(&mut number)
        .update_while_editing(false)
        .speed(value.map_or(0.1, |value| 0.005 * value))
        .custom_formatter(|number, _| {
            if number > 0.0 {
                egui::emath::format_with_decimals_in_range(number, 0..=3)
            } else {
                unset.to_owned()
            }
        })
        .custom_parser(|text| {
            if text.trim().is_empty() {
                Some(0.0)
            } else {
                text.trim().parse().ok()
            }
        })
        .suffix(
            value
                .map(|_| format!(" {unit}").trim_end().to_owned())
                .unwrap_or_default(),
        )
        .min_size(vec2(130.0, TOUCH));
    let is_changed = super::row(ui, label, |ui, _| {
        ui.add(field).accessible_name(label).changed()
    });
    if is_changed {
        *value = (number > 0.0).then(|| number.clamp(*range.start(), *range.end()));
    }
    is_changed
}
