//! The TF5100's display memory, its commands, and the packet of each.

use jiff::civil::DateTime;

/// The first byte of every packet, in both directions.
pub(super) const START: u8 = 0x02;
/// The last byte of every packet.
pub(super) const END: u8 = 0x03;

/// The memory has three sets of this size, which the panel lights in turn.
pub(super) const SET_BYTES: usize = 16;
pub(super) const MEMORY_BYTES: usize = 3 * SET_BYTES;
/// A packet has up to 15 data bytes, and one of them is the address.
pub(super) const MAX_STORE_BYTES: usize = 14;

/// The calendar counts years from this one.
pub(super) const FIRST_YEAR: i16 = 2000;
pub(super) const MAX_BRIGHTNESS: u8 = 5;
/// The byte for each step of brightness.
const BRIGHTNESS_BYTES: [u8; 6] = [0x00, 0x01, 0x02, 0x08, 0x10, 0x20];
/// The code of the remote control in each slot of the panel's filter.
const REMOTE_CODES: [u16; 4] = [0x0234, 0x4900, 0x4999, 0x20DF];

pub(super) type Tf5100Memory = [u8; MEMORY_BYTES];

/// Nothing lit: only the byte at the head of each set, which selects its grid.
pub(super) const BLANK: Tf5100Memory = {
    let mut memory = [0; MEMORY_BYTES];
    memory[0] = 0xC0;
    memory[SET_BYTES] = 0x3C;
    memory[2 * SET_BYTES] = 0x03;
    memory
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tf5100Command<'a> {
    /// An offset in the memory, and the bytes to put there.
    Store(u8, &'a [u8]),
    /// 00 clears, FF lights everything.
    Fill(u8),
    ReadTime,
    ReadCalendar,
    SetCalendar(DateTime),
    TakeControl,
    AcknowledgePowerKey,
    /// From 0 (dark) to 5.
    Brightness(u8),
    /// Lets the remote of this slot (0 to 3) through.
    EnableRemote(u8),
}

impl Tf5100Command<'_> {
    pub fn packet(self) -> Vec<u8> {
        match self {
            Self::Store(address, bytes) => packet(0x90, &[&[address], bytes].concat()),
            Self::Fill(pattern) => packet(0x90, &[pattern]),
            Self::ReadTime => packet(0x10, &[]),
            Self::ReadCalendar => packet(0x30, &[]),
            Self::SetCalendar(at) => packet(0x20, &calendar_bytes(at)),
            Self::TakeControl => packet(0x40, &[]),
            Self::AcknowledgePowerKey => packet(0x30, &[0x02]),
            Self::Brightness(step) => packet(0xA0, &[0x08, BRIGHTNESS_BYTES[usize::from(step)]]),
            Self::EnableRemote(slot) => packet(0xA0, &remote_filter_bytes(slot)),
        }
    }
}

/// The header's high nibble is the type, and its low nibble the number of data bytes.
fn packet(kind: u8, data: &[u8]) -> Vec<u8> {
    let header = kind | data.len() as u8;
    [&[START, header], data, &[END]].concat()
}

/// The date has seven bits of year, four of month and five of day. The weekday has the three bits
/// above the hour.
fn calendar_bytes(at: DateTime) -> [u8; 5] {
    let year = (at.year() - FIRST_YEAR) as u16;
    let date = (year << 9) | ((at.month() as u16) << 5) | at.day() as u16;
    let [high, low] = date.to_be_bytes();
    let weekday = at.weekday().to_monday_zero_offset() as u8;
    let weekday_hour = (weekday << 5) | at.hour() as u8;
    [
        high,
        low,
        weekday_hour,
        at.minute() as u8,
        at.second() as u8,
    ]
}

/// The last byte is a check: the sum of the others, less one.
fn remote_filter_bytes(slot: u8) -> [u8; 5] {
    const ENABLE: u8 = 0x10;
    let [high, low] = REMOTE_CODES[usize::from(slot)].to_be_bytes();
    let mut bytes = [ENABLE | slot, high, low, 0x0A, 0];
    let sum = bytes.into_iter().fold(0, u8::wrapping_add);
    bytes[4] = sum.wrapping_sub(1);
    bytes
}
