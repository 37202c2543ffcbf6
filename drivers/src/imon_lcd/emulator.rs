//! A strict iMON LCD in software.

use std::ops::RangeInclusive;
use std::time::Duration;

use embedded_graphics::mono_font::ascii::FONT_9X15_BOLD;
use embedded_graphics::prelude::*;
use jiff::civil::DateTime;
use vfdash_core::Bitmap;

use super::layout::{BAR_SEGMENTS, ICONS, ImonLcdVariant, SIZE};
use crate::emulator::{Emulator, Glass, Violation, draw_firmware_text, require};

const BAR_COMMANDS: RangeInclusive<u8> = 0x10..=0x12;
const PIXEL_COMMANDS: RangeInclusive<u8> = 0x20..=0x3B;

#[derive(Clone, Copy, Default, PartialEq)]
enum ImonLcdMode {
    /// No display command has come yet.
    #[default]
    NotStarted,
    On,
    Off,
    /// Its own clock, which was set to this time at this uptime.
    Clock(DateTime, Duration),
}

/// The emulator. By default it takes either variant of the protocol, but not a mix of both.
///
/// What is sent in several packets shows only once the last has come.
#[derive(Default)]
pub struct ImonLcdEmulator {
    variant: Option<ImonLcdVariant>,
    mode: ImonLcdMode,
    uptime: Duration,
    /// The data of the packets, with their padding. Each is empty until it is sent.
    icons: Vec<u8>,
    bars: Vec<u8>,
    pixels: Vec<u8>,
    /// The command that has to come next, and the data so far, within the bars or the pixels.
    unfinished: Option<(u8, Vec<u8>)>,
}

impl ImonLcdEmulator {
    /// An emulator that refuses the commands of the other variant.
    pub fn new(variant: ImonLcdVariant) -> Self {
        Self {
            variant: Some(variant),
            ..Self::default()
        }
    }

    fn check_variant(&mut self, command: u8) -> Result<(), Violation> {
        let (variant, name) = match command {
            0x50 | 0x51 => (ImonLcdVariant::ProductFfdc, "ffdc"),
            _ => (ImonLcdVariant::Product0038, "0038"),
        };
        require!(
            *self.variant.get_or_insert(variant) == variant,
            "the command {command:02X} is of the protocol {name}, and this panel has the other"
        );
        Ok(())
    }

    fn set_mode(&mut self, data: [u8; 7]) -> Result<(), Violation> {
        self.mode = match data {
            [0x40, 0, 0, 0, 0, 0, 0] => ImonLcdMode::On,
            [0x08, 0, 0, 0, 0, 0, 0] => ImonLcdMode::Off,
            [0x80, time @ ..] => ImonLcdMode::Clock(read_time(time)?, self.uptime),
            _ => return Err(Violation(format!("{data:02X?} is no display mode"))),
        };
        // What the panel keeps is not known, so a driver must not rely on it.
        if self.mode != ImonLcdMode::On {
            self.pixels.clear();
        }
        if self.mode == ImonLcdMode::Off {
            self.icons.clear();
            self.bars.clear();
        }
        Ok(())
    }

    /// Takes one packet of the bars or the pixels. Returns all their data after the last.
    fn collect(
        &mut self,
        commands: RangeInclusive<u8>,
        command: u8,
        data: [u8; 7],
    ) -> Result<Option<Vec<u8>>, Violation> {
        let first = *commands.start();
        let mut collected = match self.unfinished.take() {
            // A driver starts again after a packet has failed.
            Some((next, _)) if command == first && commands.contains(&next) => Vec::new(),
            Some((next, collected)) => {
                require!(command == next, "{command:02X} came in place of {next:02X}");
                collected
            }
            None => {
                require!(command == first, "{command:02X} came before {first:02X}");
                Vec::new()
            }
        };
        collected.extend(data);
        if command == *commands.end() {
            return Ok(Some(collected));
        }
        self.unfinished = Some((command + 1, collected));
        Ok(None)
    }

