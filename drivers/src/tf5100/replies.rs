//! The messages that the TF5100 sends, and the parser that finds them in its byte stream.

use jiff::civil::{Date, DateTime, Time};

use super::keys;
use super::protocol::{END, FIRST_YEAR, START};

// The header of each reply. Its low nibble is the number of data bytes.
const TIME: u8 = 0x13;
const CALENDAR_WITH_DEAD_BATTERY: u8 = 0x15;
const POWER_KEY: u8 = 0x20;
const CALENDAR: u8 = 0x25;
const CALENDAR_SET: u8 = 0x30;
const FRONT_BUTTON: u8 = 0x51;
const REMOTE_KEY: u8 = 0x61;
/// The driver never asks for this, so it is skipped whole.
const BOOT_REASON: u8 = 0x81;

const HEADERS: [u8; 8] = [
    TIME,
    CALENDAR_WITH_DEAD_BATTERY,
    POWER_KEY,
    CALENDAR,
    CALENDAR_SET,
    FRONT_BUTTON,
    REMOTE_KEY,
    BOOT_REASON,
];

/// In the calendar, the hour shares its byte with the weekday.
const HOUR_MASK: u8 = 0x1F;
/// Set in the code of a key that is being held.
const REPEAT_FLAG: u8 = 0x80;

/// What the panel's calendar says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Calendar {
    /// The date and time.
    Running(DateTime),
    /// Its battery is dead: the date is lost, and this is the time since it was powered.
    BatteryDead(Time),
}

/// A message from the panel.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reply {
    /// The answer to reading the time.
    Time(Time),
    /// The answer to reading the calendar.
    Calendar(Calendar),
    /// The answer to setting the calendar.
    CalendarSet,
    /// A front button or a key of the remote.
    Key {
        /// Its name, or for an unknown code a name such as `front_04` or `remote_41`.
        name: String,
        /// Whether it is being held.
        is_repeat: bool,
    },
}

/// Finds replies in a byte stream. Data may hold the start and end bytes, so it goes by length.
#[derive(Debug, Default)]
pub struct ReplyParser {
    unparsed: Vec<u8>,
}

impl ReplyParser {
    /// Takes more bytes, and returns the replies that they complete. Noise is skipped.
    pub fn push(&mut self, bytes: &[u8]) -> Vec<Reply> {
        self.unparsed.extend(bytes);
        let mut replies = Vec::new();
        let mut rest = &self.unparsed[..];
        loop {
            rest = skip_to_start(rest);
            let [_, header, after_header @ ..] = rest else {
                break;
            };
            // Waiting out the length of a false header would hold back the real reply behind it.
            if !HEADERS.contains(header) {
                rest = &rest[1..];
                continue;
            }
            let length = usize::from(header & 0x0F);
            let Some((data, [end, after @ ..])) = after_header.split_at_checked(length) else {
                break;
            };
            if *end != END {
                rest = &rest[1..];
                continue;
            }
            if let Some(reply) = decode(*header, data) {
                replies.push(reply);
            }
            rest = after;
        }
        self.unparsed = rest.to_vec();
        replies
    }
}

fn skip_to_start(bytes: &[u8]) -> &[u8] {
    match bytes.iter().position(|&byte| byte == START) {
        Some(start) => &bytes[start..],
        None => &[],
    }
}

fn decode(header: u8, data: &[u8]) -> Option<Reply> {
    let reply = match (header, data) {
        (TIME, &[hour, minute, second]) => Reply::Time(decode_time(hour, minute, second)?),
        (CALENDAR_WITH_DEAD_BATTERY, &[_, _, hour, minute, second]) => {
            let time = decode_time(hour & HOUR_MASK, minute, second)?;
            Reply::Calendar(Calendar::BatteryDead(time))
        }
        (CALENDAR, &[high, low, hour, minute, second]) => {
            let date = decode_date(u16::from_be_bytes([high, low]))?;
            let time = decode_time(hour & HOUR_MASK, minute, second)?;
            Reply::Calendar(Calendar::Running(date.to_datetime(time)))
        }
        (CALENDAR_SET, []) => Reply::CalendarSet,
        (FRONT_BUTTON, &[code]) => decode_key(&keys::BUTTONS, "front", code),
        (REMOTE_KEY, &[code]) => decode_key(&keys::REMOTE, "remote", code),
        (POWER_KEY, []) => Reply::Key {
            name: keys::POWER.into(),
            is_repeat: false,
        },
        _ => return None,
    };
    Some(reply)
}

fn decode_time(hour: u8, minute: u8, second: u8) -> Option<Time> {
    Time::new(hour as i8, minute as i8, second as i8, 0).ok()
}

/// Seven bits of year, four of month and five of day.
fn decode_date(bits: u16) -> Option<Date> {
    let year = FIRST_YEAR + (bits >> 9) as i16;
    let month = (bits >> 5) & 0x0F;
    let day = bits & 0x1F;
    Date::new(year, month as i8, day as i8).ok()
}

fn decode_key(table: &[(u8, &str)], prefix: &str, code: u8) -> Reply {
    Reply::Key {
        name: keys::name(table, prefix, code & !REPEAT_FLAG),
        is_repeat: code & REPEAT_FLAG != 0,
    }
}
