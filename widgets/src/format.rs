//! Numbers as short text. An unknown number is `--`.

fn known(number: Option<f64>, format: impl FnOnce(f64) -> String) -> String {
    number
        .filter(|number| number.is_finite())
        .map_or_else(|| "--".into(), format)
}

/// Rounds, and turns the `-0` that this can leave into `0`.
fn whole(number: f64) -> f64 {
    number.round() + 0.0
}

/// A size in powers of 1024, in at most four characters: `512B`, `1.5K`, `12M`.
pub fn bytes(count: Option<f64>) -> String {
    known(count, |mut count| {
        let mut units = "BKMGTPE".chars();
        while count.abs() >= 999.5 && units.as_str().len() > 1 {
            count /= 1024.0;
            units.next();
        }
        match units.next().unwrap_or('B') {
            unit if unit != 'B' && count.abs() < 9.95 => format!("{count:.1}{unit}"),
            unit => format!("{}{unit}", whole(count.clamp(-999.0, 999.0))),
        }
    })
}

/// Bytes a second: `1.5M/s`.
pub fn rate(per_second: Option<f64>) -> String {
    known(per_second, |per_second| bytes(Some(per_second)) + "/s")
}

/// A fraction, where 1 is `100%`.
pub fn percent(fraction: Option<f64>) -> String {
    known(fraction, |fraction| {
        format!("{}%", whole((fraction * 100.0).clamp(-9999.0, 9999.0)))
    })
}

/// Seconds as `3:35`, `1:02:03` or `12d 4h`.
pub fn duration(seconds: Option<f64>) -> String {
    let Some(seconds) = seconds.filter(|seconds| seconds.is_finite()) else {
        return "-:--".into();
    };
    let (sign, whole) = (if seconds <= -1.0 { "-" } else { "" }, seconds.abs() as u64);
    match (
        whole / 86400,
        whole / 3600 % 24,
        whole / 60 % 60,
        whole % 60,
    ) {
        (0, 0, minutes, seconds) => format!("{sign}{minutes}:{seconds:02}"),
        (0, hours, minutes, seconds) => format!("{sign}{hours}:{minutes:02}:{seconds:02}"),
        (days, hours, ..) => format!("{sign}{days}d {hours}h"),
    }
}

/// Degrees Celsius: `54°C`.
pub fn celsius(degrees: Option<f64>) -> String {
    known(degrees, |degrees| format!("{}°C", whole(degrees)))
}

/// Degrees Celsius, shown in Fahrenheit: `129°F`.
pub fn fahrenheit(celsius: Option<f64>) -> String {
    known(celsius, |celsius| {
        format!("{}°F", whole(celsius * 1.8 + 32.0))
    })
}

/// A number with this many decimals, up to nine.
pub fn decimal(number: Option<f64>, places: usize) -> String {
    known(number, |number| format!("{number:.0$}", places.min(9)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_stay_short() {
        let sizes = [0.0, 999.0, 1000.0, 1536.0, 10_200.0, 1_048_000.0, 1e30]
            .map(|count| bytes(Some(count)));
        assert_eq!(sizes, ["0B", "999B", "1.0K", "1.5K", "10K", "1.0M", "999E"]);
        let times = [0.0, 215.9, 3723.0, 1_051_200.0, -5.0].map(|seconds| duration(Some(seconds)));
        assert_eq!(times, ["0:00", "3:35", "1:02:03", "12d 4h", "-0:05"]);
        assert_eq!(
            [percent(Some(1.5)), rate(Some(2048.0)), rate(None)],
            ["150%", "2.0K/s", "--"]
        );
        assert_eq!(
            [
                celsius(Some(-0.2)),
                fahrenheit(Some(100.0)),
                decimal(Some(1.256), 2)
            ],
            ["0°C", "212°F", "1.26"]
        );
    }
}
