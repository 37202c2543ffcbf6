//! Numbers as short text. An unknown number is `--`.
//!
//! ```
//! use vfdash_widgets::format;
//!
//! assert_eq!(format::bytes(Some(1536.0)), "1.5K");
//! assert_eq!(format::duration(Some(215.0)), "3:35");
//! assert_eq!(format::percent(None), "--");
//! ```

const MINUTE: u64 = 60;
const HOUR: u64 = 60 * MINUTE;
const DAY: u64 = 24 * HOUR;
const MAX_PERCENT: f64 = 9999.0;
const MAX_DECIMALS: usize = 9;

fn format_if_known(number: Option<f64>, format: impl FnOnce(f64) -> String) -> String {
    match number {
        Some(number) if number.is_finite() => format(number),
        _ => "--".into(),
    }
}

/// Rounds, and turns the `-0` that this can leave into `0`.
fn round(number: f64) -> f64 {
    number.round() + 0.0
}

/// A size in powers of 1024, in at most four characters: `512B`, `1.5K`, `12M`.
pub fn bytes(count: Option<f64>) -> String {
    format_if_known(count, format_bytes)
}

fn format_bytes(mut count: f64) -> String {
    const MAX_COUNT: f64 = 999.0;
    const ROUNDS_TO_THOUSAND: f64 = 999.5;
    // With one decimal.
    const ROUNDS_TO_TEN: f64 = 9.95;

    let mut unit = 'B';
    for larger_unit in ['K', 'M', 'G', 'T', 'P', 'E'] {
        if count.abs() < ROUNDS_TO_THOUSAND {
            break;
        }
        count /= 1024.0;
        unit = larger_unit;
    }
    if unit != 'B' && count.abs() < ROUNDS_TO_TEN {
        format!("{count:.1}{unit}")
    } else {
        format!("{}{unit}", round(count.clamp(-MAX_COUNT, MAX_COUNT)))
    }
}

/// Bytes a second: `1.5M/s`.
pub fn rate(per_second: Option<f64>) -> String {
    format_if_known(per_second, |per_second| format_bytes(per_second) + "/s")
}

/// A fraction, where 1 is `100%`.
pub fn percent(fraction: Option<f64>) -> String {
    format_if_known(fraction, |fraction| {
        let percent = (fraction * 100.0).clamp(-MAX_PERCENT, MAX_PERCENT);
        format!("{}%", round(percent))
    })
}

/// Seconds as `3:35`, `1:02:03` or `12d 4h`.
pub fn duration(seconds: Option<f64>) -> String {
    let Some(seconds) = seconds.filter(|seconds| seconds.is_finite()) else {
        return "-:--".into();
    };
    let sign = if seconds <= -1.0 { "-" } else { "" };
    let total = seconds.abs() as u64;
    let days = total / DAY;
    let hours = total % DAY / HOUR;
    let minutes = total % HOUR / MINUTE;
    let seconds = total % MINUTE;
    if days > 0 {
        format!("{sign}{days}d {hours}h")
    } else if hours > 0 {
        format!("{sign}{hours}:{minutes:02}:{seconds:02}")
    } else {
        format!("{sign}{minutes}:{seconds:02}")
    }
}

/// Degrees Celsius: `54°C`.
pub fn celsius(degrees: Option<f64>) -> String {
    format_if_known(degrees, |degrees| format!("{}°C", round(degrees)))
}

/// Degrees Celsius, shown in Fahrenheit: `129°F`.
pub fn fahrenheit(celsius: Option<f64>) -> String {
    format_if_known(celsius, |celsius| {
        format!("{}°F", round(celsius * 1.8 + 32.0))
    })
}

/// A number with this many decimals, up to nine.
pub fn decimal(number: Option<f64>, places: usize) -> String {
    let places = places.min(MAX_DECIMALS);
    format_if_known(number, |number| format!("{number:.places$}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_stay_short() {
        assert_eq!(bytes(Some(0.0)), "0B");
        assert_eq!(bytes(Some(999.0)), "999B");
        assert_eq!(bytes(Some(1000.0)), "1.0K");
        assert_eq!(bytes(Some(1536.0)), "1.5K");
        assert_eq!(bytes(Some(10_200.0)), "10K");
        assert_eq!(bytes(Some(1_048_000.0)), "1.0M");
        assert_eq!(bytes(Some(1e30)), "999E");

        assert_eq!(duration(Some(0.0)), "0:00");
        assert_eq!(duration(Some(215.9)), "3:35");
        assert_eq!(duration(Some(3723.0)), "1:02:03");
        assert_eq!(duration(Some(1_051_200.0)), "12d 4h");
        assert_eq!(duration(Some(-5.0)), "-0:05");

        assert_eq!(percent(Some(1.5)), "150%");
        assert_eq!(rate(Some(2048.0)), "2.0K/s");
        assert_eq!(rate(None), "--");
        assert_eq!(celsius(Some(-0.2)), "0°C");
        assert_eq!(fahrenheit(Some(100.0)), "212°F");
        assert_eq!(decimal(Some(1.256), 2), "1.26");
    }
}
