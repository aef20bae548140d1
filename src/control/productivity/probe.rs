//! Finds the channels that roughness and margin need, and the factors to their units.

use crate::grinder::profile::{FinishSettings, MarginSettings};
use crate::signal::{Channel, unit};

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ProbeError {
    #[error(
        "there is no {what} channel `{wanted}` among: {names}. Rename the channel, or name it in the profile's `{key}_channel`"
    )]
    Missing {
        what: &'static str,
        wanted: String,
        names: String,
        key: &'static str,
    },
    #[error(
        "the {what} channel `{name}` is in {unit}. Give the factor to {target} in the profile's `{key}_scale`"
    )]
    Unit {
        what: &'static str,
        name: String,
        unit: String,
        target: &'static str,
        key: &'static str,
    },
}

/// A channel, and the factor to the unit that is wanted of it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Probe {
    pub index: usize,
    pub factor: f64,
}

struct Quantity {
    what: &'static str,
    /// The usual name, and a word that other names for it hold.
    name: &'static str,
    word: &'static str,
    unit: &'static str,
    key: &'static str,
    factor: fn(&str) -> Option<f64>,
}

const POWER: Quantity = Quantity {
    what: "power",
    name: "power_w",
    word: "power",
    unit: "W",
    key: "finish.power",
    factor: |unit| {
        look_up(
            unit,
            &[
                ("w", 1.0),
                ("watt", 1.0),
                ("watts", 1.0),
                ("kw", 1e3),
                ("hp", 745.7),
            ],
        )
    },
};

const INFEED: Quantity = Quantity {
    what: "infeed rate",
    name: "infeed_um_s",
    word: "feed",
    unit: "µm/s",
    key: "finish.infeed",
    factor: |unit| {
        let rates = [
            ("ums", 1.0),
            ("ummin", 1.0 / 60.0),
            ("mms", 1e3),
            ("mmmin", 1e3 / 60.0),
            ("inmin", 25.4e3 / 60.0),
        ];
        look_up(unit, &rates)
    },
};

const FORCE: Quantity = Quantity {
    what: "force",
    name: "force_n",
    word: "force",
    unit: "N",
    key: "margin.force",
    factor: |unit| {
        look_up(
            unit,
            &[
                ("n", 1.0),
                ("dan", 10.0),
                ("kn", 1e3),
                ("lbf", 4.448_222),
                ("kgf", unit::STANDARD_GRAVITY_M_S2),
            ],
        )
    },
};

const ACCELERATION: Quantity = Quantity {
    what: "acceleration",
    name: "acceleration_m_s2",
    word: "acc",
    unit: "m/s²",
    key: "margin.acceleration",
    factor: unit::to_m_s2,
};

/// Lower-case letters and digits, so that `Power (W)` is `power_w`.
pub fn bare(text: &str) -> String {
    let text = text
        .to_lowercase()
        .replace(['µ', 'μ'], "u")
        .replace('²', "2");
    text.chars().filter(|c| c.is_alphanumeric()).collect()
}

fn look_up(unit: &str, factors: &[(&str, f64)]) -> Option<f64> {
    let unit = bare(unit).replace("sec", "s");
    factors
        .iter()
        .find(|(name, _)| *name == unit)
        .map(|&(_, factor)| factor)
}

