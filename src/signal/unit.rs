//! Units as files and people spell them.

pub const STANDARD_GRAVITY_M_S2: f64 = 9.806_65;

/// Reduces spellings such as `m/s²`, `M/S^2` and `m s-2` to letters and digits.
fn bare(unit: &str) -> String {
    let unit = unit.to_lowercase().replace('²', "2").replace("sec", "s");
    unit.chars().filter(|c| c.is_alphanumeric()).collect()
}

/// The factor from `unit` to m/s², if it is a unit of acceleration.
pub fn to_m_s2(unit: &str) -> Option<f64> {
    match bare(unit).as_str() {
        "ms2" | "mss" => Some(1.0),
        "cms2" | "gal" => Some(1e-2),
        "mms2" => Some(1e-3),
        "ins2" => Some(0.0254),
        "fts2" => Some(0.3048),
        "g" | "gs" | "gn" => Some(STANDARD_GRAVITY_M_S2),
        "mg" => Some(1e-3 * STANDARD_GRAVITY_M_S2),
        _ => None,
    }
}

/// The factor from `unit` to volts, if it is a unit of voltage.
pub fn to_volts(unit: &str) -> Option<f64> {
    match bare(unit).as_str() {
        "v" | "volt" | "volts" => Some(1.0),
        "mv" => Some(1e-3),
        _ => None,
    }
}

/// The factor from `unit` to revolutions per minute, if it is a unit of rotational speed.
pub fn to_rpm(unit: &str) -> Option<f64> {
    match bare(unit).as_str() {
        "rpm" | "1min" | "min1" | "revmin" | "rmin" | "umin" => Some(1.0),
        "hz" | "rps" | "revs" => Some(60.0),
        "rads" => Some(60.0 / std::f64::consts::TAU),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_of_one_unit_agree() {
        for unit in ["m/s2", "m/s²", "M/S^2", "m s-2", "m/s/s", "m/sec^2", "m_s2"] {
            assert_eq!(to_m_s2(unit), Some(1.0), "{unit}");
        }
        assert_eq!(to_m_s2("G"), Some(9.80665));
        assert_eq!(to_rpm("1/min"), Some(1.0));
    }

    #[test]
    fn a_velocity_or_a_time_is_no_acceleration() {
        for unit in ["m/s", "ms", "", "N", "V"] {
            assert_eq!(to_m_s2(unit), None, "{unit}");
        }
    }
}
