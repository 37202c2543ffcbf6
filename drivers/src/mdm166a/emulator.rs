//! A strict MDM166A in software. It decodes the bytes by itself, and shares only the names of
//! the symbols with the driver.

use std::time::Duration;

use embedded_graphics::mono_font::MonoFont;
use embedded_graphics::mono_font::ascii::{FONT_5X8, FONT_9X18_BOLD};
use embedded_graphics::prelude::*;
use vfdash_core::Bitmap;

use super::protocol::SYMBOLS;
use super::size::SIZE;
use crate::emulator::{Emulator, Glass, LitIcon, Violation, draw_firmware_text, require};

/// Two bytes for each of the 96 columns.
const RAM_BYTES: usize = 192;
/// The datasheet's limit on the pixel bytes of one write.
const MAX_WRITE_BYTES: u8 = 48;
const HALF_BRIGHTNESS: u8 = 1;
const FULL_BRIGHTNESS: u8 = 2;
/// The state of a volume bar that is half lit.
const HALF_LIT: u8 = 1;

/// Variations of the emulated panel.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Firmware {
    /// Takes what targavfd and graphlcd send: commands that straddle reports, and writes of up
    /// to 192 bytes.
    pub lenient: bool,
    /// Makes "clear" also forget the time and restore full brightness, as Muetze1 saw it do.
    pub clear_resets: bool,
}

/// What the firmware draws in place of the pixel memory.
#[derive(Clone, Copy, PartialEq)]
enum FirmwarePicture {
    PowerOn,
    Clock {
        big: bool,
        hours_24: bool,
    },
    /// A test pattern, by the code of its command.
    Pattern(u8),
}

/// An MDM166A in software.
pub struct Mdm166aEmulator {
    firmware: Firmware,
    ram: [u8; RAM_BYTES],
    /// Which bytes have been written since the firmware last drew something itself.
    defined: [bool; RAM_BYTES],
    address: usize,
    symbols: [u8; SYMBOLS.len()],
    brightness: u8,
    overlay: Option<FirmwarePicture>,
    /// The minute of the day that the clock was set to, and when.
    time: Option<(u64, Duration)>,
    uptime: Duration,
    /// The start of a command that goes on in the next report.
    unparsed: Vec<u8>,
}

impl Default for Mdm166aEmulator {
    fn default() -> Self {
        Self::new(Firmware::default())
    }
}

impl Mdm166aEmulator {
    /// A panel that has just been switched on.
    pub fn new(firmware: Firmware) -> Self {
        Self {
            firmware,
            ram: [0; RAM_BYTES],
            defined: [false; RAM_BYTES],
            address: 0,
            symbols: [0; SYMBOLS.len()],
            brightness: HALF_BRIGHTNESS,
            overlay: Some(FirmwarePicture::PowerOn),
            time: None,
            uptime: Duration::ZERO,
            unparsed: Vec::new(),
        }
    }

    /// The length of the command that `bytes` start with; `None` if they are too few to tell.
    fn command_length(&self, bytes: &[u8]) -> Result<Option<usize>, Violation> {
        let max_write = if self.firmware.lenient {
            RAM_BYTES as u8
        } else {
            MAX_WRITE_BYTES
        };
        let length = match *bytes {
            [0x1F, ..] => 1,
            [0x1B] | [0x1B, 0x70] => return Ok(None),
            [0x1B, 0x50 | 0x55 | 0xF0 | 0xF1, ..] => 2,
            [0x1B, 0x01 | 0x02 | 0x40 | 0x60, ..] => 3,
            [0x1B, 0x00 | 0x30, ..] => 4,
            [0x1B, 0x70, count, ..] => {
                require!(
                    (1..=max_write).contains(&count),
                    "a write of {count} bytes; the limit is 1 to {max_write}"
                );
                3 + usize::from(count)
            }
            _ => {
                let start = &bytes[..bytes.len().min(2)];
                return Err(Violation(format!("an unknown command {start:02X?}")));
            }
        };
        Ok(Some(length))
    }

