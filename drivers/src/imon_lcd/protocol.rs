//! The iMON LCD's commands, and the packets of each.

use jiff::civil::DateTime;
use vfdash_core::Bitmap;

use super::layout::{ImonLcdVariant, SIZE};
use crate::error::Error;

pub(super) const MAX_CONTRAST: u8 = 40;
pub(super) const DEFAULT_CONTRAST: u8 = 8;

const COLUMNS: usize = SIZE.width as usize;
/// The bytes of a packet before its last, which is the command.
const DATA_BYTES: usize = 7;
const FIRST_YEAR: i16 = 1900;

pub(super) type ImonPacket = [u8; DATA_BYTES + 1];
/// A byte for each column of the upper half, then of the lower. Its highest bit is the top pixel.
pub(super) type ImonPixels = [u8; 2 * COLUMNS];
/// Year, month, day, hour, minute and second, as the clock counts them.
pub(super) type ImonClockBytes = [u8; 6];

#[derive(Clone, Copy, Debug)]
pub(super) enum ImonLcdCommand<'a> {
    DisplayOn,
    DisplayOff,
    ShowClock(ImonClockBytes),
    ClearAlarm,
    SetContrast(u8),
    /// Its purpose is not known, but every known driver sends it at the start.
    Prepare,
    SetIcons([u8; DATA_BYTES]),
    SetBars([u32; 4]),
    /// Nothing shows that the panel takes less than a whole picture.
    SetPixels(&'a ImonPixels),
}

impl ImonLcdCommand<'_> {
    pub fn packets(self, variant: ImonLcdVariant) -> Vec<ImonPacket> {
        let (display, alarm) = match variant {
            ImonLcdVariant::Product0038 => (0x88, 0x8A),
            ImonLcdVariant::ProductFfdc => (0x50, 0x51),
        };
        match self {
            Self::DisplayOn => split(&[0x40], 0, display),
            Self::DisplayOff => split(&[0x08], 0, display),
            Self::ShowClock(time) => split(&[&[0x80], &time[..]].concat(), 0, display),
            Self::ClearAlarm => split(&[0], 0, alarm),
            Self::SetContrast(level) => split(&[level, 0x0A, 0x58, 0x00], 0xFF, 0x03),
            Self::Prepare => split(&[0], 0, 0x02),
            Self::SetIcons(icons) => split(&icons, 0, 0x01),
            Self::SetBars(bars) => split(bars.map(u32::to_be_bytes).as_flattened(), 0, 0x10),
            Self::SetPixels(pixels) => split(pixels, 0xFF, 0x20),
        }
    }
}

/// Cuts data into packets, whose commands count up from `first_command`.
fn split(data: &[u8], padding: u8, first_command: u8) -> Vec<ImonPacket> {
    let mut packets = Vec::new();
    for (command, part) in (first_command..).zip(data.chunks(DATA_BYTES)) {
        let mut packet = [padding; DATA_BYTES + 1];
        packet[..part.len()].copy_from_slice(part);
        packet[DATA_BYTES] = command;
        packets.push(packet);
    }
    packets
}

pub(super) fn pack_pixels(picture: &Bitmap) -> ImonPixels {
    let mut pixels = [0; 2 * COLUMNS];
    for x in 0..COLUMNS {
        // A `Bitmap` has the top pixel of a column in the lowest bit.
        let column = picture.column(x as u32) as u16;
        let [upper, lower] = column.reverse_bits().to_be_bytes();
        pixels[x] = upper;
        pixels[COLUMNS + x] = lower;
    }
    pixels
}

pub(super) fn pack_time(time: DateTime) -> Result<ImonClockBytes, Error> {
    let Ok(year) = u8::try_from(time.year() - FIRST_YEAR) else {
        return Err(Error::Invalid(format!(
            "its clock counts the years from 1900 to 2155, so it cannot be set to {}",
            time.year()
        )));
    };
    Ok([
        year,
        time.month() as u8 - 1,
        time.day() as u8,
        time.hour() as u8,
        time.minute() as u8,
        time.second() as u8,
    ])
}
