use std::time::Duration;

use jiff::civil::{DateTime, datetime};
use vfdash_core::Bitmap;

use super::map::{Element, ICONS, SegmentMap};
use super::{SIZE, keys};
use crate::emulator::require;
use crate::segment_font::{FONT_14, FONT_17};
use crate::{Emulator, Glass, Violation};

const GRIDS: [(usize, u8); 3] = [(0, 0xC0), (16, 0x3C), (32, 0x03)];
const BRIGHTNESS_STEPS: [u8; 6] = [0x00, 0x01, 0x02, 0x08, 0x10, 0x20];

/// A TF5100 front panel in software.
pub struct Tf5100Emulator {
    map: SegmentMap,
    memory: [u8; 48],
    brightness: f32,
    /// What the calendar was set to, and when; `None` with a dead battery.
    calendar: Option<(DateTime, Duration)>,
    uptime: Duration,
    unparsed: Vec<u8>,
    output: Vec<u8>,
}

impl Default for Tf5100Emulator {
    fn default() -> Self {
        Self::new(SegmentMap::default())
    }
}

impl Tf5100Emulator {
    /// A dark panel, wired as `map` says, whose calendar starts at 2000-01-01.
    pub fn new(map: SegmentMap) -> Self {
        Self {
            map,
            memory: [0; 48],
            brightness: 1.0,
            calendar: Some((datetime(2000, 1, 1, 0, 0, 0, 0), Duration::ZERO)),
            uptime: Duration::ZERO,
            unparsed: Vec::new(),
            output: Vec::new(),
        }
    }

    /// The same panel with a dead clock battery. Setting the calendar helps until the power goes.
    pub fn with_dead_battery(self) -> Self {
        Self {
            calendar: None,
            ..self
        }
    }

    fn execute(&mut self, header: u8, data: &[u8]) -> Result<(), Violation> {
        match (header, data) {
            (0x91, &[pattern]) => {
                self.memory = [pattern; 48];
                GRIDS
                    .iter()
                    .for_each(|&(offset, grid)| self.memory[offset] = grid);
            }
            (0x92..=0x9F, &[address, ref bytes @ ..]) => {
                let (first, last) = (usize::from(address), usize::from(address) + bytes.len() - 1);
                require!(
                    last < 48,
                    "a write to offsets {first} to {last}, past the end of the buffer"
                );
                require!(
                    first / 16 == last / 16,
                    "a write to offsets {first} to {last} crosses into the next set"
                );
                let (_, grid) = GRIDS[first / 16];
                require!(
                    first % 16 != 0 || bytes[0] == grid,
                    "the grid byte at {first} is {:02X}, not {grid:02X}",
                    bytes[0]
                );
                self.memory[first..=last].copy_from_slice(bytes);
            }
            (0x10, []) => {
                let now = self.now();
                self.reply(&[
                    0x13,
                    now.hour() as u8,
                    now.minute() as u8,
                    now.second() as u8,
                ]);
            }
            (0x30, []) => {
                let now = self.now();
                let (year, month, day) =
                    ((now.year() % 100) as u8, now.month() as u8, now.day() as u8);
                let date = [0x25, year << 1 | month >> 3, month << 5 | day];
                let weekday_hour =
                    (now.weekday().to_monday_zero_offset() as u8) << 5 | now.hour() as u8;
                let time = [weekday_hour, now.minute() as u8, now.second() as u8];
                self.reply(
                    &if self.calendar.is_some() {
                        [date, time]
                    } else {
                        [[0x15, 0xCA, 0xC6], time]
                    }
                    .concat(),
                );
            }
            (0x25, &[c0, c1, c2, minute, second]) => {
                let (year, month, day) = (i16::from(c0 >> 1), (c0 & 1) << 3 | c1 >> 5, c1 & 31);
                let set = DateTime::new(
                    2000 + year,
                    month as i8,
                    day as i8,
                    (c2 & 31) as i8,
                    minute as i8,
                    second as i8,
                    0,
                );
                require!(
                    set.is_ok() && year < 100 && c2 >> 5 < 7,
                    "a calendar field is out of range in {data:02X?}"
                );
                self.calendar = set.ok().map(|set| (set, self.uptime));
                self.reply(&[0x30]);
            }
            (0xA2, [0x08, level]) if BRIGHTNESS_STEPS.contains(level) => {
                self.brightness =
                    BRIGHTNESS_STEPS.partition_point(|step| step < level) as f32 / 5.0;
            }
            (0xA5, [filter @ .., check]) => {
                let sum = filter
                    .iter()
                    .fold(0_u8, |sum, &byte| sum.wrapping_add(byte));
                require!(
                    sum.wrapping_sub(1) == *check,
                    "the check byte of a remote filter is wrong"
                );
            }
            (0x40, []) | (0x31, [0x02]) => {}
            _ => {
                return Err(Violation(format!(
                    "an unknown packet: header {header:02X}, data {data:02X?}"
                )));
            }
        }
        Ok(())
    }

