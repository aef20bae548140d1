//! The profile's `acquisition` section.

use serde::{Deserialize, Serialize};

use super::ProfileError;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct AcquisitionSettings {}

impl AcquisitionSettings {
    pub(super) fn validate(&self) -> Result<(), ProfileError> {
        Ok(())
    }
}
