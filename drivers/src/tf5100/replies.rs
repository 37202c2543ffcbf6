use jiff::civil::{Date, DateTime, Time};

use super::keys;
use super::protocol::{END, START};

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
        let (mut replies, mut rest) = (Vec::new(), &self.unparsed[..]);
        loop {
            rest = &rest[rest
                .iter()
                .position(|&byte| byte == START)
                .unwrap_or(rest.len())..];
            let [_, header, after_header @ ..] = rest else {
                break;
            };
            // Waiting out the length of a false header would hold back the real reply behind it.
            if !matches!(
                header,
                0x13 | 0x15 | 0x25 | 0x30 | 0x51 | 0x61 | 0x20 | 0x81
            ) {
                rest = &rest[1..];
                continue;
            }
            let Some((data, [end, after @ ..])) =
                after_header.split_at_checked((header & 15).into())
            else {
                break;
            };
            if *end == END {
                replies.extend(decode(*header, data));
                rest = after;
            } else {
                rest = &rest[1..];
            }
        }
        self.unparsed = rest.to_vec();
        replies
    }
}

fn decode(header: u8, data: &[u8]) -> Option<Reply> {
    let time = |hour: u8, minute: u8, second: u8| {
        Time::new(hour as i8, minute as i8, second as i8, 0).ok()
    };
    let key = |keys: &[(u8, &str)], prefix, code: u8| Reply::Key {
        name: keys::name(keys, prefix, code & 0x7F),
        is_repeat: code & 0x80 != 0,
    };
    Some(match (header, data) {
        (0x13, &[hour, minute, second]) => Reply::Time(time(hour, minute, second)?),
        (0x15, &[_, _, hour, minute, second]) => {
            Reply::Calendar(Calendar::BatteryDead(time(hour & 31, minute, second)?))
        }
        (0x25, &[high, low, hour, minute, second]) => {
            let date = u16::from_be_bytes([high, low]);
            let date = Date::new(
                2000 + (date >> 9) as i16,
                (date >> 5 & 15) as i8,
                (date & 31) as i8,
            )
            .ok()?;
            Reply::Calendar(Calendar::Running(date.to_datetime(time(
                hour & 31,
                minute,
                second,
            )?)))
        }
        (0x30, []) => Reply::CalendarSet,
        (0x51, &[code]) => key(&keys::BUTTONS, "front", code),
        (0x61, &[code]) => key(&keys::REMOTE, "remote", code),
        (0x20, []) => Reply::Key {
            name: keys::POWER.into(),
            is_repeat: false,
        },
        _ => return None,
    })
}
