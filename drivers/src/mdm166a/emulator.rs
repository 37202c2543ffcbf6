use std::time::Duration;

use embedded_graphics::mono_font::MonoFont;
use embedded_graphics::mono_font::ascii::{FONT_5X8, FONT_9X18_BOLD};
use embedded_graphics::prelude::*;
use vfdash_core::Bitmap;

use super::{SIZE, SYMBOLS};
use crate::emulator::{draw_firmware_text, require};
use crate::{Emulator, Glass, LitIcon, Violation};

const RAM: usize = 192;

/// Variations of the emulated panel.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Firmware {
    /// Takes what targavfd and graphlcd send: commands that straddle reports, and writes of up to 192 bytes.
    pub lenient: bool,
    /// Makes "clear" also forget the time and restore full brightness, as Muetze1 saw it do.
    pub clear_resets: bool,
}

/// What the firmware draws in place of the pixel memory.
#[derive(Clone, Copy, PartialEq)]
enum Overlay {
    PowerOn,
    Clock { big: bool, hours_24: bool },
    Pattern(u8),
}

/// An MDM166A in software.
pub struct Mdm166aEmulator {
    firmware: Firmware,
    ram: [u8; RAM],
    /// Which bytes have been written since the firmware last drew something itself.
    defined: [bool; RAM],
    pointer: usize,
    symbols: [u8; 25],
    brightness: u8,
    overlay: Option<Overlay>,
    /// The minute of the day that the clock was set to, and when.
    time: Option<(u64, Duration)>,
    uptime: Duration,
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
            ram: [0; RAM],
            defined: [false; RAM],
            pointer: 0,
            symbols: [0; 25],
            brightness: 1,
            overlay: Some(Overlay::PowerOn),
            time: None,
            uptime: Duration::ZERO,
            unparsed: Vec::new(),
        }
    }

    /// Runs the command at the start of `bytes`, and returns its length; `None` if it is not whole.
    fn execute(&mut self, bytes: &[u8]) -> Result<Option<usize>, Violation> {
        let longest_write = if self.firmware.lenient { 0xC0 } else { 0x30 };
        let length = match *bytes {
            [0x1F, ..] => 1,
            [0x1B] | [0x1B, 0x70] => return Ok(None),
            [0x1B, 0x50 | 0x55 | 0xF0 | 0xF1, ..] => 2,
            [0x1B, 0x01 | 0x02 | 0x40 | 0x60, ..] => 3,
            [0x1B, 0x00 | 0x30, ..] => 4,
            [0x1B, 0x70, count, ..] => {
                require!(
                    (1..=longest_write).contains(&count),
                    "a write of {count} bytes; the limit is 1 to {longest_write}"
                );
                3 + usize::from(count)
            }
            _ => {
                return Err(Violation(format!(
                    "an unknown command {:02X?}",
                    &bytes[..bytes.len().min(2)]
                )));
            }
        };
        let Some(command) = bytes.get(..length) else {
            return Ok(None);
        };
        match *command {
            [0x1F] => {
                self.zero_ram();
                (self.pointer, self.brightness) = (0, 1);
            }
            [_, 0x00, minute, hour] => {
                let (minute, hour) = (from_bcd(minute, 60)?, from_bcd(hour, 24)?);
                self.time = Some((hour * 60 + minute, self.uptime));
            }
            [_, size @ (0x01 | 0x02), format @ (0 | 1)] => {
                self.take_over(Overlay::Clock {
                    big: size == 0x02,
                    hours_24: format == 1,
                });
                self.pointer = 0;
            }
            [_, 0x30, id @ 0..=0x18, state @ 0..=2] => self.symbols[usize::from(id)] = state,
            [_, 0x40, level @ 0..=2] => self.brightness = level,
            [_, 0x50] => {
                self.zero_ram();
                if self.firmware.clear_resets {
                    (self.time, self.brightness) = (None, 2);
                }
            }
            [_, pattern] => self.take_over(Overlay::Pattern(pattern)),
            [_, 0x60, address @ 0..=0xBF] => self.pointer = address.into(),
            [_, 0x70, _, ref pixels @ ..] => {
                for &byte in pixels {
                    (self.ram[self.pointer], self.defined[self.pointer]) = (byte, true);
                    self.pointer = (self.pointer + 1) % RAM;
                }
                self.overlay = None;
            }
            _ => {
                return Err(Violation(format!(
                    "a parameter out of range in {command:02X?}"
                )));
            }
        }
        Ok(Some(length))
    }

    fn zero_ram(&mut self) {
        (self.ram, self.defined, self.symbols, self.overlay) =
            ([0; RAM], [true; RAM], [0; 25], None);
    }

    fn take_over(&mut self, overlay: Overlay) {
        (self.overlay, self.defined) = (Some(overlay), [false; RAM]);
    }

    fn picture(&self) -> Bitmap {
        let stored = |x: u32, y: u32| self.ram[(2 * x + y / 8) as usize] & 0x80 >> (y % 8) != 0;
        let mut picture = Bitmap::from_fn(SIZE, |x, y| match self.overlay {
            // Undefined memory shows as a chequerboard, which no test takes for its picture.
            None if !self.defined[(2 * x + y / 8) as usize] => (x + y) % 2 == 0,
            None => stored(x, y),
            Some(Overlay::Clock { big: false, .. }) => y >= 8 && stored(x, y),
            Some(Overlay::Pattern(0xF0)) => x % 2 == 0,
            Some(Overlay::Pattern(0xF1)) => y % 2 == 0,
            Some(Overlay::Pattern(_)) => true,
            Some(_) => false,
        });
        let mut centred = |text: &str, top: i32, font: &MonoFont<'_>| {
            let left = (96 - text.len() as i32 * font.character_size.width as i32) / 2;
            draw_firmware_text(&mut picture, text, Point::new(left, top), font);
        };
        match (self.overlay, self.time) {
            (Some(Overlay::PowerOn), _) => centred("POWER ON", 8, &FONT_5X8),
            (Some(Overlay::Clock { big, hours_24 }), Some((minutes, since))) => {
                let minutes = minutes + self.uptime.saturating_sub(since).as_secs() / 60;
                let hour = if hours_24 {
                    minutes / 60 % 24
                } else {
                    (minutes / 60 + 11) % 12 + 1
                };
                let (top, font) = if big {
                    (-1, &FONT_9X18_BOLD)
                } else {
                    (0, &FONT_5X8)
                };
                centred(&format!("{hour:02}:{:02}", minutes % 60), top, font);
            }
            _ => {}
        }
        picture
    }
}

