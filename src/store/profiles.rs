//! Profiles on disk.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::{Error, write_atomically};
use crate::grinder::Profile;

/// Far more than a profile with measured FRFs, or a map with years of evidence.
const LARGEST_JSON: u64 = 64 << 20;

/// Reads and validates a profile.
pub fn load_profile(path: &Path) -> Result<Profile, Error> {
    let text = read_text(path).map_err(Error::file("read the profile", path))?;
    Profile::from_json(&text).map_err(|cause| Error::Profile {
        path: path.to_owned(),
        cause,
    })
}

/// Replaces a profile's file, whole or not at all.
pub fn save_profile(path: &Path, profile: &Profile) -> Result<(), Error> {
    write_atomically(path, profile.to_json().as_bytes())
}

/// A small text file as an editor on Windows may have saved it: UTF-8, UTF-16 or Windows-1252.
pub(super) fn read_text(path: &Path) -> std::io::Result<String> {
    let mut bytes = Vec::new();
    File::open(path)?
        .take(LARGEST_JSON + 1)
        .read_to_end(&mut bytes)?;
    if bytes.len() as u64 > LARGEST_JSON {
        return Err(std::io::Error::other(
            "it is larger than 64 MiB, so it is some other kind of file",
        ));
    }
    let usual = if str::from_utf8(&bytes).is_ok() {
        encoding_rs::UTF_8
    } else {
        encoding_rs::WINDOWS_1252
    };
    // A byte-order mark overrules the encoding that is passed.
    Ok(usual.decode(&bytes).0.into_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_profile_reads_the_same_in_each_encoding() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("profile.json");
        let text = r#"{"name": "Süd"}"#;
        let utf16: Vec<u8> = format!("\u{feff}{text}")
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect();
        for bytes in [text.as_bytes(), &utf16, b"{\"name\": \"S\xfcd\"}"] {
            std::fs::write(&path, bytes).unwrap();
            assert_eq!(load_profile(&path).unwrap().name, "Süd");
        }
    }
}
