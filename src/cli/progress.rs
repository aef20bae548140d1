//! The progress bar of commands that read long files.

use std::path::Path;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::review;

/// A bar on standard error while a long file is read, if that is a terminal.
pub(super) struct Progress(ProgressBar);

impl Progress {
    const STEPS: f64 = 1000.0;
    /// A shorter file is done before a bar could be read.
    const LONG_BYTES: u64 = 16 << 20;

    pub fn of(path: &Path) -> Self {
        let long = path
            .metadata()
            .is_ok_and(|metadata| metadata.len() >= Self::LONG_BYTES);
        let bar = if long {
            ProgressBar::new(Self::STEPS as u64)
        } else {
            ProgressBar::hidden()
        };
        if let Ok(style) =
            ProgressStyle::with_template("{msg} {wide_bar} {percent:>3} %, {eta} left")
        {
            bar.set_style(style);
        }
        let name = path
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned();
        Self(bar.with_message(name).with_finish(ProgressFinish::AndClear))
    }

    pub fn show(&self, share: f64) {
        self.0.set_position((share * Self::STEPS) as u64);
    }

    /// Shows the share as [`review::Progress`] does, which never cancels here.
    pub fn watch(&self) -> impl Fn(f64) -> Result<(), review::Error> {
        |share| {
            self.show(share);
            Ok(())
        }
    }
}