fn from_bcd(byte: u8, limit: u64) -> Result<u64, Violation> {
    let number = u64::from(byte >> 4) * 10 + u64::from(byte & 15);
    require!(
        byte & 15 < 10 && number < limit,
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
        let Some((content, padding)) = report[1..].split_at_checked(report[0].into()) else {
            return Err(Violation(format!(
                "the length byte says {}, but {} bytes follow",
                report[0],
                report.len() - 1
            )));
        };
        require!(
            padding.iter().all(|&byte| byte == 0),
            "the padding is not zero"
        );
        let joined;
        let mut rest = content;
        if !self.unparsed.is_empty() {
            joined = [&std::mem::take(&mut self.unparsed), content].concat();
            rest = &joined;
        }
        while !rest.is_empty() {
            let Some(length) = self.execute(rest)? else {
                require!(
                    self.firmware.lenient,
                    "a command is cut off by the end of its report"
                );
                self.unparsed = rest.to_vec();
                break;
            };
            rest = &rest[length..];
        }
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
        let lit = SYMBOLS
            .into_iter()
            .zip(self.symbols)
            .filter(|&(_, state)| state > 0);
        let icons = lit
            .map(|(name, state)| LitIcon {
                name,
                half: state == 1 && name.starts_with("bar"),
            })
            .collect();
        Glass {
            icons,
            brightness: f32::from(self.brightness) / 2.0,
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
