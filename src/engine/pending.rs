//! Stands in for the recorder, which is not built yet.

use std::path::{Path, PathBuf};

use crate::control::{Input, Output, Setup, Supervisor};

pub type Error = std::io::Error;

pub struct Header {
    pub started: chrono::DateTime<chrono::Utc>,
    pub roll_id: Option<String>,
    pub source: String,
    pub simulated: bool,
    pub setup: Setup,
}

pub struct Step {
    pub input: Input,
    pub outputs: Vec<Output>,
}

impl Step {
    pub fn take(supervisor: &mut Supervisor, input: Input) -> Self {
        Self {
            outputs: supervisor.step(&input),
            input,
        }
    }
}

pub struct Recorder;

impl Recorder {
    pub fn create(_: &Path, _: &Header) -> Result<Self, Error> {
        Err(Error::other("recording is not built yet"))
    }
    pub fn record(&mut self, _: &Step) -> Result<(), Error> {
        Ok(())
    }
    pub fn name_roll(&mut self, _: &str) -> Result<(), Error> {
        Ok(())
    }
    pub fn flush(&mut self) -> Result<(), Error> {
        Ok(())
    }
    pub fn finish(self) -> Result<(), Error> {
        Ok(())
    }
}

pub struct Recording {
    pub header: Header,
}

impl Recording {
    pub fn open(_: &Path) -> Result<Self, Error> {
        Err(Error::other("replay is not built yet"))
    }
    pub fn inputs(&self) -> Result<std::iter::Empty<Result<Input, Error>>, Error> {
        Ok(std::iter::empty())
    }
}

pub fn notes_path(path: &Path) -> PathBuf {
    path.with_extension("notes.json")
}
