//! The last seconds of raw samples, for live levels and tap tests.

use std::collections::VecDeque;
use std::sync::Arc;

use crate::signal::{Block, Layout};

const KEPT_S: f64 = 20.0;
/// Caps the ring at 32 MB, however many and fast the channels.
const MOST_SAMPLES: usize = 8 << 20;
/// Samples are sealed into shared chunks of about this many, so a copy costs one chunk.
const CHUNK_SAMPLES: usize = 16 << 10;

/// The newest scans of every channel. They are unbroken: a gap empties the ring.
#[derive(Clone, Debug, Default)]
pub struct RecentSamples {
    width: usize,
    rate_hz: f64,
    sealed: VecDeque<Arc<Vec<f32>>>,
    open: Vec<f32>,
    /// The number of samples in `sealed` and `open`.
    held: usize,
    /// The number of the scan after the newest, counting those that gaps took.
    end: u64,
}

impl RecentSamples {
    pub fn new(layout: &Layout) -> Self {
        Self {
            width: layout.channels.len(),
            rate_hz: layout.rate_hz,
            ..Self::default()
        }
    }

    pub fn push(&mut self, block: &Block) {
        self.open.extend_from_slice(block.samples());
        self.held += block.samples().len();
        self.end = self.end.saturating_add(block.len() as u64);
        if self.open.len() >= CHUNK_SAMPLES {
            self.open.shrink_to_fit();
            self.sealed
                .push_back(Arc::new(std::mem::take(&mut self.open)));
        }
        let wanted = self.samples_in(KEPT_S).min(MOST_SAMPLES);
        while let Some(oldest) = self
            .sealed
            .pop_front_if(|old| self.held - old.len() >= wanted)
        {
            self.held -= oldest.len();
        }
    }

    pub fn gap(&mut self, scans: u64) {
        self.sealed.clear();
        self.open.clear();
        self.held = 0;
        self.end = self.end.saturating_add(scans);
    }

    /// One channel's newest `seconds`, or as much of them as there is.
    pub fn channel(&self, index: usize, seconds: f64) -> Vec<f32> {
        self.newest(self.samples_in(seconds))
            .channel(index)
            .collect()
    }

    /// The scans from number `scan` on, and the number to ask for next time.
    ///
    /// The block is shorter than the difference of the two if scans were lost or have left the ring.
    pub fn since(&self, scan: u64) -> (Block, u64) {
        let scans = usize::try_from(self.end.saturating_sub(scan)).unwrap_or(usize::MAX);
        (self.newest(scans.saturating_mul(self.width)), self.end)
    }

    fn samples_in(&self, seconds: f64) -> usize {
        ((seconds * self.rate_hz).round() as usize).saturating_mul(self.width)
    }

    fn newest(&self, count: usize) -> Block {
        let mut to_skip = self.held.saturating_sub(count);
        let mut samples = Vec::with_capacity(self.held - to_skip);
        for chunk in self.sealed.iter().map(Arc::as_ref).chain([&self.open]) {
            samples.extend_from_slice(chunk.get(to_skip..).unwrap_or_default());
            to_skip = to_skip.saturating_sub(chunk.len());
        }
        Block::new(self.width, samples)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::signal::Channel;

    /// A ring fed with `scans` of `[n, -n]` at 1 kHz.
    fn ring(scans: u16) -> RecentSamples {
        let mut ring = RecentSamples::new(&Layout {
            channels: vec![Channel::new("a", ""), Channel::new("b", "")],
            rate_hz: 1000.0,
            start_s: 0.0,
        });
        for n in (0..scans).map(f32::from) {
            ring.push(&Block::new(2, vec![n, -n]));
        }
        ring
    }

    #[test]
    fn the_newest_seconds_are_kept_in_order_and_the_rest_dropped() {
        let ring = ring(60_000);
        let expected: Vec<f32> = (40_000..60_000_u16).map(|n| -f32::from(n)).collect();
        assert_eq!(ring.channel(1, 20.0), expected);
        assert!(ring.channel(1, 1e9).len() < 30_000);
    }

    #[test]
    fn a_reader_gets_each_scan_once_and_none_from_before_a_gap() {
        let mut ring = ring(10);
        assert_eq!(ring.since(9), (Block::new(2, vec![9.0, -9.0]), 10));
        assert!(ring.since(10).0.is_empty());
        ring.gap(5);
        ring.push(&Block::new(2, vec![1.0, 2.0]));
        assert_eq!(ring.since(0), (Block::new(2, vec![1.0, 2.0]), 16));
    }
}
