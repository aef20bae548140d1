//! For the serial benchmark.

pub use crate::acquire::serial::frame::{Decoder, Header, encode};
pub use crate::emulate::{Line, Socket};
