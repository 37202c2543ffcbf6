//! Times of day for a config, relative to the real clock.

use jiff::{Timestamp, ToSpan};

/// `HH:MM` in UTC, so many hours from now.
pub fn time_of_day_in(hours: i64) -> String {
    let time = Timestamp::now() + hours.hours();
    time.strftime("%H:%M").to_string()
}
