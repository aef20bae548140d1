//! The profile's `margin` section.

use serde::{Deserialize, Serialize};

use super::ProfileError;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct MarginSettings {}

impl MarginSettings {
    pub(super) fn validate(&self) -> Result<(), ProfileError> {
        Ok(())
    }
}
