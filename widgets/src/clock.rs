//! The time of day and the date as text.

use jiff::ZonedDateTime;
use jiff::civil::DateTime;
use jiff::tz::{Offset, TimeZone};
use vfdash_core::Data;

/// The local time in a `strftime` format, with the names of days and months in the user's language.
///
/// It reads `time.second` only if the format shows it, so `%H:%M` changes once a minute.
///
/// ```
/// use vfdash_core::Data;
/// use vfdash_widgets::format_time;
///
/// let data = Data::default();
/// data.set("time.year", 2025.0);
/// data.set("time.month", 3.0);
/// data.set("time.day", 14.0);
/// data.set("time.day_name", "Freitag");
///
/// assert_eq!(format_time("%A, %d.%m.%Y", &data).unwrap(), "Freitag, 14.03.2025");
/// ```
pub fn format_time(format: &str, data: &Data) -> Result<String, String> {
    let localised = LocalisedTimeFormat::new(format, data)?;
    local_time(data, localised.shows_seconds)
        .and_then(|time| jiff::fmt::strtime::format(&localised.format, &time))
        .map_err(|error| format!("the time format {format:?} is not valid: {error}"))
}

/// A `strftime` format in which the names of the day, the month and the zone are filled in.
struct LocalisedTimeFormat {
    format: String,
    shows_seconds: bool,
}

impl LocalisedTimeFormat {
    fn new(format: &str, data: &Data) -> Result<Self, String> {
        let mut localised = String::new();
        let mut shows_seconds = false;
        let mut rest = format;
        while let Some((before, after)) = rest.split_once('%') {
            localised.push_str(before);
            let is_specifier = |letter: char| letter.is_alphabetic() || letter == '%';
            let mut letters = after.char_indices();
            let Some((start, specifier)) = letters.find(|&(_, letter)| is_specifier(letter)) else {
                return Err(format!(
                    "the time format {format:?} ends in a lone %; write %% for a percent sign"
                ));
            };
            let flags = &after[..start];
            if let Some(key) = key_of_name(specifier) {
                let mut name = data.get(key).text().replace('%', "%%");
                if flags.contains('^') {
                    name = name.to_uppercase();
                }
                localised.push_str(&name);
            } else {
                localised.push('%');
                localised.push_str(flags);
                localised.push(specifier);
            }
            if matches!(specifier, 'S' | 'T' | 'X' | 'c' | 'r' | 's') {
                shows_seconds = true;
            }
            rest = letters.as_str();
        }
        localised.push_str(rest);
        Ok(Self {
            format: localised,
            shows_seconds,
        })
    }
}

/// Where the data has the name that a specifier stands for.
fn key_of_name(specifier: char) -> Option<&'static str> {
    match specifier {
        'A' => Some("time.day_name"),
        'a' => Some("time.day_short"),
        'B' => Some("time.month_name"),
        'b' | 'h' => Some("time.month_short"),
        'Z' => Some("time.zone"),
        _ => None,
    }
}

fn local_time(data: &Data, with_seconds: bool) -> Result<ZonedDateTime, jiff::Error> {
    let field = |key| data.get(key).number().unwrap_or(0.0);
    let month = field("time.month") as i8;
    let day = field("time.day") as i8;
    let hour = field("time.hour") as i8;
    let minute = field("time.minute") as i8;
    let second = if with_seconds {
        field("time.second") as i8
    } else {
        0
    };
    let year = field("time.year") as i16;
    let time = DateTime::new(year, month, day, hour, minute, second, 0).unwrap_or_default();
    let offset = Offset::from_seconds(field("time.offset") as i32)?;
    time.to_zoned_datetime(TimeZone::fixed(offset))
}
