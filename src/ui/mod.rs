//! The window.

mod calibrate;
mod import;
mod learn;
mod productivity;
mod review;
mod setup;
mod theme;
mod wheel_shape;
mod widgets;