    /// Runs the whole commands that `bytes` start with, and returns the bytes after them.
    fn execute_all<'a>(&mut self, mut bytes: &'a [u8]) -> Result<&'a [u8], Violation> {
        while !bytes.is_empty() {
            let Some(length) = self.command_length(bytes)? else {
                break;
            };
            let Some((command, rest)) = bytes.split_at_checked(length) else {
                break;
            };
            self.execute(command)?;
            bytes = rest;
        }
        Ok(bytes)
    }

    /// Runs one command, whose code and length have been checked.
    fn execute(&mut self, command: &[u8]) -> Result<(), Violation> {
        match *command {
            [0x1F] => self.reset(),
            [_, 0x00, minute, hour] => self.set_time(hour, minute)?,
            [_, size @ (0x01 | 0x02), format @ (0 | 1)] => self.show_clock(size, format),
            [_, 0x30, id @ 0..=0x18, state @ 0..=2] => self.symbols[usize::from(id)] = state,
            [_, 0x40, level @ 0..=2] => self.brightness = level,
            [_, 0x50] => self.clear(),
            [_, pattern] => self.show_overlay(FirmwarePicture::Pattern(pattern)),
            [_, 0x60, address @ 0..=0xBF] => self.address = address.into(),
            [_, 0x70, _, ref pixels @ ..] => self.write_pixels(pixels),
            _ => {
                let message = format!("a parameter out of range in {command:02X?}");
                return Err(Violation(message));
            }
        }
        Ok(())
    }

    fn reset(&mut self) {
        self.darken();
        self.address = 0;
        self.brightness = HALF_BRIGHTNESS;
    }

    fn clear(&mut self) {
        self.darken();
        if self.firmware.clear_resets {
            self.time = None;
            self.brightness = FULL_BRIGHTNESS;
        }
    }

    fn darken(&mut self) {
        self.ram.fill(0);
        self.defined.fill(true);
        self.symbols.fill(0);
        self.overlay = None;
    }

    fn set_time(&mut self, bcd_hour: u8, bcd_minute: u8) -> Result<(), Violation> {
        let minute = from_bcd(bcd_minute, 60)?;
        let hour = from_bcd(bcd_hour, 24)?;
        self.time = Some((hour * 60 + minute, self.uptime));
        Ok(())
    }

    fn show_clock(&mut self, size: u8, format: u8) {
        self.show_overlay(FirmwarePicture::Clock {
            big: size == 0x02,
            hours_24: format == 1,
        });
        self.address = 0;
    }

    fn show_overlay(&mut self, overlay: FirmwarePicture) {
        self.overlay = Some(overlay);
        self.defined.fill(false);
    }

    fn write_pixels(&mut self, pixels: &[u8]) {
        for &byte in pixels {
            self.ram[self.address] = byte;
            self.defined[self.address] = true;
            self.address = (self.address + 1) % RAM_BYTES;
        }
        self.overlay = None;
    }

    fn picture(&self) -> Bitmap {
        let mut picture = Bitmap::from_fn(SIZE, |x, y| self.is_pixel_lit(x, y));
        match self.overlay {
            Some(FirmwarePicture::PowerOn) => draw_centred(&mut picture, "POWER ON", 8, &FONT_5X8),
            Some(FirmwarePicture::Clock { big, hours_24 }) => match self.clock_text(hours_24) {
                Some(text) if big => draw_centred(&mut picture, &text, -1, &FONT_9X18_BOLD),
                Some(text) => draw_centred(&mut picture, &text, 0, &FONT_5X8),
                None => {}
            },
            Some(FirmwarePicture::Pattern(_)) | None => {}
        }
        picture
    }

    /// Whether a pixel is lit, before the firmware's text is drawn.
    fn is_pixel_lit(&self, x: u32, y: u32) -> bool {
        let address = (2 * x + y / 8) as usize;
        let is_stored = self.ram[address] & (0x80 >> (y % 8)) != 0;
        match self.overlay {
            // Undefined memory shows as a chequerboard, which no test takes for its picture.
            None if !self.defined[address] => (x + y).is_multiple_of(2),
            None => is_stored,
            // The small clock keeps the lower row.
            Some(FirmwarePicture::Clock { big: false, .. }) => y >= 8 && is_stored,
            Some(FirmwarePicture::Pattern(0xF0)) => x.is_multiple_of(2),
            Some(FirmwarePicture::Pattern(0xF1)) => y.is_multiple_of(2),
            Some(FirmwarePicture::Pattern(_)) => true,
            Some(_) => false,
        }
    }

    /// What the clock reads. Until the time has been set, no clock appears.
    fn clock_text(&self, hours_24: bool) -> Option<String> {
        let (set_to, set_at) = self.time?;
        let minutes = set_to + self.uptime.saturating_sub(set_at).as_secs() / 60;
        let hours = minutes / 60;
        let hour = if hours_24 {
            hours % 24
        } else if hours.is_multiple_of(12) {
            12
        } else {
            hours % 12
        };
        Some(format!("{hour:02}:{:02}", minutes % 60))
    }
}

