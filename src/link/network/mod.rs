//! Links over the network.

use super::{Address, Link, LinkError};
use crate::grinder::Profile;

pub fn open(
    _address: &Address,
    _profile: &Profile,
    _pki: &std::path::Path,
) -> Result<Box<dyn Link>, LinkError> {
    Err(LinkError::Lost("network links are not built yet".into()))
}
