//! Replacing a file so that a reader, or a kill, sees the old one or the new one and nothing between.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;
use std::time::Duration;

use tempfile::NamedTempFile;

use super::Error;

/// Replaces the file at `path` with `bytes`, creating its folder if need be.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    replace(path, bytes).map_err(Error::file("write", path))
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // Renaming onto a symbolic link would replace the link and leave its target as it was.
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let existing = fs::metadata(&path).ok();
    if existing.as_ref().is_some_and(|file| !file.is_file()) {
        // A device or a pipe, such as /dev/stdout, is written to and never replaced.
        return fs::write(&path, bytes);
    }
    let folder = path.parent().unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    let mut draft = tempfile::Builder::new()
        .prefix(".quietwheel-")
        .make_in(folder, |draft| File::create_new(draft))?;
    draft.write_all(bytes)?;
    if let Some(existing) = existing {
        draft.as_file().set_permissions(existing.permissions())?;
    }
    draft.as_file().sync_all()?;
    persist(draft, &path)
}

/// Windows refuses to replace a file while a reader, such as a virus scanner, has it open. That
/// passes in a moment, so there it is tried again for about a second.
pub(crate) fn persist(mut draft: NamedTempFile, path: &Path) -> io::Result<()> {
    let mut retries = if cfg!(windows) { 100 } else { 0 };
    while let Err(failure) = draft.persist(path) {
        if retries == 0 || failure.error.kind() != io::ErrorKind::PermissionDenied {
            return Err(failure.error);
        }
        retries -= 1;
        draft = failure.file;
        std::thread::sleep(Duration::from_millis(10));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_reader_never_sees_half_a_file() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("new/profile.json");
        let versions = [vec![b'a'; 200_000], vec![b'b'; 100_000]];
        write_atomically(&path, &versions[0]).unwrap();
        std::thread::scope(|scope| {
            let writer = scope.spawn(|| {
                for version in versions.iter().cycle().take(20) {
                    write_atomically(&path, version).unwrap();
                }
            });
            while !writer.is_finished() {
                assert!(versions.contains(&fs::read(&path).unwrap()));
                // On Windows the writer waits until the file is closed.
                if cfg!(windows) {
                    std::thread::sleep(Duration::from_micros(200));
                }
            }
        });
        assert_eq!(fs::read_dir(folder.path().join("new")).unwrap().count(), 1);
    }

    #[cfg(unix)]
    #[test]
    fn a_linked_file_is_replaced_behind_its_link() {
        let folder = tempfile::tempdir().unwrap();
        let (target, link) = (folder.path().join("target"), folder.path().join("link"));
        fs::write(&target, "old").unwrap();
        std::os::unix::fs::symlink(&target, &link).unwrap();
        write_atomically(&link, b"new").unwrap();
        assert_eq!(fs::read(&target).unwrap(), b"new");
    }
}
