//! Holding the twin or a file to a multiple of real time.

use std::time::{Duration, Instant};

/// A machine too slow for the pace falls behind for good, instead of racing to catch up.
const LONGEST_LAG: Duration = Duration::from_millis(100);
/// A pace that would wait longer than this for the next block does not, so a gap is skipped.
const LONGEST_WAIT_S: f64 = 2.0;

/// How fast the twin or a file plays. It never affects a decision.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Pace {
    /// Seconds of signal in each second.
    Times(f64),
    Unlimited,
}

impl Pace {
    /// This pace, but no faster than `times`.
    pub(super) fn at_most(self, times: f64) -> Self {
        match self {
            Self::Times(own) => Self::Times(own.min(times)),
            Self::Unlimited => Self::Times(times),
        }
    }
}

/// Says when the next block may be taken.
#[derive(Debug, Default)]
pub(super) struct Pacer {
    due: Option<Instant>,
}

impl Pacer {
    /// Notes that `seconds` of signal were taken `now`.
    pub fn advance(&mut self, now: Instant, seconds: f64, pace: Pace) {
        self.due = match pace {
            Pace::Unlimited => None,
            Pace::Times(times) => {
                let earliest = now.checked_sub(LONGEST_LAG).unwrap_or(now);
                let from = self.due.map_or(now, |due| due.max(earliest));
                let wait = Duration::try_from_secs_f64((seconds / times).min(LONGEST_WAIT_S));
                Some(from + wait.unwrap_or_default())
            }
        };
    }

    /// The time to wait for, if it has not come yet.
    pub fn wait_until(&self, now: Instant) -> Option<Instant> {
        self.due.filter(|due| *due > now)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const MS: Duration = Duration::from_millis(1);

    #[test]
    fn late_wake_ups_do_not_add_up() {
        let (start, mut pacer) = (Instant::now(), Pacer::default());
        let mut now = start;
        for _ in 0..100 {
            pacer.advance(now, 0.125, Pace::Times(12.5));
            now = pacer.wait_until(now).unwrap() + 3 * MS;
        }
        assert_eq!(now - start, 1003 * MS);
    }

    #[test]
    fn a_pause_is_not_made_up_for() {
        let (start, mut pacer) = (Instant::now(), Pacer::default());
        pacer.advance(start, 0.25, Pace::Times(1.0));
        let later = start + 60_000 * MS;
        pacer.advance(later, 0.25, Pace::Times(1.0));
        assert_eq!(pacer.wait_until(later), Some(later + 150 * MS));
    }
}
