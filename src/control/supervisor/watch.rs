//! The alarms that follow from the signal and from what the machine reports.

use super::Supervisor;
use crate::control::{AlarmKind, Mode, Output, wording};

/// A wheel that is reported this much larger than the one mounted is another wheel.
const LARGER_MM: f64 = 1.0;
/// Smaller changes in what the machine reports are not worth drawing the chart again.
const NOTICED: f64 = 0.02;

impl Supervisor {
    pub(super) fn watch_signal(&mut self) {
        let (reading, out) = (&self.reading, &mut self.out);
        self.alarms.set(
            AlarmKind::Sensor,
            wording::sensor_faults(&self.detail.sensors),
            out,
        );
        let no_speed = (reading.wheel_rpm.is_none() && self.profile.watches_chatter())
            .then(|| "neither a channel nor the machine gives it".into());
        self.alarms.set(AlarmKind::NoSpeed, no_speed, out);

        // A tachometer that is scaled wrongly must not hide what the machine reports.
        let reported_rpm = self.machine.and_then(|machine| machine.wheel_rpm);
        let fastest_rpm = reading
            .wheel_rpm
            .into_iter()
            .chain(reported_rpm)
            .reduce(f64::max);
        let speeds = fastest_rpm.zip(self.profile.wheel.safe_rpm());
        let overspeed = speeds
            .filter(|(rpm, safe)| rpm > safe)
            .map(|(rpm, safe)| format!("it turns at {rpm:.0} rpm, and is rated for {safe:.0}"));
        self.alarms.set(AlarmKind::Overspeed, overspeed, out);

        if self
            .gap_at_s
            .is_some_and(|at_s| reading.t - at_s > self.profile.monitor.window_s)
        {
            self.gap_at_s = None;
            self.alarms.clear(AlarmKind::DataLost, out);
        }

        let limit_um = self.profile.limits.roll_um;
        let clears_um = if self.alarms.is_active(AlarmKind::RollOverLimit) {
            0.8 * limit_um
        } else {
            limit_um
        };
        if let Some(roll_um) = reading.roll_waviness_um.filter(|_| self.detail.settled) {
            let over = (roll_um > clears_um)
                .then(|| format!("its waviness is about {roll_um:.1} µm, against {limit_um} µm"));
            self.alarms.set(AlarmKind::RollOverLimit, over, out);
        }
    }

    pub(super) fn watch_machine(&mut self) {
        let Some(machine) = self.machine else { return };
        let withheld = !machine.permit && self.capabilities.speed && self.mode != Mode::Monitor;
        self.alarms.set(
            AlarmKind::NoPermit,
            withheld.then(|| "the machine allows no speed changes".into()),
            &mut self.out,
        );
        if !machine.permit {
            self.abandon_command("the permit was withdrawn");
        }

        // A PLC reports 0 for what it does not know.
        if let Some(diameter_mm) = machine
            .wheel_diameter_mm
            .filter(|diameter_mm| *diameter_mm >= 1.0)
        {
            let wheel = &self.profile.wheel;
            let mounted_mm = wheel.mounted_diameter_mm();
            // A wheel never grows, so one that is clearly larger than the worn one is new too.
            if diameter_mm > (mounted_mm + LARGER_MM).min(wheel.diameter_mm * (1.0 + 2.0 * NOTICED))
            {
                let text = format!(
                    "the machine reports {diameter_mm:.0} mm, and the profile has {:.0} mm",
                    wheel.diameter_mm
                );
                self.alarms.raise(AlarmKind::NewWheel, text, &mut self.out);
            } else if diameter_mm < wheel.diameter_mm * (1.0 - NOTICED) {
                self.revise(|profile| {
                    (profile.wheel.diameter_mm, profile.wheel.new_diameter_mm) =
                        (diameter_mm, Some(mounted_mm))
                });
                // Stored, the worn diameter shows up a new wheel after a restart too.
                self.out.push(Output::ProfileChanged);
            }
        }
        let differs = |rpm: &f64| {
            (0.1..=10_000.0).contains(rpm)
                && (rpm / self.profile.roll.rpm - 1.0).abs() > 2.0 * NOTICED
        };
        if let Some(rpm) = machine.roll_rpm.filter(differs) {
            self.revise(|profile| profile.roll.rpm = rpm);
        }
        if let Some(rpm) = machine
            .wheel_rpm
            .filter(|_| self.reading.wheel_rpm.is_none() && self.drive.settled_rpm.is_none())
        {
            self.warn_of(rpm);
        }
    }
}
