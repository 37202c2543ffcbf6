//! The MDM166A's commands, and the bytes of each.

/// The names of the symbols, by id. The volume bars come last, the lowest first.
#[rustfmt::skip]
pub const SYMBOLS: [&str; 25] = [
    "play", "pause", "record", "message", "at", "mute",
    "wlan", "signal_1", "signal_2", "signal_3", "vol",
    "bar_1", "bar_2", "bar_3", "bar_4", "bar_5", "bar_6", "bar_7",
    "bar_8", "bar_9", "bar_10", "bar_11", "bar_12", "bar_13", "bar_14",
];
pub(super) const SYMBOL_COUNT: usize = SYMBOLS.len();
/// The id of `wlan`. The arcs of the signal's strength follow it.
pub(super) const WLAN_MAST: usize = 6;
pub(super) const VOLUME_LABEL: usize = 10;
pub(super) const FIRST_BAR: usize = 11;
/// Other names for symbols, each with the name in [`SYMBOLS`] that it stands for.
pub(super) const ALIASES: [(&str, &str); 3] = [
    ("rec", "record"),
    ("envelope", "message"),
    ("network", "wlan"),
];

// The states of a symbol. Only the volume bars have two lit states: for them, 1 is half lit.
pub(super) const SYMBOL_OFF: u8 = 0;
pub(super) const SYMBOL_ON: u8 = 1;
pub(super) const BAR_FULL: u8 = 2;

const REPORT_BYTES: usize = 64;
/// Every command but the reset starts with this.
const ESCAPE: u8 = 0x1B;

/// The brightness of the whole tube.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Brightness {
    /// Dark.
    Off = 0,
    /// Half.
    Dim,
    /// Full.
    Full,
}

impl From<f32> for Brightness {
    /// The nearest to a level from 0 to 1; only 0 is dark.
    fn from(level: f32) -> Self {
        match level {
            ..=0.0 => Self::Off,
            ..0.75 => Self::Dim,
            _ => Self::Full,
        }
    }
}

/// The two faces of the panel's own clock.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClockSize {
    /// In the upper row, above whatever the lower row shows.
    Small = 1,
    /// Full height.
    Big,
}

/// How the panel's own clock counts hours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HourFormat {
    /// 1 to 12.
    Twelve = 0,
    /// 0 to 23.
    TwentyFour,
}

/// The pictures that the panel draws by itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TestPattern {
    /// Every other column.
    VerticalStripes = 0xF0,
    /// Every other row.
    HorizontalStripes = 0xF1,
    /// Every pixel, but no symbol.
    AllOn = 0x55,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Mdm166aCommand<'a> {
    SetClock {
        hour: u8,
        minute: u8,
    },
    ShowClock(ClockSize, HourFormat),
    SetSymbol {
        id: u8,
        state: u8,
    },
    SetBrightness(Brightness),
    Clear,
    Test(TestPattern),
    /// Sets the address, which counts bytes: two for each column.
    SetColumn(u8),
    WritePixels(&'a [u8]),
    Reset,
}

impl Mdm166aCommand<'_> {
    fn append_to(self, bytes: &mut Vec<u8>) {
        match self {
            Self::SetClock { hour, minute } => bytes.extend([ESCAPE, 0x00, bcd(minute), bcd(hour)]),
            Self::ShowClock(size, format) => bytes.extend([ESCAPE, size as u8, format as u8]),
            Self::SetSymbol { id, state } => bytes.extend([ESCAPE, 0x30, id, state]),
            Self::SetBrightness(level) => bytes.extend([ESCAPE, 0x40, level as u8]),
            Self::Clear => bytes.extend([ESCAPE, 0x50]),
            Self::Test(pattern) => bytes.extend([ESCAPE, pattern as u8]),
            Self::SetColumn(column) => bytes.extend([ESCAPE, 0x60, 2 * column]),
            Self::WritePixels(pixels) => {
                bytes.extend([ESCAPE, 0x70, pixels.len() as u8]);
                bytes.extend_from_slice(pixels);
            }
            Self::Reset => bytes.push(0x1F),
        }
    }
}

/// A length byte, then whole commands. The link pads it to 64 bytes.
pub(super) fn encode_report(commands: &[Mdm166aCommand<'_>]) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(REPORT_BYTES);
    bytes.push(0);
    for command in commands {
        command.append_to(&mut bytes);
    }
    bytes[0] = bytes.len() as u8 - 1;
    bytes
}

/// Binary-coded decimal: the tens in the high four bits, the ones in the low four.
fn bcd(number: u8) -> u8 {
    ((number / 10) << 4) | (number % 10)
}
