use jiff::civil::DateTime;

pub(super) const START: u8 = 0x02;
pub(super) const END: u8 = 0x03;
pub(super) const SET_BYTES: usize = 16;
pub(super) const LONGEST_STORE: usize = 14;

pub(super) type Buffer = [u8; 3 * SET_BYTES];

/// Nothing lit: only the byte at the head of each set, which selects its grid.
pub(super) const BLANK: Buffer = {
    let mut buffer = [0; 48];
    (buffer[0], buffer[16], buffer[32]) = (0xC0, 0x3C, 0x03);
    buffer
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Command<'a> {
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

impl Command<'_> {
    /// The header's high nibble is the type, and its low nibble the number of data bytes.
    pub fn packet(self) -> Vec<u8> {
        let (kind, data) = match self {
            Self::Store(address, bytes) => (0x90, [&[address], bytes].concat()),
            Self::Fill(pattern) => (0x90, vec![pattern]),
            Self::ReadTime => (0x10, Vec::new()),
            Self::ReadCalendar => (0x30, Vec::new()),
            Self::SetCalendar(at) => {
                let date =
                    ((at.year() - 2000) as u16) << 9 | (at.month() as u16) << 5 | at.day() as u16;
                let weekday_hour =
                    (at.weekday().to_monday_zero_offset() as u8) << 5 | at.hour() as u8;
                (
                    0x20,
                    [
                        &date.to_be_bytes()[..],
                        &[weekday_hour, at.minute() as u8, at.second() as u8],
                    ]
                    .concat(),
                )
            }
            Self::TakeControl => (0x40, Vec::new()),
            Self::AcknowledgePowerKey => (0x30, vec![0x02]),
            Self::Brightness(step) => (
                0xA0,
                vec![
                    0x08,
                    [0x00, 0x01, 0x02, 0x08, 0x10, 0x20][usize::from(step)],
                ],
            ),
            Self::EnableRemote(slot) => {
                let [high, low] =
                    [0x0234_u16, 0x4900, 0x4999, 0x20DF][usize::from(slot)].to_be_bytes();
                let mut data = vec![0x10 | slot, high, low, 0x0A];
                data.push(
                    data.iter()
                        .fold(0xFF, |sum: u8, &byte| sum.wrapping_add(byte)),
                );
                (0xA0, data)
            }
        };
        [&[START, kind | data.len() as u8], &data[..], &[END]].concat()
    }
}
