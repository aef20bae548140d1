//! The window.

mod calibrate;
mod context;
mod import;
mod launch;
mod learn;
mod operate;
mod productivity;
mod review;
mod settings;
mod setup;
mod shell;
#[cfg(test)]
mod testing;
mod theme;
mod wheel_shape;
mod widgets;

use context::{Action, Context, Screen};
pub use launch::{Options, WindowError, display_available, run};
use shell::Shell;
