//! The list of past cycles: one row for each roll that was ground, simulated or replayed.

use std::path::PathBuf;

use chrono::{DateTime, Utc};
use rusqlite::params;
use serde::Serialize;

use super::database::time_from_ms;
use super::{Database, Error};

/// A cycle's row in one database.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CycleId(pub(super) i64);

/// A cycle in a line. It is brought up to date as the cycle runs, so a killed run has one too.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Cycle {
    pub started: DateTime<Utc>,
    /// The profile's name.
    pub machine: String,
    /// As `--source` names it.
    pub source: String,
    /// False for the twin and for files.
    pub live: bool,
    pub roll_id: Option<String>,
    pub duration_s: f64,
    pub peak_roll_waviness_um: Option<f64>,
    pub speed_changes: u32,
    /// `None` if the cycle was not recorded, or its recording is gone.
    pub recording: Option<PathBuf>,
}

impl Database {
    /// Adds a cycle, or with its `id` brings it up to date.
    pub fn save_cycle(&self, id: Option<CycleId>, cycle: &Cycle) -> Result<CycleId, Error> {
        // Relative, so that the data folder can be moved or copied to another computer.
        let recording = cycle.recording.as_deref().map(|path| {
            let inside = path.strip_prefix(self.data.root());
            inside.unwrap_or(path).to_string_lossy()
        });
        let mut save = self.connection.prepare_cached(
            "INSERT INTO cycles (id, started_ms, machine, source, live, roll_id, duration_s,
                                 peak_roll_waviness_um, speed_changes, recording)
             VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10)
             ON CONFLICT (id) DO UPDATE SET roll_id = ?6, duration_s = ?7,
                 peak_roll_waviness_um = ?8, speed_changes = ?9, recording = ?10",
        )?;
        save.execute(params![
            id.map(|id| id.0),
            cycle.started.timestamp_millis(),
            cycle.machine,
            cycle.source,
            cycle.live,
            cycle.roll_id,
            cycle.duration_s,
            cycle.peak_roll_waviness_um,
            cycle.speed_changes,
            recording,
        ])?;
        Ok(id.unwrap_or_else(|| CycleId(self.connection.last_insert_rowid())))
    }

    /// Every cycle, newest first.
    pub fn cycles(&self) -> Result<Vec<Cycle>, Error> {
        let mut select = self.connection.prepare(
            "SELECT started_ms, machine, source, live, roll_id, duration_s, peak_roll_waviness_um,
                    speed_changes, recording
             FROM cycles ORDER BY id DESC",
        )?;
        let rows = select.query_map([], |row| {
            let recording: Option<String> = row.get(8)?;
            Ok(Cycle {
                started: time_from_ms(row.get(0)?),
                machine: row.get(1)?,
                source: row.get(2)?,
                live: row.get(3)?,
                roll_id: row.get(4)?,
                duration_s: row.get(5)?,
                peak_roll_waviness_um: row.get(6)?,
                speed_changes: row.get(7)?,
                recording: recording
                    .map(|path| self.data.root().join(path))
                    .filter(|path| path.is_file()),
            })
        })?;
        Ok(rows.collect::<Result<_, _>>()?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::store::{DataDir, write_atomically};

    #[test]
    fn a_cycle_keeps_its_latest_figures_and_its_recording_when_the_folder_moves() {
        let outer = tempfile::tempdir().unwrap();
        let (here, there) = (outer.path().join("here"), outer.path().join("there"));
        let data = DataDir::open(Some(&here)).unwrap();
        let recording = data.recordings().join("roll.mcap");
        write_atomically(&recording, b"").unwrap();
        let mut cycle = Cycle {
            recording: Some(recording),
            ..Cycle::default()
        };
        let database = Database::open(&data).unwrap();
        let id = database.save_cycle(None, &cycle).unwrap();
        cycle.peak_roll_waviness_um = Some(0.25);
        cycle.speed_changes = 1;
        database.save_cycle(Some(id), &cycle).unwrap();
        drop(database);

        std::fs::rename(&here, &there).unwrap();
        let moved = DataDir::open(Some(&there)).unwrap();
        cycle.recording = Some(moved.recordings().join("roll.mcap"));
        assert_eq!(Database::open(&moved).unwrap().cycles().unwrap(), [cycle]);
    }
}
