//! The profile's `recording` section.

use serde::{Deserialize, Serialize};

use super::ProfileError;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct RecordingSettings {}

impl RecordingSettings {
    pub(super) fn validate(&self) -> Result<(), ProfileError> {
        Ok(())
    }
}
