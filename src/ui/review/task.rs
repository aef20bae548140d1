//! Long work on a thread of its own, so that the window stays live.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};
use std::time::Duration;

use crossbeam_channel::{Receiver, TryRecvError};
use egui::{ProgressBar, Ui};

use crate::review::{Error, Progress};

const POLL: Duration = Duration::from_millis(100);
const STEPS: f32 = 1000.0;

#[derive(Default)]
struct Shared {
    done: AtomicU32,
    cancelled: AtomicBool,
}

/// Dropping it cancels the work.
pub struct Task<T> {
    shared: Arc<Shared>,
    outcome: Receiver<Result<T, Error>>,
}

impl<T: Send + 'static> Task<T> {
    pub fn spawn(work: impl FnOnce(Progress) -> Result<T, Error> + Send + 'static) -> Self {
        let (sender, outcome) = crossbeam_channel::bounded(1);
        let shared = Arc::<Shared>::default();
        let theirs = Arc::clone(&shared);
        let progress = move |share: f64| {
            theirs
                .done
                .store((share as f32 * STEPS) as u32, Ordering::Relaxed);
            if theirs.cancelled.load(Ordering::Relaxed) {
                Err(Error::Cancelled)
            } else {
                Ok(())
            }
        };
        // A thread that cannot start closes the channel, which `poll` reports.
        let _ = std::thread::Builder::new()
            .name("review".into())
            .spawn(move || sender.send(work(&progress)));
        Self { shared, outcome }
    }

    /// Gives the outcome once the task in `slot` has ended, and empties the slot.
    pub fn poll(slot: &mut Option<Self>, ui: &Ui) -> Option<Result<T, String>> {
        let outcome = match slot.as_ref()?.outcome.try_recv() {
            Ok(outcome) => outcome.map_err(|error| error.to_string()),
            Err(TryRecvError::Disconnected) => {
                Err("the work stopped unexpectedly; the log may tell why".into())
            }
            Err(TryRecvError::Empty) => {
                ui.ctx().request_repaint_after(POLL);
                return None;
            }
        };
        *slot = None;
        ui.ctx().request_repaint();
        Some(outcome)
    }

    pub fn bar(&self, ui: &mut Ui) {
        let share = self.shared.done.load(Ordering::Relaxed) as f32 / STEPS;
        ui.add(ProgressBar::new(share).desired_height(8.0));
    }
}

impl<T> Drop for Task<T> {
    fn drop(&mut self) {
        self.shared.cancelled.store(true, Ordering::Relaxed);
    }
}