    fn now(&self) -> DateTime {
        let (set, since) = self
            .calendar
            .unwrap_or((datetime(2000, 1, 3, 0, 0, 0, 0), Duration::ZERO));
        set.saturating_add(self.uptime.saturating_sub(since))
    }

    fn reply(&mut self, message: &[u8]) {
        self.output
            .extend([&[0x00, 0x02], message, &[0x03]].concat());
    }
}

impl Emulator for Tf5100Emulator {
    fn feed(&mut self, bytes: &[u8]) -> Result<(), Violation> {
        let stream = [&std::mem::take(&mut self.unparsed), bytes].concat();
        let mut rest = &stream[..];
        while let [start, after_start @ ..] = rest {
            require!(
                *start == 0x02,
                "a stray byte {start:02X} where a packet should start"
            );
            let [header, body @ ..] = after_start else {
                break;
            };
            let Some((data, [end, after @ ..])) = body.split_at_checked((header & 15).into())
            else {
                break;
            };
            require!(*end == 0x03, "a packet ends in {end:02X}, not 03");
            self.execute(*header, data)?;
            rest = after;
        }
        self.unparsed = rest.to_vec();
        Ok(())
    }

    fn finish(&self) -> Result<(), Violation> {
        require!(self.unparsed.is_empty(), "the stream ends inside a packet");
        Ok(())
    }

    fn glass(&self) -> Glass {
        let (mut picture, mut icons) = (Bitmap::new(SIZE), Vec::new());
        for &(element, byte, mask) in &self.map.0 {
            let (offset, grid) = GRIDS[byte / 16];
            match element {
                _ if self.memory[offset] != grid || self.memory[byte] & mask == 0 => {}
                Element::Segment { x, y } => picture.set(x, y, true),
                Element::Icon(icon) => icons.push(ICONS[icon]),
            }
        }
        let mut digits = FONT_14.read((8..12).map(|x| picture.column(x)));
        if icons.contains(&"colon") {
            digits.insert(2, ':');
        }
        let text = [FONT_17.read((0..8).map(|x| picture.column(x))), digits]
            .map(String::from_iter)
            .into();
        Glass {
            text,
            brightness: self.brightness,
            ..Glass::new(picture, icons)
        }
    }

    fn power_cycle(&mut self) {
        (self.memory, self.brightness) = ([0; 48], 1.0);
    }

    fn set_uptime(&mut self, uptime: Duration) {
        self.uptime = uptime;
    }

    fn take_output(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.output)
    }

    fn press(&mut self, key: &str) -> bool {
        let find = |header: u8, keys: &[(u8, &str)]| {
            keys.iter()
                .find(|known| known.1 == key)
                .map(|known| vec![header, known.0])
        };
        let message = find(0x51, &keys::BUTTONS)
            .or(find(0x61, &keys::REMOTE))
            .or((key == keys::POWER).then(|| vec![0x20]));
        message.inspect(|message| self.reply(message)).is_some()
    }
}
