//! The control of the simulated grinder: it always permits, and does as it is told.

use crate::control::{Command, MachineStatus, Order};
use crate::twin::Twin;

#[derive(Debug, Default)]
pub struct TwinControl {
    acknowledged: Option<u32>,
}

impl TwinControl {
    pub fn status(&self, twin: &Twin) -> MachineStatus {
        let report = twin.report();
        MachineStatus {
            wheel_rpm: Some(report.wheel_rpm),
            permit: true,
            acknowledged: self.acknowledged,
            roll_rpm: Some(report.roll_rpm),
            position_mm: Some(report.position_mm),
            in_cut: Some(report.in_cut),
            wheel_diameter_mm: None,
        }
    }

    pub fn obey(&mut self, command: &Command, twin: &mut Twin) {
        self.acknowledged = Some(command.number());
        match command.order() {
            Order::Speed(rpm) => twin.set_speed(rpm),
            Order::ExtraPass => twin.add_pass(),
            Order::Dress => twin.dress(),
        }
    }
}
