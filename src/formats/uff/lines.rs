//! The lines of a UFF file, between which binary data may lie.

use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom};

use crate::formats::limits;
use crate::formats::sheet::Input;
use crate::formats::text::number::number_at;

pub struct Lines {
    file: BufReader<Box<dyn Input>>,
    line: Vec<u8>,
    pub position: u64,
    pub length: u64,
}

impl Lines {
    pub fn new(mut input: Box<dyn Input>) -> io::Result<Self> {
        let length = input.seek(SeekFrom::End(0))?;
        input.rewind()?;
        Ok(Self {
            file: BufReader::new(input),
            line: Vec::new(),
            position: 0,
            length,
        })
    }

    /// The next line with its line end. One beyond the limit comes in pieces.
    pub fn read(&mut self) -> io::Result<Option<&[u8]>> {
        self.line.clear();
        let count = self
            .file
            .by_ref()
            .take(limits::LINE_BYTES.most)
            .read_until(b'\n', &mut self.line)?;
        self.position += count as u64;
        Ok((count > 0).then_some(&self.line))
    }

    /// Moves to just after the next line that opens or closes a data set; false if there is none.
    pub fn skip_to_delimiter(&mut self) -> io::Result<bool> {
        while let Some(line) = self.read()? {
            if is_delimiter(line) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    pub fn seek(&mut self, position: u64) -> io::Result<()> {
        self.position = self.file.seek(SeekFrom::Start(position.min(self.length)))?;
        Ok(())
    }

    pub fn read_exact(&mut self, bytes: &mut [u8]) -> io::Result<()> {
        self.position += bytes.len() as u64;
        self.file.read_exact(bytes)
    }

    pub fn into_input(self) -> Box<dyn Input> {
        self.file.into_inner()
    }
}

/// `-1` in the first six columns, and nothing else.
pub fn is_delimiter(line: &[u8]) -> bool {
    let line = line
        .strip_prefix(b"\xEF\xBB\xBF")
        .unwrap_or(line)
        .trim_ascii_end();
    line.len() <= 6 && line.trim_ascii_start() == b"-1"
}

/// Appends the numbers of a Fortran record, which may touch and may have `D` for `E`.
/// Returns false if something else follows them.
pub fn numbers(line: &[u8], values: &mut Vec<f64>) -> bool {
    let line: Vec<u8> = line
        .iter()
        .map(|&byte| {
            if matches!(byte, b'D' | b'd') {
                b'E'
            } else {
                byte
            }
        })
        .collect();
    let mut rest = line.trim_ascii();
    while !rest.is_empty() {
        let not_finite = || {
            fast_float2::parse_partial::<f64, _>(rest)
                .ok()
                .map(|(_, end)| (f64::NAN, end))
        };
        let Some((value, end)) = number_at(rest, 0, b'.').or_else(not_finite) else {
            return false;
        };
        values.push(value);
        rest = rest[end..].trim_ascii_start();
    }
    true
}
