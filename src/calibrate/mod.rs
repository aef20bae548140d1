//! Calibration.

pub mod finish;
