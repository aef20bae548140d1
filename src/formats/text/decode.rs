//! Finds the encoding of a text file, and reads it as UTF-8 a whole number of lines at a time.

use std::io::{self, Read, SeekFrom};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::formats::limits;
use crate::formats::sheet::Input;

const CHUNK_BYTES: usize = 256 << 10;

/// The encoding of a file that starts with `head`.
pub fn encoding_of(head: &[u8]) -> &'static Encoding {
    if let Some((encoding, _)) = Encoding::for_bom(head) {
        return encoding;
    }
    let zeros_from = |first: usize| {
        head.iter()
            .skip(first)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
    };
    match (zeros_from(0), zeros_from(1)) {
        (0, odd) if odd > head.len() / 3 => return UTF_16LE,
        (even, 0) if even > head.len() / 3 => return UTF_16BE,
        _ => {}
    }
    // A stray byte does not make UTF-8 a code page, and `head` may end in the middle of a character.
    let (mut valid, mut invalid) = (0, 0);
    for chunk in head[..head.iter().rposition(u8::is_ascii).unwrap_or(0)].utf8_chunks() {
        valid += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        invalid += usize::from(!chunk.invalid().is_empty());
    }
    if valid >= invalid {
        return UTF_8;
    }
    // A few signs such as µ, ² and ° are too little for statistics, and other scripts come in words.
    if !head
        .windows(3)
        .any(|bytes| bytes.iter().all(|byte| !byte.is_ascii()))
    {
        return WINDOWS_1252;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(head, false);
    detector.guess(None, Utf8Detection::Deny)
}

/// `text` with a line feed in place of each carriage return that has none.
pub fn with_line_feeds(text: &[u8]) -> Vec<u8> {
    let lone_return = |at: usize| text[at] == b'\r' && text.get(at + 1) != Some(&b'\n');
    (0..text.len())
        .map(|at| if lone_return(at) { b'\n' } else { text[at] })
        .collect()
}

/// A name or a unit from a binary file: UTF-8 if it is valid as that, else Windows-1252.
pub fn decode_short(bytes: &[u8]) -> String {
    match std::str::from_utf8(bytes) {
        Ok(text) => text.to_owned(),
        Err(_) => WINDOWS_1252
            .decode_without_bom_handling(bytes)
            .0
            .into_owned(),
    }
}

/// Where the line at `bytes[start]` ends, and where the next one starts.
pub fn line_end(bytes: &[u8], start: usize) -> Option<(usize, usize)> {
    let end = start + memchr::memchr2(b'\n', b'\r', &bytes[start..])?;
    Some((
        end,
        end + if bytes[end..].starts_with(b"\r\n") {
            2
        } else {
            1
        },
    ))
}

/// A window onto a text file that always holds whole lines.
pub struct Chunks {
    reader: Box<dyn Read + Send>,
    buffer: Vec<u8>,
    /// The end of the last whole line in `buffer`.
    whole: usize,
    at_end: bool,
    consumed_bytes: Arc<AtomicU64>,
    total_bytes: u64,
}

impl Chunks {
    /// Opens the window on the first lines.
    pub fn new(mut input: Box<dyn Input>, encoding: &'static Encoding) -> io::Result<Self> {
        let total_bytes = input.seek(SeekFrom::End(0))?;
        input.rewind()?;
        let consumed_bytes = Arc::new(AtomicU64::new(0));
        let reader = DecodeReaderBytesBuilder::new()
            .encoding((encoding != UTF_8).then_some(encoding))
            .utf8_passthru(true)
            .strip_bom(true)
            .build(Counted(input, Arc::clone(&consumed_bytes)));
        let mut chunks = Self {
            reader: Box::new(reader),
            buffer: Vec::new(),
            whole: 0,
            at_end: false,
            consumed_bytes,
            total_bytes,
        };
        chunks.advance()?;
        Ok(chunks)
    }

    /// Whole lines. Only the file's last line, or a piece of one beyond the limit, lacks its line end.
    pub fn lines(&self) -> &[u8] {
        &self.buffer[..self.whole]
    }

    pub fn is_last(&self) -> bool {
        self.at_end
    }

    pub fn advance(&mut self) -> io::Result<()> {
        self.buffer.drain(..self.whole);
        self.buffer.reserve(CHUNK_BYTES);
        self.at_end = self
            .reader
            .by_ref()
            .take(CHUNK_BYTES as u64)
            .read_to_end(&mut self.buffer)?
            < CHUNK_BYTES;
        // A carriage return at the very end may be the first half of a line end.
        let settled = self.buffer.strip_suffix(b"\r").unwrap_or(&self.buffer);
        let whole = memchr::memrchr2(b'\n', b'\r', settled).map_or(0, |end| end + 1);
        let overlong = limits::LINE_BYTES
            .check((self.buffer.len() - whole) as u64)
            .is_err();
        self.whole = if self.at_end || overlong {
            self.buffer.len()
        } else {
            whole
        };
        Ok(())
    }

    pub fn progress(&self) -> f64 {
        (self.consumed_bytes.load(Ordering::Relaxed) as f64 / self.total_bytes.max(1) as f64)
            .min(1.0)
    }
}

/// Counts the bytes of the file itself, which the decoder above it hides.
struct Counted(Box<dyn Input>, Arc<AtomicU64>);

impl Read for Counted {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.0.read(buffer)?;
        self.1.fetch_add(count as u64, Ordering::Relaxed);
        Ok(count)
    }
}
