//! M.

pub mod finish;
pub mod margin;
pub mod shape;