fn draw_centred(picture: &mut Bitmap, text: &str, top: i32, font: &MonoFont<'_>) {
    let text_width = text.len() as i32 * font.character_size.width as i32;
    let left = (SIZE.width as i32 - text_width) / 2;
    draw_firmware_text(picture, text, Point::new(left, top), font);
}

fn from_bcd(byte: u8, limit: u64) -> Result<u64, Violation> {
    let tens = u64::from(byte >> 4);
    let ones = u64::from(byte & 0x0F);
    let number = tens * 10 + ones;
    require!(
        ones < 10 && number < limit,
        "{byte:02X} is no BCD number below {limit}"
    );
    Ok(number)
}

impl Emulator for Mdm166aEmulator {
    fn feed(&mut self, report: &[u8]) -> Result<(), Violation> {
        require!(
            (1..=64).contains(&report.len()),
            "a report has 1 to 64 bytes, not {}",
            report.len()
        );
        let length = usize::from(report[0]);
        let body = &report[1..];
        require!(
            length <= body.len(),
            "the length byte says {length}, but {} bytes follow",
            body.len()
        );
        let (content, padding) = body.split_at(length);
        require!(
            padding.iter().all(|&byte| byte == 0),
            "the padding is not zero"
        );

        let mut joined = std::mem::take(&mut self.unparsed);
        let commands = if joined.is_empty() {
            content
        } else {
            joined.extend_from_slice(content);
            &joined
        };
        let rest = self.execute_all(commands)?;
        require!(
            rest.is_empty() || self.firmware.lenient,
            "a command is cut off by the end of its report"
        );
        self.unparsed = rest.to_vec();
        Ok(())
    }

    fn finish(&self) -> Result<(), Violation> {
        require!(self.unparsed.is_empty(), "the stream ends inside a command");
        require!(
            self.overlay.is_some() || !self.defined.contains(&false),
            "part of the picture is undefined"
        );
        Ok(())
    }

    fn glass(&self) -> Glass {
        let mut icons = Vec::new();
        for (name, state) in SYMBOLS.into_iter().zip(self.symbols) {
            if state > 0 {
                let half = state == HALF_LIT && name.starts_with("bar");
                icons.push(LitIcon { name, half });
            }
        }
        Glass {
            icons,
            brightness: f32::from(self.brightness) / f32::from(FULL_BRIGHTNESS),
            ..Glass::new(self.picture(), [])
        }
    }

    fn power_cycle(&mut self) {
        *self = Self::new(self.firmware);
    }

    fn set_uptime(&mut self, uptime: Duration) {
        self.uptime = uptime;
    }
}
