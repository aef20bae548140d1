//! Sources of samples.

pub mod measurement;
pub mod serial;
pub mod tables;
