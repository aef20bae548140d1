//! What the source says.

use std::sync::Arc;
use std::time::Instant;

use super::Runner;
use crate::acquire::{Inlet, Message, Source, Timing};
use crate::control::productivity::Productivity;
use crate::control::{AlarmKind, Input, Prescription, Request, State};
use crate::engine::intake::Intake;
use crate::engine::worker::death_of;
use crate::engine::{RecentSamples, RunState};
use crate::monitor::Wiring;
use crate::signal::{Block, Layout};

impl Runner {
    pub(super) fn listen(&mut self, source: Box<dyn Source>) {
        self.intake = Intake::default();
        self.view.run = RunState::Starting;
        match Inlet::spawn(source, self.view.origin) {
            Ok(inlet) => self.inlet = Some(inlet),
            Err(error) => self.end_run(Err(format!("cannot start the source's thread: {error}"))),
        }
    }

    pub(super) fn on_message(&mut self, message: Option<Message>) {
        match message {
            Some(Message::Layout(layout, timing)) => self.on_layout(layout, timing),
            Some(Message::Samples(block, arrived)) => self.on_samples(block, arrived),
            Some(Message::Input(Input::Gap { seconds })) => self.on_gap(seconds),
            Some(Message::Input(input)) => self.on_input(input),
            Some(Message::Warning(text)) => self.warn(text),
            Some(Message::Progress(share)) => self.view.progress = Some(share),
            Some(Message::Turn(reply)) => {
                let _ = reply.send(self.machine.take_for_twin());
            }
            Some(Message::End(Ok(()))) if self.intake.counts.scans == 0 => {
                self.end_run(Err(format!(
                    "{} ended without any samples",
                    self.view.source_name
                )));
            }
            Some(Message::End(result)) => {
                self.end_run(result.map_err(|error| format!("{}: {error}", self.view.source_name)));
            }
            None => {
                self.step(Input::Fault {
                    kind: AlarmKind::WorkerFailed,
                    text: death_of("source"),
                });
                self.end_run(Err(death_of("source")));
            }
        }
    }

    fn on_layout(&mut self, layout: Layout, timing: Timing) {
        self.intake.stream(&layout, timing);
        let known = self.view.layout.as_deref();
        if known.is_some_and(|known| {
            known.channels == layout.channels && known.rate_hz == layout.rate_hz
        }) {
            self.view.samples.gap(0);
        } else {
            self.view.samples = RecentSamples::new(&layout);
            self.productivity = Productivity::new(&self.setup.profile, &layout);
        }
        self.view.layout = Some(Arc::new(layout.clone()));
        self.outlet.changed();
        if !self.config.monitor {
            return;
        }
        match Wiring::of(&self.setup.profile, &layout) {
            Ok(wiring) => {
                let given = self.setup.fixed_rpm.is_some() || self.setup.capabilities.reports;
                if !wiring.has_speed() && !given && self.setup.profile.watches_chatter() {
                    self.warn(
                        "The wheel speed is unknown, so chatter cannot be told from other vibration. \
                         Give it with --rpm, or add a channel named wheel_rpm"
                            .into(),
                    );
                }
                wiring
                    .warnings
                    .into_iter()
                    .for_each(|warning| self.warn(warning));
            }
            // Roughness needs only power, so such a set-up may have no accelerometer at all.
            Err(error) if self.productivity.is_some() => self.warn(error.to_string()),
            Err(error) => return self.end_run(Err(format!("{}: {error}", self.view.source_name))),
        }
        self.step(Input::Stream(layout));
    }

    fn on_samples(&mut self, mut block: Block, arrived: Instant) {
        // A replay's silences end where its recording says so.
        if self.faults.holds(AlarmKind::NoData) && !self.replay {
            // With no clock in the stream, a pause cannot be told from a loss.
            if self.intake.counts.rate_assumed {
                self.on_gap(0.0);
            }
            self.step(Input::Cleared(AlarmKind::NoData));
        }
        let left = self
            .config
            .duration_s
            .map(|duration_s| self.intake.scans_left(duration_s));
        let last = left.filter(|left| *left <= block.len());
        if let Some(left) = last {
            block = block.slice(0..left);
        }
        self.view.run = RunState::Running;
        let seconds = self.intake.samples(block.len(), arrived);
        self.view.cycle.duration_s += seconds;
        self.view.samples.push(&block);
        if self.config.monitor {
            if let Some(productivity) = &mut self.productivity {
                productivity.defer_to_chatter(!matches!(
                    self.view.status.state,
                    State::Idle | State::Stable
                ));
                productivity.push(&block);
            }
            self.step(Input::Samples(block));
        }
        self.outlet.sampled();
        self.pacer.advance(Instant::now(), seconds, self.pace());
        if last.is_some() {
            self.end_run(Ok(()));
        }
    }

    fn on_gap(&mut self, seconds: f64) {
        let scans = self.intake.gap(seconds);
        self.view.cycle.duration_s += seconds;
        self.view.samples.gap(scans);
        if let Some(productivity) = &mut self.productivity {
            productivity.gap(scans);
        }
        self.step(Input::Gap { seconds });
    }

    /// An input from the source or the operator, which the productivity advisers may also need.
    pub(super) fn on_input(&mut self, input: Input) {
        let fresh_wheel = matches!(
            input,
            Input::Request(Request::Done(Prescription::Dress) | Request::ChangeWheel { .. })
        );
        if let Some(productivity) = self.productivity.as_mut().filter(|_| fresh_wheel) {
            productivity.dressed();
        }
        self.step(input);
    }
}
