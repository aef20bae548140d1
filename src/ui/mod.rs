//! The window.

mod calibrate;
mod import;
mod learn;
mod productivity;
mod review;
mod setup;
mod wheel_shape;
