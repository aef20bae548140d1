//! Following the wheel's speed: commands until they are confirmed, variation, and the operator's own changes.

use std::collections::VecDeque;

use super::Supervisor;
use crate::control::gate::Refusal;
use crate::control::variation::{Next, Variation};
use crate::control::{
    AlarmKind, Command, EventKind, Mode, Order, Output, Prescription, Suggestion, wording,
};

/// Speeds within this share of each other are the same setting.
const SAME: f64 = 0.012;
/// A speed that stays within this share for `STEADY_READINGS` has settled.
const STEADY: f64 = 0.004;
const STEADY_READINGS: usize = 3;
/// Slower than this, the wheel is starting or stopping.
const RUNNING_RPM: f64 = 60.0;

#[derive(Clone, Copy, Default)]
pub enum Motion {
    #[default]
    Holding,
    Changing {
        from_rpm: f64,
        to_rpm: f64,
        nearest_rpm: f64,
        progress_s: f64,
    },
    Varying(Variation),
}

#[derive(Default)]
pub struct Drive {
    pub motion: Motion,
    /// The speed that is in force.
    pub settled_rpm: Option<f64>,
    /// That speed is the controller's choice.
    pub chosen: bool,
    /// It follows another, whose lobes the wheel may still have.
    pub changed: bool,
    /// When it, or the variation, began.
    pub since_s: f64,
    /// Newest first.
    recent_rpm: VecDeque<f64>,
    /// The last speed commands' numbers and speeds, newest first.
    sent: VecDeque<(u32, f64)>,
    pub acknowledged_rpm: Option<f64>,
    warned_rpm: Option<f64>,
}

impl Drive {
    pub fn requested_rpm(&self) -> Option<f64> {
        self.sent.front().map(|&(_, rpm)| rpm)
    }

    pub fn acknowledge(&mut self, number: Option<u32>) {
        let accepted = self.sent.iter().find(|(sent, _)| Some(*sent) == number);
        self.acknowledged_rpm = accepted.map(|&(_, rpm)| rpm).or(self.acknowledged_rpm);
    }

    /// Somebody is changing the speed at the machine.
    pub fn is_departing(&self) -> bool {
        self.recent_rpm
            .front()
            .zip(self.settled_rpm)
            .is_some_and(|(&rpm, settled)| differ(rpm, settled))
    }

    fn is_steady(&self) -> bool {
        let near = |rpm: &f64| (rpm - self.recent_rpm[0]).abs() <= (STEADY * rpm).max(1.0);
        self.recent_rpm.len() == STEADY_READINGS && self.recent_rpm.iter().all(near)
    }
}

fn differ(a_rpm: f64, b_rpm: f64) -> bool {
    (a_rpm - b_rpm).abs() > SAME * b_rpm
}

impl Supervisor {
    pub(super) fn follow_speed(&mut self) {
        let Some(rpm) = self.reading.wheel_rpm else {
            return;
        };
        let previous_rpm = self.drive.recent_rpm.front().copied().unwrap_or(rpm);
        self.drive.recent_rpm.push_front(rpm);
        self.drive.recent_rpm.truncate(STEADY_READINGS);
        match self.drive.motion {
            Motion::Holding => self.follow_operator(rpm),
            Motion::Changing {
                from_rpm,
                to_rpm,
                nearest_rpm,
                progress_s,
            } => self.follow_change(rpm, [from_rpm, to_rpm, nearest_rpm], progress_s),
            Motion::Varying(mut variation) => {
                let next = variation.next(rpm, previous_rpm);
                self.drive.motion = Motion::Varying(variation);
                self.follow_variation(next, rpm);
            }
        }
    }

