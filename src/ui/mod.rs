//! The window.

mod calibrate;
mod context;
mod import;
mod learn;
mod productivity;
mod review;
mod setup;
#[cfg(test)]
mod testing;
mod theme;
mod wheel_shape;
mod widgets;

use context::{Action, Context, Screen};
