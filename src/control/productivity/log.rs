//! Statuses over a whole recording, for looking back.

use super::{Productivity, ProductivityStatus};

const MOST_STATUSES: usize = 600;
const SHORTEST_INTERVAL_S: f64 = 0.5;

/// Keeps evenly spaced statuses, ever further apart as the recording grows.
#[derive(Clone, Debug, Default)]
pub struct ProductivityLog {
    statuses: Vec<ProductivityStatus>,
    thinnings: i32,
}

impl ProductivityLog {
    pub fn observe(&mut self, productivity: &Productivity) {
        let interval_s = SHORTEST_INTERVAL_S * 2_f64.powi(self.thinnings);
        if self
            .statuses
            .last()
            .is_some_and(|last| productivity.now_s() < last.t_s + interval_s)
        {
            return;
        }
        if self.statuses.len() >= MOST_STATUSES {
            self.statuses = self.statuses.drain(..).step_by(2).collect();
            self.thinnings += 1;
        }
        self.statuses.push(productivity.status());
    }

    /// Keeps the state in which the recording ends, however soon it follows the last.
    pub fn finish(&mut self, productivity: &Productivity) {
        self.statuses.push(productivity.status());
    }

    /// The last status at or before `t_s`, or else the first.
    pub fn at(&self, t_s: f64) -> Option<&ProductivityStatus> {
        let later = self.statuses.partition_point(|status| status.t_s <= t_s);
        self.statuses.get(later.saturating_sub(1))
    }
}