    fn follow_operator(&mut self, rpm: f64) {
        if !self.drive.is_steady()
            || self
                .drive
                .settled_rpm
                .is_some_and(|settled| !differ(rpm, settled))
        {
            return;
        }
        if rpm < RUNNING_RPM {
            (self.drive.settled_rpm, self.drive.chosen) = (None, false);
            return;
        }
        let near_suggestion =
            |suggestion: &Suggestion| (rpm - suggestion.wheel_rpm).abs() < 2.0 * SAME * rpm;
        let as_suggested = self
            .cure
            .last_suggestion
            .as_ref()
            .is_some_and(near_suggestion);
        if self.drive.settled_rpm.is_some() {
            let text = format!(
                "the wheel was set to {} at the machine",
                wording::speed(&self.profile, rpm)
            );
            self.out
                .event(EventKind::OperatorSpeed, format!("T{}", &text[1..]));
            // Where Auto has had no say yet, the machine's program may set what speeds it likes.
            let contested = self.drive.chosen || self.cure.found;
            if contested && !as_suggested && self.mode == Mode::Auto {
                self.raise_once(AlarmKind::Overridden, text);
            }
        }
        self.settle(rpm, as_suggested);
    }

    fn follow_change(
        &mut self,
        rpm: f64,
        [from_rpm, to_rpm, nearest_rpm]: [f64; 3],
        progress_s: f64,
    ) {
        let (t, left) = (self.out.t, (rpm - to_rpm).abs());
        let astray = differ(rpm, from_rpm) && left > (nearest_rpm - to_rpm).abs() + SAME * rpm;
        let stalled = t - progress_s > self.profile.control.confirm_s;
        if self.drive.is_steady() && left <= (SAME * to_rpm).min(0.4 * (to_rpm - from_rpm).abs()) {
            self.out.push(Output::Withdraw);
            self.out.event(
                EventKind::SpeedReached,
                format!(
                    "The wheel has reached {}",
                    wording::speed(&self.profile, rpm)
                ),
            );
            self.settle(rpm, true);
        } else if self.drive.is_steady() && astray {
            self.out.push(Output::Withdraw);
            let text = format!("the wheel went to {rpm:.0} rpm instead of {to_rpm:.0}");
            self.out.event(
                EventKind::OperatorSpeed,
                format!("The request is withdrawn: {text}"),
            );
            self.settle(rpm, false);
            self.raise_once(AlarmKind::Overridden, text);
        } else if stalled {
            self.out.push(Output::Withdraw);
            self.drive.motion = Motion::Holding;
            let answer = if self.drive.acknowledged_rpm == Some(to_rpm) {
                "accepted"
            } else {
                "was sent"
            };
            self.raise_once(
                AlarmKind::Unconfirmed,
                format!("the machine {answer} {to_rpm:.0} rpm, but the wheel turns at {rpm:.0}"),
            );
        } else if left < (nearest_rpm - to_rpm).abs() - 2.0 * STEADY * rpm {
            // A heavy wheel may take long, as long as it keeps coming.
            self.drive.motion = Motion::Changing {
                from_rpm,
                to_rpm,
                nearest_rpm: rpm,
                progress_s: t,
            };
        }
    }

    fn follow_variation(&mut self, next: Next, rpm: f64) {
        match next {
            Next::Speed(setpoint_rpm) => {
                let (gate, conditions) = self.at_gate(true);
                match gate.admit_step(setpoint_rpm, &conditions) {
                    Ok(command) => self.send(command),
                    Err(refusal) => self.stop_variation(&refusal.to_string()),
                }
            }
            Next::Waiting(waited_s) if waited_s < self.profile.control.confirm_s / 2.0 => {}
            Next::Waiting(_) => {
                self.stop_variation("the wheel does not follow");
                self.raise_once(
                    AlarmKind::Unconfirmed,
                    format!("the wheel stays at {rpm:.0} rpm, and does not follow the variation"),
                );
            }
            Next::Lost => {
                self.stop_variation("the speed was changed at the machine");
                self.raise_once(
                    AlarmKind::Overridden,
                    format!("the wheel left the variation for {rpm:.0} rpm"),
                );
            }
        }
    }

    /// Raises an alarm for something that is over, and so waits only for its acknowledgement.
    fn raise_once(&mut self, kind: AlarmKind, text: String) {
        self.alarms.raise(kind, text, &mut self.out);
        self.enforce_alarms();
        self.alarms.clear(kind, &mut self.out);
    }

