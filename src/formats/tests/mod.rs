//! What the readers' tests share, and the tests of what lies above the formats.

mod fuzz;
mod tables;
pub mod wav;

use std::io::Cursor;
use std::ops::ControlFlow;

use proptest::test_runner::{Config, RngSeed};

use super::sheet::Document;
use super::warning::Concern;
use super::{ChannelEdit, Error, Options, Piece, Reader, Survey, Warning};
use crate::signal::{Channel, Layout};

pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}

pub fn document(bytes: impl AsRef<[u8]>) -> Result<Document, Error> {
    Document::read(Box::new(Cursor::new(bytes.as_ref().to_vec())))
}

/// A whole file as a [`Reader`] gives it.
#[derive(Debug)]
pub struct Signal {
    pub layout: Layout,
    pub channels: Vec<Vec<f32>>,
    /// The number of scans before each gap, and the number missing.
    pub gaps: Vec<(usize, u64)>,
    pub warnings: Vec<Warning>,
}

impl Signal {
    pub fn new(layout: Layout, pieces: impl IntoIterator<Item = Piece>) -> Self {
        let (mut channels, mut gaps) = (vec![Vec::new(); layout.channels.len()], Vec::new());
        for piece in pieces {
            match piece {
                Piece::Samples(block) => (0..channels.len())
                    .for_each(|index| channels[index].extend(block.channel(index))),
                Piece::Gap { missing_scans } => gaps.push((channels[0].len(), missing_scans)),
            }
        }
        Self {
            layout,
            channels,
            gaps,
            warnings: Vec::new(),
        }
    }

    /// The channels as `name [unit]`, or `name` alone.
    pub fn headings(&self) -> Vec<String> {
        let heading =
            |Channel { name, unit }: &Channel| format!("{name} [{unit}]").replace(" []", "");
        self.layout.channels.iter().map(heading).collect()
    }

    #[track_caller]
    pub fn assert_warns(&self, concern: Concern, words: &str) {
        let fits =
            |warning: &Warning| warning.concern == concern && warning.to_string().contains(words);
        assert!(
            self.warnings.iter().any(fits),
            "no {concern:?} with {words:?} in {:?}",
            self.warnings
        );
    }
}

pub fn try_read(bytes: impl AsRef<[u8]>, options: &Options) -> Result<Signal, Error> {
    let mut reader = Reader::new(document(bytes)?, options)?;
    let pieces: Vec<Piece> =
        std::iter::from_fn(|| reader.read().transpose()).collect::<Result<_, _>>()?;
    Ok(Signal {
        warnings: reader.warnings().to_vec(),
        ..Signal::new(reader.layout().clone(), pieces)
    })
}

#[track_caller]
pub fn read(bytes: impl AsRef<[u8]>) -> Signal {
    try_read(bytes, &Options::default()).unwrap()
}

#[track_caller]
pub fn assert_refused(bytes: impl AsRef<[u8]>, words: &str) {
    let message = try_read(bytes, &Options::default())
        .unwrap_err()
        .to_string();
    assert!(message.contains(words), "{message}");
}

pub fn survey(bytes: impl AsRef<[u8]>) -> Result<Survey, Error> {
    Survey::new(document(bytes)?, |_| ControlFlow::Continue(()))
}

#[test]
fn other_formats_are_named() {
    assert_refused("", "empty");
    assert_refused(" \n\n", "empty");
    assert_refused(b"PK\x03\x04rest", "workbook");
    assert_refused("{\"wheel\": 660}", "JSON");
    let mut random = fastrand::Rng::with_seed(1);
    assert_refused(
        (0..5000).map(|_| random.u8(..)).collect::<Vec<u8>>(),
        "no known format",
    );
    let noise: String = (0..5000)
        .map(|_| {
            if random.u8(..20) == 0 {
                '\n'
            } else {
                random.char(' '..='z')
            }
        })
        .collect();
    assert_refused(noise, "not rows of numbers");
}

#[test]
fn corrections_rename_scale_and_drop_channels() {
    let file = "time_s,ch1 (V),ch2 (V)\n0,1,2\n0.001,3,4\n";
    let unused = ChannelEdit {
        used: false,
        ..ChannelEdit::none(Channel::new("ch1", "V"))
    };
    let scaled = ChannelEdit {
        factor: 10.0,
        ..ChannelEdit::none(Channel::new("a1", "g"))
    };
    let mut options = Options {
        rate_hz: Some(500.0),
        group: None,
        channels: vec![unused, scaled],
    };
    let signal = try_read(file, &options).unwrap();
    assert_eq!(
        (signal.headings(), signal.layout.rate_hz),
        (vec!["a1 [g]".to_owned()], 500.0)
    );
    assert_eq!(signal.channels, [[20.0, 40.0]]);
    signal.assert_warns(Concern::Assumed, "replaces the file's own 1000 Hz");

    options.channels.pop();
    assert!(
        try_read(file, &options)
            .unwrap_err()
            .to_string()
            .contains("open it again")
    );
}

#[test]
fn a_survey_needs_no_rate_and_skips_missing_values() {
    let survey = survey("a,b\n1.5,2\n-0.5,n/a\n").unwrap();
    let [a, b] = &survey.groups[0].channels[..] else {
        panic!()
    };
    assert_eq!(
        (a.samples, a.mean(), a.range()),
        (2, Some(0.5), Some((-0.5, 1.5)))
    );
    assert_eq!((b.samples, b.mean()), (1, Some(2.0)));
    assert_eq!(
        survey.groups[0].rate_hz,
        Err("no column holds the time".to_owned())
    );
}
