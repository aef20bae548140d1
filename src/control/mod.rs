//! C.

pub mod damping;
pub mod productivity;
