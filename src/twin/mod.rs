//! T.

pub mod hammer;
pub mod plunge;
pub mod power;
pub mod turning;
