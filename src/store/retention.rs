//! Deleting old recordings, under a limit that the user has set and never otherwise.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use super::{DataDir, Error};

/// A file written to this recently may be another instance's running cycle.
const IN_USE: Duration = Duration::from_secs(60);
const DAY_S: f64 = 86_400.0;

/// Limits on the data folder's recordings. With neither, nothing is ever deleted.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Retention {
    pub keep_gb: Option<f64>,
    pub keep_days: Option<f64>,
}

impl Retention {
    /// Deletes those of the `own` recordings that are past a limit, oldest first, and names them.
    ///
    /// Only files in the data folder's `recordings` count; one that the user named is theirs.
    pub fn apply(
        self,
        data: &DataDir,
        own: impl IntoIterator<Item = PathBuf>,
        spare: impl Fn(&Path) -> bool,
    ) -> Result<Vec<PathBuf>, Error> {
        let (folder, now) = (data.recordings(), SystemTime::now());
        let mut files: Vec<(Duration, u64, PathBuf)> = own
            .into_iter()
            .filter(|path| path.parent() == Some(&folder))
            .filter_map(|path| {
                let file = fs::metadata(&path).ok()?;
                let age = now
                    .duration_since(file.modified().ok()?)
                    .unwrap_or_default();
                Some((age, file.len(), path))
            })
            .collect();
        files.sort();
        files.dedup();
        let mut total: u64 = files.iter().map(|(_, bytes, _)| bytes).sum();
        let mut deleted = Vec::new();
        for (age, bytes, path) in files.into_iter().rev() {
            let too_old = self
                .keep_days
                .is_some_and(|days| age.as_secs_f64() > days * DAY_S);
            let too_much = self.keep_gb.is_some_and(|gb| total as f64 > gb * 1e9);
            if (too_old || too_much) && age > IN_USE && !spare(&path) {
                fs::remove_file(&path).map_err(Error::file("delete", &path))?;
                total -= bytes;
                deleted.push(path);
            }
        }
        Ok(deleted)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Of 1 kB recordings that are 0, 10, 20 and 30 days old, which go?
    fn deleted(keep_gb: Option<f64>, keep_days: Option<f64>, spared: &str) -> Vec<String> {
        let (data, _guard) = DataDir::temporary();
        let mut own: Vec<_> = [0, 10, 20, 30]
            .map(|days| (data.recordings().join(days.to_string()), days))
            .into();
        own.push((data.root().join("named by the user"), 99));
        for (path, days) in &own {
            crate::store::write_atomically(path, &[0; 1000]).unwrap();
            let file = fs::File::options().write(true).open(path).unwrap();
            file.set_modified(SystemTime::now() - Duration::from_secs(days * 86_400))
                .unwrap();
        }
        let paths = own.iter().map(|(path, _)| path.clone());
        let retention = Retention { keep_gb, keep_days };
        let gone = retention
            .apply(&data, paths, |path| path.ends_with(spared))
            .unwrap();
        assert!(
            own.iter()
                .all(|(path, _)| path.exists() != gone.contains(path))
        );
        let name = |path: PathBuf| path.file_name().unwrap().to_string_lossy().into_owned();
        gone.into_iter().map(name).collect()
    }

    #[test]
    fn without_a_limit_nothing_goes() {
        assert!(deleted(None, None, "-").is_empty());
    }

    #[test]
    fn the_oldest_go_until_the_limit_holds() {
        assert_eq!(deleted(Some(3.5e-6), None, "-"), ["30"]);
        assert_eq!(deleted(None, Some(15.0), "-"), ["30", "20"]);
    }

    #[test]
    fn a_spared_or_running_recording_stays_whatever_the_limit() {
        assert_eq!(deleted(Some(1e-9), None, "20"), ["30", "10"]);
    }
}
