//! Units as people and instruments write them.

use std::f64::consts::{PI, TAU};

use crate::signal::unit::STANDARD_GRAVITY_M_S2;

/// What a unit measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantity {
    Time,
    Frequency,
    /// A speed of rotation; its SI unit here is the revolution per second.
    Rotation,
    Angle,
    Length,
    Velocity,
    Acceleration,
    Force,
    Power,
    Voltage,
    RemovalRate,
    /// Recognised as a unit, but of nothing that is converted.
    Other,
}

const INCH: f64 = 0.0254;

/// The quantity that `text` is a unit of, and the factor that turns a value in it into SI.
pub fn parse(text: &str) -> Option<(Quantity, f64)> {
    use Quantity::*;
    Some(match spelling(text).as_str() {
        "s" | "sec" | "secs" | "second" | "seconds" | "sek" | "sekunden" => (Time, 1.0),
        "ms" | "msec" | "millis" | "millisecond" | "milliseconds" => (Time, 1e-3),
        "us" | "usec" | "micros" | "microsecond" | "microseconds" => (Time, 1e-6),
        "ns" | "nanosecond" | "nanoseconds" => (Time, 1e-9),
        "min" | "minute" | "minutes" => (Time, 60.0),
        "h" | "hour" | "hours" => (Time, 3600.0),
        "hz" | "hertz" => (Frequency, 1.0),
        "khz" => (Frequency, 1e3),
        "mhz" => (Frequency, if text.contains("mH") { 1e-3 } else { 1e6 }),
        "rad/s" => (Frequency, 1.0 / TAU),
        "rpm" | "1/min" | "u/min" | "r/min" | "rev/min" | "min-1" => (Rotation, 1.0 / 60.0),
        "rad" | "radians" => (Angle, 1.0),
        "deg" | "degree" | "degrees" | "°" => (Angle, PI / 180.0),
        "m" => (Length, 1.0),
        "mm" => (Length, 1e-3),
        "um" | "micron" | "microns" => (Length, 1e-6),
        "nm" if !text.contains('N') => (Length, 1e-9),
        "in" | "inch" => (Length, INCH),
        "mil" | "mils" => (Length, INCH * 1e-3),
        "m/s" => (Velocity, 1.0),
        "mm/s" => (Velocity, 1e-3),
        "um/s" => (Velocity, 1e-6),
        "m/min" => (Velocity, 1.0 / 60.0),
        "mm/min" => (Velocity, 1e-3 / 60.0),
        "in/s" => (Velocity, INCH),
        "m/s2" | "ms-2" | "m/s/s" | "m/sec2" => (Acceleration, 1.0),
        "mm/s2" => (Acceleration, 1e-3),
        "in/s2" => (Acceleration, INCH),
        "g" | "gs" | "g's" | "gn" => (Acceleration, STANDARD_GRAVITY_M_S2),
        "mg" => (Acceleration, STANDARD_GRAVITY_M_S2 * 1e-3),
        "n" | "newton" | "newtons" => (Force, 1.0),
        "dan" => (Force, 10.0),
        "kn" => (Force, 1e3),
        "lb" | "lbs" | "lbf" | "pounds" => (Force, 4.448_221_615_260_5),
        "w" | "watt" | "watts" => (Power, 1.0),
        "kw" => (Power, 1e3),
        "v" | "volt" | "volts" => (Voltage, 1.0),
        "mv" | "millivolts" => (Voltage, 1e-3),
        "uv" => (Voltage, 1e-6),
        "mm3/s" => (RemovalRate, 1e-9),
        "mm3/min" => (RemovalRate, 1e-9 / 60.0),
        "a" | "ma" | "pa" | "kpa" | "mpa" | "bar" | "psi" | "°c" | "°f" | "degc" | "db" | "%"
        | "nm" | "ml" | "counts" | "sequence" | "-" => (Other, 1.0),
        _ => return None,
    })
}

/// Like [`parse`], for a unit that must measure `quantity`.
pub(super) fn factor(text: &str, quantity: Quantity) -> Option<f64> {
    parse(text)
        .filter(|(found, _)| *found == quantity)
        .map(|(_, factor)| factor)
}

/// Reads a motion per force, such as `µm/N` or `(1/N)*(m/s²)`: the motion, and the factor to SI.
pub(super) fn parse_per_force(text: &str) -> Option<(Quantity, f64)> {
    let text = spelling(text);
    let (motion, force) = match text.strip_prefix("1/") {
        Some(product) => product
            .split_once('*')
            .map(|(force, motion)| (motion, force))?,
        None => text.rsplit_once('/')?,
    };
    let (quantity, motion) = parse(motion)?;
    matches!(
        quantity,
        Quantity::Length | Quantity::Velocity | Quantity::Acceleration
    )
    .then_some((quantity, motion / factor(force, Quantity::Force)?))
}

pub(super) fn is_known(text: &str) -> bool {
    parse(text).is_some() || parse_per_force(text).is_some()
}

/// One spelling for `m/s^2`, `M/S²`, `(m/s**2)` and the like.
fn spelling(text: &str) -> String {
    let plain = |c| match c {
        'µ' | 'μ' => Some('u'),
        '²' => Some('2'),
        '³' => Some('3'),
        '¹' => Some('1'),
        '⁻' => Some('-'),
        '^' | '·' | '(' | ')' | '[' | ']' => None,
        c if c.is_whitespace() => None,
        c => Some(c),
    };
    text.to_lowercase()
        .replace("**", "")
        .chars()
        .filter_map(plain)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_of_one_unit_agree() {
        for text in ["m/s2", "m/s^2", "M/S²", "m / s**2", "m·s⁻²", "[m/s²]"] {
            assert_eq!(parse(text), Some((Quantity::Acceleration, 1.0)), "{text}");
        }
        assert_eq!(parse("µs"), Some((Quantity::Time, 1e-6)));
        assert_eq!(parse("Trigger"), None);
    }

    #[test]
    fn motion_per_force_converts_to_si() {
        assert_eq!(parse_per_force("µm/N"), Some((Quantity::Length, 1e-6)));
        assert_eq!(
            parse_per_force("(1/N)*(m/s²)"),
            Some((Quantity::Acceleration, 1.0))
        );
        assert_eq!(
            parse_per_force("g/kN"),
            Some((Quantity::Acceleration, 9.806_65 / 1e3))
        );
        assert_eq!(parse_per_force("m/s"), None);
    }
}
