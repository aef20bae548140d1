//! The training.