    fn settle(&mut self, rpm: f64, chosen: bool) {
        let drive = &mut self.drive;
        drive.changed = chosen || drive.settled_rpm.is_some();
        (drive.motion, drive.settled_rpm, drive.chosen, drive.since_s) =
            (Motion::Holding, Some(rpm), chosen, self.out.t);
        self.expire_suggestion("the speed has changed");
        self.cure.begin_trial();
        if self.learning.anchor_rpm.is_none() {
            self.learning.anchor_rpm = Some(rpm);
            if self.profile.wheel.planned_rpm().is_none() {
                self.learning.redraw(&self.profile, self.out.t);
            }
        }
        if !chosen {
            self.warn_of(rpm);
        }
    }

    /// Warns, once, if the map knows this speed as bad.
    pub(super) fn warn_of(&mut self, rpm: f64) {
        if self.learning.view.is_known_bad(rpm)
            && self
                .drive
                .warned_rpm
                .is_none_or(|warned| differ(rpm, warned))
        {
            self.drive.warned_rpm = Some(rpm);
            self.out
                .event(EventKind::SpeedWarning, self.bad_speed_warning(rpm));
        }
    }

    pub(super) fn bad_speed_warning(&self, rpm: f64) -> String {
        let better = self.learning.view.best_rpm.map(|best| {
            format!(
                " The map's best speed is {}.",
                wording::speed(&self.profile, best)
            )
        });
        format!(
            "Warning: the map knows {rpm:.0} rpm as a speed that chatters.{}",
            better.unwrap_or_default()
        )
    }

    /// Takes a suggestion through the gate.
    pub(super) fn command(
        &mut self,
        suggestion: &Suggestion,
        approved: bool,
    ) -> Result<(), Refusal> {
        let Suggestion {
            from_rpm,
            wheel_rpm,
            variation_rpm,
            ..
        } = *suggestion;
        let mut variation = variation_rpm
            .map(|swing_rpm| Variation::new(&self.profile.control, wheel_rpm, swing_rpm, from_rpm));
        let first_rpm = variation.as_mut().map_or(wheel_rpm, Variation::advance);
        let (gate, conditions) = self.at_gate(approved);
        let command = gate.admit(Order::Speed(first_rpm), &conditions)?;
        self.send(command);
        self.cure.suggestion = None;

        let by = if approved { "Approved" } else { "Automatic" };
        let what = match variation {
            Some(variation) => {
                let range = variation.range();
                (self.drive.motion, self.drive.since_s) = (Motion::Varying(variation), self.out.t);
                self.cure.begin_trial();
                self.prescribe(Prescription::TapTest, "Repeat the tap test: no steady speed cured this chatter, so the machine may have changed.".into());
                format!(
                    "variation between {:.0} and {:.0} rpm",
                    range.min_rpm, range.max_rpm
                )
            }
            None => {
                self.drive.motion = Motion::Changing {
                    from_rpm,
                    to_rpm: wheel_rpm,
                    nearest_rpm: from_rpm,
                    progress_s: self.out.t,
                };
                format!(
                    "change from {from_rpm:.0} to {}",
                    wording::speed(&self.profile, wheel_rpm)
                )
            }
        };
        self.out.event(
            EventKind::Commanded,
            format!("{by} {what}. {}", suggestion.reason),
        );
        Ok(())
    }

    pub(super) fn send(&mut self, command: Command) {
        if let Order::Speed(rpm) = command.order() {
            self.drive.sent.push_front((command.number(), rpm));
            self.drive.sent.truncate(16);
        }
        self.out.push(Output::Command(command));
    }

    pub(super) fn stop_variation(&mut self, why: &str) {
        if let Motion::Varying(_) = self.drive.motion {
            // Wherever the wheel comes to rest is nobody's choice, and no news.
            (self.drive.motion, self.drive.settled_rpm, self.drive.chosen) =
                (Motion::Holding, None, false);
            self.out.push(Output::Withdraw);
            self.out.event(
                EventKind::VariationStopped,
                format!("Speed variation stopped: {why}"),
            );
        }
    }

    /// Takes back whatever the machine has been asked to do, so that it cannot be applied later.
    pub(super) fn abandon_command(&mut self, why: &str) {
        self.stop_variation(why);
        if let Motion::Changing { to_rpm, .. } = self.drive.motion {
            self.drive.motion = Motion::Holding;
            self.out.push(Output::Withdraw);
            self.out.event(
                EventKind::Refused,
                format!("The request for {to_rpm:.0} rpm is withdrawn: {why}"),
            );
        }
    }
}
