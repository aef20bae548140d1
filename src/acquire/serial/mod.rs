//! Serial DAQs.

use super::{Source, SourceError};
use crate::grinder::Profile;

pub fn open(_port: &str, _profile: &Profile, _wait: bool) -> Result<Box<dyn Source>, SourceError> {
    Err(SourceError::new("serial sources are not built yet"))
}

pub use open as open_dataq;
