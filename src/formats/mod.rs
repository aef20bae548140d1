//! Files to channels and back.

pub mod recording;
pub mod report;
