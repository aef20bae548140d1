//! Dates and times of day as seconds.

use chrono::NaiveDate;

use super::number;

/// Reads `10:15:30.25`, with or without a date before it and AM, PM or a zone after it.
///
/// The result counts from the start of 2020. Where there is no date, or one such as `01/02/2024`
/// whose order is open, it counts from midnight, which is all that a sample rate needs.
pub fn parse(cell: &str) -> Option<f64> {
    let colon = cell.find(':')?;
    let (date, clock) = match cell[..colon].rfind([' ', 'T', '_']) {
        Some(split) => (
            Some(cell[..split].trim_end_matches([' ', ','])),
            &cell[split + 1..],
        ),
        None => (None, cell),
    };
    let end = clock
        .find(|c: char| !c.is_ascii_digit() && !matches!(c, ':' | '.' | ','))
        .unwrap_or(clock.len());
    let (clock, suffix) = (&clock[..end], clock[end..].trim());
    let (rest, seconds) = clock.rsplit_once(':')?;
    let (hours, minutes) = match rest.split_once(':') {
        Some(parts) => (parts.0, parts.1),
        // Two fields are minutes and seconds, as a spreadsheet shows them, if they have decimals.
        None if seconds.contains(['.', ',']) => ("0", rest),
        None => return parse_parts(date, rest, seconds, 0.0, suffix),
    };
    let seconds = number::parse(seconds, b'.').or_else(|| number::parse(seconds, b','))?;
    parse_parts(date, hours, minutes, seconds, suffix)
}

fn parse_parts(
    date: Option<&str>,
    hours: &str,
    minutes: &str,
    seconds: f64,
    suffix: &str,
) -> Option<f64> {
    let (hours, minutes) = (hours.parse::<u16>().ok()?, minutes.parse::<u8>().ok()?);
    let (hours, zone_minutes) = match suffix.to_ascii_uppercase().as_str() {
        "" | "Z" | "UTC" => (hours, 0),
        "AM" => (hours % 12, 0),
        "PM" => (hours % 12 + 12, 0),
        zone => (hours, zone_minutes(zone)?),
    };
    let days = date.map_or(Some(0), days)?;
    let whole_minutes = (days * 24 + i64::from(hours)) * 60 + i64::from(minutes) - zone_minutes;
    (minutes < 60 && seconds < 61.0).then_some(whole_minutes as f64 * 60.0 + seconds)
}

fn zone_minutes(zone: &str) -> Option<i64> {
    let digits = zone.strip_prefix(['+', '-'])?.replace(':', "");
    let offset = i64::from(digits.parse::<u16>().ok()?);
    let minutes = if digits.len() <= 2 {
        offset * 60
    } else {
        offset / 100 * 60 + offset % 100
    };
    Some(if zone.starts_with('-') {
        -minutes
    } else {
        minutes
    })
}

fn days(date: &str) -> Option<i64> {
    let parts: Vec<&str> = date.split(['-', '/', '.', ' ']).collect();
    let [first, month, last] = parts[..] else {
        return None;
    };
    let (year, day) = match (first.len(), last.len()) {
        (4, _) => (first, last),
        (_, 4) if date.contains('.') => (last, first),
        _ => return last.parse::<u16>().ok().map(|_| 0),
    };
    let date = NaiveDate::from_ymd_opt(year.parse().ok()?, month.parse().ok()?, day.parse().ok()?)?;
    Some((date - NaiveDate::from_ymd_opt(2020, 1, 1)?).num_days())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_of_one_moment_agree() {
        let time_of_day = 13.0 * 3600.0 + 125.25;
        for cell in [
            "2020-01-03 13:02:05.25",
            "2020-01-03T14:02:05.250+01:00",
            "03.01.2020 13:02:05,25",
            "2020/01/03 13:02:05.25Z",
        ] {
            assert_eq!(parse(cell), Some(2.0 * 86_400.0 + time_of_day), "{cell}");
        }
        for cell in ["13:02:05.25", "1/3/2020 1:02:05.25 PM"] {
            assert_eq!(parse(cell), Some(time_of_day), "{cell}");
        }
        assert_eq!(parse("02:05.25"), Some(125.25));
    }

    #[test]
    fn other_text_with_a_colon_is_no_time() {
        for cell in [
            "a1:0.5",
            "Rate: 4000",
            "12:61:00",
            "2020-13-01 10:00:00",
            ":",
            "Start 10:00:00",
        ] {
            assert_eq!(parse(cell), None, "{cell}");
        }
    }
}
