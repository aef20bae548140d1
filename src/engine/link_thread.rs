//! The thread that talks to a machine on the network, and the watchdog on that thread.

use std::sync::Arc;
use std::sync::atomic::{AtomicU16, Ordering};
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, RecvTimeoutError};

use super::watchdog::Silence;
use super::worker::{Notice, Notices, Worker};
use crate::control::{AlarmKind, Command, Input, Order};
use crate::link::{Demand, Link, LinkError};

const POLL: Duration = Duration::from_millis(100);
/// A command that has waited this long for the link is no longer known to be right.
const FRESH: Duration = Duration::from_secs(1);
/// How long the first connection may take before it is an alarm. Nothing is commanded meanwhile,
/// as the machine has given no permit.
const FIRST_CONTACT: Duration = Duration::from_secs(5);
const CLOSING: Duration = Duration::from_secs(3);
const QUEUE: usize = 64;

enum Job {
    Send(Command, Instant),
    Withdraw,
}

/// The engine's side of the link's thread.
pub(super) struct LinkThread {
    worker: Worker<Job>,
    heartbeat: Arc<AtomicU16>,
    started: Instant,
    silence: Silence,
}

impl LinkThread {
    pub fn spawn(link: Box<dyn Link>, notices: &Notices) -> Self {
        let heartbeat = Arc::new(AtomicU16::new(0));
        let beats = Arc::clone(&heartbeat);
        let work = move |jobs: &_, notices: &_| serve(link, &beats, jobs, notices);
        Self {
            worker: Worker::spawn("machine link", QUEUE, notices, work),
            heartbeat,
            started: Instant::now(),
            silence: Silence::default(),
        }
    }

    /// A command that finds no room is dropped: the link is stuck then, which [`Self::tick`] reports.
    pub fn send(&self, command: Command) {
        self.worker
            .give(Job::Send(command, Instant::now()), Duration::ZERO);
    }

    pub fn withdraw(&self) {
        self.worker.give(Job::Withdraw, Duration::ZERO);
    }

    /// The machine has reported.
    pub fn heard(&mut self, now: Instant) {
        self.silence.heard(now);
    }

    /// Advances the heartbeat, and returns a fault if the link has gone quiet without saying why.
    pub fn tick(&mut self, now: Instant) -> Option<Input> {
        self.heartbeat.fetch_add(1, Ordering::Relaxed);
        if !self.silence.has_begun() && now > self.started + FIRST_CONTACT {
            self.silence.heard(now);
        }
        self.silence.too_long(now).then(|| Input::Fault {
            kind: AlarmKind::LinkLost,
            text: "the machine's status cannot be read".into(),
        })
    }

    /// Leaves the machine with no request pending.
    pub fn close(self) {
        self.withdraw();
        self.worker.finish(CLOSING);
    }
}

fn serve(mut link: Box<dyn Link>, heartbeat: &AtomicU16, jobs: &Receiver<Job>, notices: &Notices) {
    let mut excused_until = Some(Instant::now() + FIRST_CONTACT);
    let mut next = Instant::now();
    while let Some(mut demand) = gather(jobs, next) {
        next = Instant::now() + POLL;
        demand.heartbeat = heartbeat.load(Ordering::Relaxed);
        match link.exchange(&demand) {
            Ok(status) => {
                excused_until = None;
                for command in demand.commands {
                    notices.send(Notice::Sent(command));
                }
                notices.send(Notice::Input(Input::Machine(status)));
            }
            Err(LinkError::Lost(_)) if excused_until.is_some_and(|end| Instant::now() < end) => {}
            Err(LinkError::Lost(cause)) => notices.fault(AlarmKind::LinkLost, cause),
            Err(LinkError::Refused(cause)) => notices.fault(AlarmKind::WriteRefused, cause),
        }
    }
    link.close();
}

/// Waits for a job or for the `deadline`, and takes all that are there. `None` once the engine
/// has gone, when nothing more may be sent.
fn gather(jobs: &Receiver<Job>, mut deadline: Instant) -> Option<Demand> {
    let mut demand = Demand::default();
    loop {
        match jobs.recv_deadline(deadline) {
            Ok(Job::Send(command, made)) if made.elapsed() < FRESH => demand.commands.push(command),
            Ok(Job::Send(command, _)) => tracing::warn!("too old to send: {command:?}"),
            Ok(Job::Withdraw) => {
                demand
                    .commands
                    .retain(|command| !matches!(command.order(), Order::Speed(_)));
                demand.withdraw = true;
            }
            Err(RecvTimeoutError::Timeout) => return Some(demand),
            Err(RecvTimeoutError::Disconnected) => return None,
        }
        deadline = Instant::now();
    }
}
