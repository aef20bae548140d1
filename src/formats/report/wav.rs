//! Signals as 32-bit floating-point WAV, in their own units.

use std::io::{self, Seek, Write};

/// A WAV file counts its bytes in 32 bits, and its header takes some of them.
const MAX_DATA_BYTES: u64 = u32::MAX as u64 - 1024;

/// A WAV file, written a sample at a time in interleaved order.
pub struct Wav<W: Write + Seek>(hound::WavWriter<W>);

impl<W: Write + Seek> Wav<W> {
    /// Starts a file that will hold at most `scans` scans, or says why WAV cannot.
    pub fn new(sink: W, channels: usize, rate_hz: u32, scans: u64) -> io::Result<Self> {
        let scan_bytes = 4 * channels as u64;
        if scans.saturating_mul(scan_bytes) > MAX_DATA_BYTES {
            return Err(io::Error::other(
                "a WAV file holds at most 4 GB; choose a shorter span, or CSV",
            ));
        }
        let fits = (1..=u64::from(u16::MAX)).contains(&scan_bytes)
            && (1..=MAX_DATA_BYTES).contains(&(scan_bytes * u64::from(rate_hz)));
        if !fits {
            return Err(io::Error::other(format!(
                "a WAV file cannot hold {channels} channels at {rate_hz} Hz; choose CSV"
            )));
        }
        let spec = hound::WavSpec {
            channels: channels as u16,
            sample_rate: rate_hz,
            bits_per_sample: 32,
            sample_format: hound::SampleFormat::Float,
        };
        hound::WavWriter::new(sink, spec)
            .map(Self)
            .map_err(io::Error::other)
    }

    pub fn sample(&mut self, value: f32) -> io::Result<()> {
        self.0.write_sample(value).map_err(io::Error::other)
    }

    pub fn finish(self) -> io::Result<()> {
        self.0.finalize().map_err(io::Error::other)
    }
}

#[cfg(test)]
mod tests {
    use std::io::Cursor;

    use super::*;

    #[test]
    fn refuses_what_the_header_cannot_count() {
        let open = |channels, rate, scans| Wav::new(Cursor::new(Vec::new()), channels, rate, scans);
        assert!(open(9, 4000, 4000 * 3600).is_ok());
        assert!(open(9, 51_200, 51_200 * 3600).is_err());
        assert!(open(0, 4000, 1).is_err());
        assert!(open(1, 0, 1).is_err());
    }
}
