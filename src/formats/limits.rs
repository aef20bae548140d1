//! The most that the readers accept. No size that a file declares is allocated beyond these.

use super::Error;

/// A bound on something that a file can hold any number of.
#[derive(Clone, Copy)]
pub struct Limit {
    what: &'static str,
    pub most: u64,
}

impl Limit {
    pub fn check(self, count: u64) -> Result<(), Error> {
        if count <= self.most {
            Ok(())
        } else {
            Err(Error::TooLarge {
                what: self.what,
                limit: self.most,
            })
        }
    }
}

pub const CHANNELS: Limit = Limit {
    what: "channels",
    most: 1024,
};
pub const LINE_BYTES: Limit = Limit {
    what: "bytes in a line",
    most: 64 << 10,
};
/// For what is held in memory whole: tables and frequency response functions.
pub const TABLE_VALUES: Limit = Limit {
    what: "values for a table",
    most: 25_000_000,
};
/// For what is unpacked to a temporary file: compressed MAT variables and UFF in text.
pub const UNPACKED_BYTES: Limit = Limit {
    what: "bytes once unpacked",
    most: 2 << 30,
};
pub const METADATA_BYTES: Limit = Limit {
    what: "bytes of metadata in a segment",
    most: 16 << 20,
};
pub const PROPERTIES: Limit = Limit {
    what: "scaling properties",
    most: 200_000,
};
pub const FRAGMENTS: Limit = Limit {
    what: "irregular fragments of data",
    most: 2_000_000,
};