    fn picture(&self) -> Bitmap {
        let ImonLcdMode::Clock(time, set_at) = self.mode else {
            return Bitmap::from_fn(SIZE, |x, y| {
                let byte = (x + SIZE.width * (y / 8)) as usize;
                is_set(&self.pixels, 8 * byte + y as usize % 8)
            });
        };
        let now = time.saturating_add(self.uptime.saturating_sub(set_at));
        let text = now.strftime("%H:%M:%S").to_string();
        let mut picture = Bitmap::new(SIZE);
        draw_firmware_text(&mut picture, &text, Point::new(12, 1), &FONT_9X15_BOLD);
        picture
    }
}

/// Bits count from the highest of the first byte.
fn is_set(bytes: &[u8], bit: usize) -> bool {
    let byte = bytes.get(bit / 8).copied().unwrap_or(0);
    (byte << (bit % 8)) & 0x80 != 0
}

fn read_time(bytes: [u8; 6]) -> Result<DateTime, Violation> {
    let year = 1900 + i16::from(bytes[0]);
    let [_, month, day, hour, minute, second] = bytes.map(u8::cast_signed);
    DateTime::new(year, month.saturating_add(1), day, hour, minute, second, 0)
        .map_err(|_| Violation(format!("{bytes:02X?} is no date and time")))
}

impl Emulator for ImonLcdEmulator {
    fn feed(&mut self, bytes: &[u8]) -> Result<(), Violation> {
        let Ok([data @ .., command]) = <[u8; 8]>::try_from(bytes) else {
            let length = bytes.len();
            return Err(Violation(format!("a packet has 8 bytes, not {length}")));
        };
        if PIXEL_COMMANDS.contains(&command) {
            require!(
                self.mode != ImonLcdMode::NotStarted,
                "pixels came before the display was switched on"
            );
            if let Some(pixels) = self.collect(PIXEL_COMMANDS, command, data)? {
                self.pixels = pixels;
            }
            return Ok(());
        }
        if BAR_COMMANDS.contains(&command) {
            if let Some(bars) = self.collect(BAR_COMMANDS, command, data)? {
                self.bars = bars;
            }
            return Ok(());
        }
        if let 0x50 | 0x88 = command {
            self.check_variant(command)?;
            // A driver that has lost the panel starts with this, wherever it had stopped.
            self.unfinished = None;
            return self.set_mode(data);
        }
        self.finish()?;
        match (command, data) {
            (0x01, _) => self.icons = data.to_vec(),
            (0x02, [0, 0, 0, 0, 0, 0, 0]) => {}
            (0x03, [contrast, ..]) => {
                require!(contrast <= 0x28, "the contrast {contrast:02X} is above 28");
            }
            // An alarm shows nothing.
            (0x51 | 0x8A, _) => self.check_variant(command)?,
            _ => return Err(Violation(format!("{bytes:02X?} is no known command"))),
        }
        Ok(())
    }

    fn finish(&self) -> Result<(), Violation> {
        match self.unfinished {
            Some((next, _)) => Err(Violation(format!("the packet {next:02X} is missing"))),
            None => Ok(()),
        }
    }

    fn glass(&self) -> Glass {
        let mut lit = Vec::new();
        for (names, bytes) in [
            (&ICONS[..], &self.icons),
            (BAR_SEGMENTS.as_flattened(), &self.bars),
        ] {
            for (bit, &name) in names.iter().enumerate() {
                if is_set(bytes, bit) {
                    lit.push(name);
                }
            }
        }
        let mut glass = Glass::new(self.picture(), lit);
        if self.mode == ImonLcdMode::Off {
            glass.brightness = 0.0;
        }
        glass
    }

    fn power_cycle(&mut self) {
        *self = Self {
            variant: self.variant,
            uptime: self.uptime,
            ..Self::default()
        };
    }

    fn set_uptime(&mut self, uptime: Duration) {
        self.uptime = uptime;
    }
}
