use jiff::civil::DateTime;
use jiff::tz::{Offset, TimeZone};
use vfdash_core::Data;

/// The local time in a `strftime` format, with the names of days and months in the user's language.
///
/// It reads `time.second` only if the format shows it, so `%H:%M` changes once a minute.
pub fn format_time(format: &str, data: &Data) -> Result<String, String> {
    let (mut plain, mut shows_seconds) = (String::new(), false);
    let mut rest = format;
    while let Some((before, after)) = rest.split_once('%') {
        plain.push_str(before);
        let Some((at, letter)) = after
            .char_indices()
            .find(|(_, letter)| letter.is_alphabetic() || *letter == '%')
        else {
            return Err(format!(
                "the time format {format:?} ends in a lone %; write %% for a percent sign"
            ));
        };
        let end = at + letter.len_utf8();
        let name = match letter {
            'A' => Some("time.day_name"),
            'a' => Some("time.day_short"),
            'B' => Some("time.month_name"),
            'b' | 'h' => Some("time.month_short"),
            'Z' => Some("time.zone"),
            _ => None,
        };
        match name.map(|key| data.get(key).text().replace('%', "%%")) {
            Some(name) if after[..at].contains('^') => plain.push_str(&name.to_uppercase()),
            Some(name) => plain.push_str(&name),
            None => plain.extend(["%", &after[..end]]),
        }
        shows_seconds |= matches!(letter, 'S' | 'T' | 'X' | 'c' | 'r' | 's');
        rest = &after[end..];
    }
    plain.push_str(rest);

    let field = |key| data.get(key).number().unwrap_or(0.0);
    let [month, day, hour, minute] =
        ["time.month", "time.day", "time.hour", "time.minute"].map(|key| field(key) as i8);
    let second = if shows_seconds {
        field("time.second") as i8
    } else {
        0
    };
    let time = DateTime::new(
        field("time.year") as i16,
        month,
        day,
        hour,
        minute,
        second,
        0,
    )
    .unwrap_or_default();
    Offset::from_seconds(field("time.offset") as i32)
        .and_then(|offset| time.to_zoned_datetime(TimeZone::fixed(offset)))
        .and_then(|zoned| jiff::fmt::strtime::format(&plain, &zoned))
        .map_err(|error| format!("the time format {format:?} is not valid: {error}"))
}
