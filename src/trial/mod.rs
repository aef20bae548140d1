//! The supervisor and the twin in closed loop, with no threads: for tests, campaigns and training.

pub mod campaign;
pub mod random;
#[cfg(test)]
mod tests;

use crate::control::{
    Capabilities, Command, Input, MachineStatus, Mode, Order, Output, Setup, Supervisor,
};
use crate::grinder::Profile;
use crate::monitor::{Diagnosis, HOP_S, Reading};
use crate::twin::{Machine, Twin};

/// Has the twin carry out a command.
pub fn obey(twin: &mut Twin, command: Command) {
    match command.order() {
        Order::Speed(rpm) => twin.set_speed(rpm),
        Order::ExtraPass => twin.add_pass(),
        Order::Dress => twin.dress(),
    }
}

/// What the twin's control would report over a link.
pub fn machine_status(twin: &Twin, acknowledged: Option<u32>) -> MachineStatus {
    let report = twin.report();
    MachineStatus {
        wheel_rpm: Some(report.wheel_rpm),
        permit: true,
        acknowledged,
        roll_rpm: Some(report.roll_rpm),
        position_mm: Some(report.position_mm),
        in_cut: Some(report.in_cut),
        wheel_diameter_mm: None,
    }
}

/// How a trial has gone, by the twin's truth.
#[derive(Clone, Debug, Default)]
pub struct Outcome {
    /// The worst five seconds.
    pub peak_roll_um: f64,
    /// Averaged over about the last half minute.
    pub final_roll_um: f64,
    pub first_chatter: Option<Reading>,
    pub interventions: u32,
}

pub struct Trial {
    pub twin: Twin,
    pub supervisor: Supervisor,
    pub outcome: Outcome,
    /// Whether the supervisor is told what the machine's control knows.
    reports: bool,
    acknowledged: Option<u32>,
    /// The roll's waviness at each reading of the last five seconds.
    recent_um: [f64; 10],
}

impl Trial {
    pub fn new(machine: Machine, setup: Setup) -> Self {
        let reports = setup.capabilities.reports;
        let (twin, mut supervisor) = (Twin::new(machine), Supervisor::new(setup));
        supervisor.step(&Input::Stream(twin.layout()));
        Self {
            twin,
            supervisor,
            outcome: Outcome::default(),
            reports,
            acknowledged: None,
            recent_um: Default::default(),
        }
    }

    /// With an empty map, and a link that can do everything.
    pub fn of(machine: Machine, profile: Profile, mode: Mode) -> Self {
        Self::new(
            machine,
            Setup {
                profile,
                mode,
                capabilities: Capabilities::TWIN,
                ..Setup::default()
            },
        )
    }

    /// Gives the supervisor an input, and the twin whatever it commands.
    pub fn give(&mut self, input: &Input) -> Vec<Output> {
        let outputs = self.supervisor.step(input);
        for output in &outputs {
            match output {
                Output::Command(command) => {
                    obey(&mut self.twin, *command);
                    self.acknowledged = Some(command.number());
                }
                Output::Reading(reading, _) if reading.diagnosis == Diagnosis::WheelChatter => {
                    self.outcome.first_chatter.get_or_insert(*reading);
                }
                _ => {}
            }
        }
        outputs
    }

    /// Grinds on to the next reading.
    pub fn step(&mut self) -> Vec<Output> {
        let report = self
            .reports
            .then(|| Input::Machine(machine_status(&self.twin, self.acknowledged)));
        let mut outputs = report.map(|report| self.give(&report)).unwrap_or_default();
        let samples = Input::Samples(self.twin.run_for(HOP_S));
        outputs.append(&mut self.give(&samples));

        let (roll_um, outcome) = (self.twin.roll_um(), &mut self.outcome);
        self.recent_um.rotate_right(1);
        self.recent_um[0] = roll_um;
        let recent_um = self.recent_um.iter().sum::<f64>() / self.recent_um.len() as f64;
        outcome.peak_roll_um = outcome.peak_roll_um.max(recent_um);
        outcome.final_roll_um += (roll_um - outcome.final_roll_um) * HOP_S / 15.0;
        outcome.interventions = self.supervisor.interventions();
        outputs
    }

    /// Grinds on for a time.
    pub fn run_for(&mut self, seconds: f64) {
        let end_s = self.twin.elapsed_s() + seconds;
        while self.twin.elapsed_s() < end_s {
            self.step();
        }
    }
}
