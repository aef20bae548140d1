//! For the serial and shift benchmarks.

pub use crate::acquire::SourceSpec;
pub use crate::acquire::serial::frame::{Decoder, Header, encode};
pub use crate::control::{AlarmKind, Input, Mode, Request as Control};
pub use crate::emulate::{Cue, Emulator, Format, Line, Socket};
pub use crate::engine::{Config, Engine, Request};
pub use crate::grinder::Profile;
pub use crate::grinder::profile::Sensor;
pub use crate::review::Recording;
pub use crate::store::DataDir;
