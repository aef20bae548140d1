//! Sources of samples.

pub mod serial;
