//! The pieces from which every screen is built.

mod buttons;
mod fields;
mod files;
mod layout;
mod plot;
mod polar;
mod text;

pub use buttons::{big_button, button, focus_ring, primary_button, tabs};
pub use fields::{choice, number, slider, text_field};
#[cfg(test)]
pub use files::answer_next_dialog;
pub use files::{FileKind, open_button, open_many_button, save_button};
pub use layout::{card, columns, dialog, pane, place, rows, scroll};
pub use plot::{axis_ticks, fixed_plot, plot, reduce, time_plot};
pub use polar::polar;
pub use text::{
    badge, caption, clock, fact, figure, help, notice, placeholder, quantity, symbol, title, value,
};
