//! For the benchmark and the tests of reviewing.

use std::path::Path;

use crate::control::{Capabilities, Input, Mode, Output, Setup, Supervisor};
use crate::grinder::Profile;
use crate::grinder::profile::{Sensor, Transmissibility};
use crate::review::{Header, Recorder, Step};
use crate::trial::{machine_status, obey};
use crate::twin::{Machine, Twin};

/// Records the reference machine with this many channels, the speed among them.
pub fn record(path: &Path, channels: u32, seconds: u32) -> anyhow::Result<()> {
    let sensor = |index: u32| Sensor {
        transmissibility: Some(Transmissibility::Constant(0.95 - 0.05 * f64::from(index))),
        ..Sensor::on(format!("a{index}"))
    };
    record_twin(
        path,
        Profile {
            sensors: (1..channels).map(sensor).collect(),
            ..Profile::reference()
        },
        seconds,
    )
}

/// Records a simulated cycle in automatic mode.
pub(crate) fn record_twin(path: &Path, profile: Profile, seconds: u32) -> anyhow::Result<()> {
    let mut twin = Twin::new(Machine::of(&profile));
    let header = Header {
        started: chrono::Utc::now(),
        roll_id: Some("W-17".into()),
        source: "twin".into(),
        simulated: true,
        setup: Setup {
            profile,
            mode: Mode::Auto,
            capabilities: Capabilities::TWIN,
            ..Setup::default()
        },
    };
    let mut recorder = Recorder::create(path, &header)?;
    let mut supervisor = Supervisor::new(header.setup);
    recorder.record(&Step::take(&mut supervisor, Input::Stream(twin.layout())))?;
    let mut acknowledged = None;
    for _ in 0..10 * seconds {
        for input in [
            Input::Machine(machine_status(&twin, acknowledged)),
            Input::Samples(twin.run_for(0.1)),
        ] {
            let step = Step::take(&mut supervisor, input);
            recorder.record(&step)?;
            for output in step.outputs {
                if let Output::Command(command) = output {
                    acknowledged = Some(command.number());
                    obey(&mut twin, command);
                }
            }
        }
    }
    Ok(recorder.finish()?)
}
