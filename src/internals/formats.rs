//! For the benchmark of text streams and files.

use std::path::Path;

use crate::formats::{self, Options, Piece, StreamEvent, TextStream};

/// Parses a text stream that arrives `read_bytes` at a time, and returns the number of scans.
pub fn parse_stream(bytes: &[u8], read_bytes: usize) -> anyhow::Result<usize> {
    let (mut stream, mut scans) = (TextStream::new(None), 0);
    for read in bytes.chunks(read_bytes) {
        for event in stream.push(read)? {
            if let StreamEvent::Piece(Piece::Samples(block)) = event {
                scans += block.len();
            }
        }
    }
    Ok(scans)
}

/// Reads a file through, and returns the number of scans.
pub fn read_file(path: &Path) -> anyhow::Result<usize> {
    let (mut reader, mut scans) = (formats::open(path, &Options::default())?, 0);
    while let Some(piece) = reader.read()? {
        if let Piece::Samples(block) = piece {
            scans += block.len();
        }
    }
    Ok(scans)
}