impl Quantity {
    fn find(
        &self,
        channels: &[Channel],
        named: Option<&str>,
        scale: Option<f64>,
    ) -> Result<Probe, ProbeError> {
        let wanted = named.unwrap_or(self.name);
        let only = |fits: &dyn Fn(&Channel) -> bool| {
            let mut fitting = channels
                .iter()
                .enumerate()
                .filter(|(_, channel)| fits(channel));
            fitting.next().filter(|_| fitting.next().is_none())
        };
        let has_word = |channel: &Channel| bare(&channel.name).contains(self.word);
        let has_unit = |channel: &Channel| (self.factor)(&channel.unit).is_some();
        let recognised = || {
            // A velocity in mm/s may as well be a vibration, so an infeed needs its name too.
            let by_unit = || only(&has_unit).filter(|_| self.name != INFEED.name);
            only(&|channel| has_word(channel) && has_unit(channel))
                .or_else(by_unit)
                .or_else(|| only(&has_word))
        };
        let (index, channel) = only(&|channel| channel.name == wanted)
            .or_else(|| {
                only(&|channel| {
                    [
                        bare(&channel.name),
                        bare(&channel.name) + &bare(&channel.unit),
                    ]
                    .contains(&bare(wanted))
                })
            })
            .or_else(|| named.is_none().then(recognised)?)
            .ok_or_else(|| ProbeError::Missing {
                what: self.what,
                wanted: wanted.to_owned(),
                names: channels
                    .iter()
                    .map(|channel| channel.name.as_str())
                    .collect::<Vec<_>>()
                    .join(", "),
                key: self.key,
            })?;

        // A stream's channel may carry its unit only at the end of its name, as in `power_kw`.
        let mut endings = channel
            .name
            .match_indices(['_', ' '])
            .map(|(at, _)| &channel.name[at..]);
        let unlabelled = channel
            .unit
            .trim()
            .is_empty()
            .then(|| endings.find_map(self.factor).unwrap_or(1.0));
        let factor = scale
            .or(unlabelled)
            .or_else(|| (self.factor)(&channel.unit));
        factor
            .map(|factor| Probe { index, factor })
            .ok_or_else(|| ProbeError::Unit {
                what: self.what,
                name: channel.name.clone(),
                unit: channel.unit.clone(),
                target: self.unit,
                key: self.key,
            })
    }
}

/// The power, and the commanded infeed if there is one.
pub fn power_and_infeed(
    channels: &[Channel],
    settings: &FinishSettings,
) -> Result<(Probe, Option<Probe>), ProbeError> {
    let power = POWER.find(
        channels,
        settings.power_channel.as_deref(),
        settings.power_scale,
    )?;
    Ok((power, infeed(channels, settings)?))
}

pub fn infeed(
    channels: &[Channel],
    settings: &FinishSettings,
) -> Result<Option<Probe>, ProbeError> {
    match INFEED.find(
        channels,
        settings.infeed_channel.as_deref(),
        settings.infeed_scale,
    ) {
        Err(ProbeError::Missing { .. }) if settings.infeed_channel.is_none() => Ok(None),
        found => found.map(Some),
    }
}

pub fn force_and_acceleration(
    channels: &[Channel],
    settings: &MarginSettings,
) -> Result<[Probe; 2], ProbeError> {
    Ok([
        FORCE.find(
            channels,
            settings.force_channel.as_deref(),
            settings.force_scale,
        )?,
        ACCELERATION.find(
            channels,
            settings.acceleration_channel.as_deref(),
            settings.acceleration_scale,
        )?,
    ])
}

#[cfg(test)]
mod tests {
    use super::*;

    fn channels(list: &[(&str, &str)]) -> Vec<Channel> {
        list.iter()
            .map(|&(name, unit)| Channel::new(name, unit))
            .collect()
    }

    #[test]
    fn other_names_and_units_are_recognised() {
        let found = |list| power_and_infeed(&channels(list), &FinishSettings::default()).unwrap();
        let (power, infeed) = found(&[("Vorschub feed", "mm/min"), ("Spindel", "kW")]);
        assert_eq!(
            power,
            Probe {
                index: 1,
                factor: 1e3
            }
        );
        assert_eq!(
            infeed,
            Some(Probe {
                index: 0,
                factor: 1e3 / 60.0
            })
        );
        assert_eq!(
            found(&[("velocity", "mm/s"), ("power_kw", "")]),
            (
                Probe {
                    index: 1,
                    factor: 1e3
                },
                None
            )
        );
    }

    #[test]
    fn volts_need_a_scale_and_a_named_channel_must_exist() {
        let list = channels(&[("power", "V")]);
        let error = |settings| power_and_infeed(&list, &settings).unwrap_err().to_string();
        assert!(error(FinishSettings::default()).contains("finish.power_scale"));
        let named = FinishSettings {
            power_channel: Some("p1".into()),
            ..FinishSettings::default()
        };
        assert!(error(named).contains("`p1` among: power"));
    }

    #[test]
    fn one_of_several_accelerometers_is_never_guessed() {
        let list = channels(&[("force_n", "N"), ("a1", "g"), ("a2", "g")]);
        assert!(force_and_acceleration(&list, &MarginSettings::default()).is_err());
    }
}
