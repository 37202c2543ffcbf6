//! A strict TF5100 front panel in software. It decodes the bytes by itself, and shares only
//! tables with the driver: the segment map, the fonts and the keys.

use std::ops::Range;
use std::time::Duration;

use jiff::civil::{DateTime, datetime};
use vfdash_core::Bitmap;

use super::keys;
use super::map::{ICONS, SegmentMap, SegmentMapRow, SegmentOrIcon};
use super::size::SIZE;
use crate::emulator::{Emulator, Glass, Violation, require};
use crate::segment_font::{FONT_14, FONT_17};

const SET_BYTES: usize = 16;
const MEMORY_BYTES: usize = 3 * SET_BYTES;
/// What the first byte of each set must be.
const GRID_BYTES: [u8; 3] = [0xC0, 0x3C, 0x03];
const BRIGHTNESS_STEPS: [u8; 6] = [0x00, 0x01, 0x02, 0x08, 0x10, 0x20];
/// The x of each large character in the picture, and of each small one.
const LARGE_POSITIONS: Range<u32> = 0..8;
const SMALL_POSITIONS: Range<u32> = 8..12;
/// With a dead battery the time counts from power-up. This is a Monday, so the weekday is 0 too.
const DEAD_BATTERY_START: DateTime = datetime(2000, 1, 3, 0, 0, 0, 0);

/// A TF5100 front panel in software.
pub struct Tf5100Emulator {
    map: SegmentMap,
    memory: [u8; MEMORY_BYTES],
    brightness: f32,
    /// What the calendar was set to, and when; `None` with a dead battery.
    calendar: Option<(DateTime, Duration)>,
    uptime: Duration,
    /// The start of a packet that is not yet whole.
    unparsed: Vec<u8>,
    /// What it has sent to the host.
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
            memory: [0; MEMORY_BYTES],
            brightness: 1.0,
            calendar: Some((datetime(2000, 1, 1, 0, 0, 0, 0), Duration::ZERO)),
            uptime: Duration::ZERO,
            unparsed: Vec::new(),
            output: Vec::new(),
        }
    }

    /// The same panel with a dead clock battery. It has no date until the calendar is set.
    pub fn with_dead_battery(self) -> Self {
        Self {
            calendar: None,
            ..self
        }
    }

    fn execute(&mut self, header: u8, data: &[u8]) -> Result<(), Violation> {
        match (header, data) {
            (0x91, &[pattern]) => self.fill(pattern),
            (0x92..=0x9F, [address, bytes @ ..]) => self.store(usize::from(*address), bytes)?,
            (0x10, []) => self.reply_with_time(),
            (0x30, []) => self.reply_with_calendar(),
            (0x25, &[c0, c1, c2, c3, c4]) => self.set_calendar([c0, c1, c2, c3, c4])?,
            (0xA2, [0x08, level]) if BRIGHTNESS_STEPS.contains(level) => self.dim(*level),
            (0xA5, [filter @ .., check]) => check_remote_filter(filter, *check)?,
            // Taking control and acknowledging the power key change nothing that can be seen.
            (0x40, []) | (0x31, [0x02]) => {}
            _ => {
                let message = format!("an unknown packet: header {header:02X}, data {data:02X?}");
                return Err(Violation(message));
            }
        }
        Ok(())
    }

    fn fill(&mut self, pattern: u8) {
        self.memory.fill(pattern);
        for (set, grid) in GRID_BYTES.into_iter().enumerate() {
            self.memory[set * SET_BYTES] = grid;
        }
    }

    fn store(&mut self, first: usize, bytes: &[u8]) -> Result<(), Violation> {
        let last = first + bytes.len() - 1;
        require!(
            last < MEMORY_BYTES,
            "a write to offsets {first} to {last}, past the end of the buffer"
        );
        let set = first / SET_BYTES;
        require!(
            last / SET_BYTES == set,
            "a write to offsets {first} to {last} crosses into the next set"
        );
        if first.is_multiple_of(SET_BYTES) {
            let grid = GRID_BYTES[set];
            require!(
                bytes[0] == grid,
                "the grid byte at {first} is {:02X}, not {grid:02X}",
                bytes[0]
            );
        }
        self.memory[first..=last].copy_from_slice(bytes);
        Ok(())
    }

    fn dim(&mut self, level: u8) {
        let step = BRIGHTNESS_STEPS.partition_point(|&lower| lower < level);
        let top_step = BRIGHTNESS_STEPS.len() - 1;
        self.brightness = step as f32 / top_step as f32;
    }

    /// The first three bytes are `yyyyyyym mmmddddd wwwhhhhh`: year, month, day, weekday and hour.
    fn set_calendar(&mut self, data: [u8; 5]) -> Result<(), Violation> {
        let [year_month, month_day, weekday_hour, minute, second] = data;
        let year = i16::from(year_month >> 1);
        let month = (((year_month & 1) << 3) | (month_day >> 5)) as i8;
        let day = (month_day & 0x1F) as i8;
        let weekday = weekday_hour >> 5;
        let hour = (weekday_hour & 0x1F) as i8;
        match DateTime::new(2000 + year, month, day, hour, minute as i8, second as i8, 0) {
            Ok(set_to) if year < 100 && weekday < 7 => self.calendar = Some((set_to, self.uptime)),
            _ => {
                let message = format!("a calendar field is out of range in {data:02X?}");
                return Err(Violation(message));
            }
        }
        self.reply(&[0x30]);
        Ok(())
    }

    fn reply_with_time(&mut self) {
        let now = self.now();
        let hour = now.hour() as u8;
        self.reply(&[0x13, hour, now.minute() as u8, now.second() as u8]);
    }

    fn reply_with_calendar(&mut self) {
        let now = self.now();
        let header_and_date = if self.calendar.is_some() {
            let year = (now.year() % 100) as u8;
            let month = now.month() as u8;
            let day = now.day() as u8;
            [0x25, (year << 1) | (month >> 3), (month << 5) | day]
        } else {
            // The header differs, and the date is the nonsense that a real panel was seen to send.
            [0x15, 0xCA, 0xC6]
        };
        let weekday = now.weekday().to_monday_zero_offset() as u8;
        let weekday_hour = (weekday << 5) | now.hour() as u8;
        let time = [weekday_hour, now.minute() as u8, now.second() as u8];
        self.reply(&[header_and_date, time].concat());
    }

    fn now(&self) -> DateTime {
        let unset = (DEAD_BATTERY_START, Duration::ZERO);
        let (set_to, set_at) = self.calendar.unwrap_or(unset);
        set_to.saturating_add(self.uptime.saturating_sub(set_at))
    }

    /// Sends a header and its data as a packet. The panel puts a zero before each.
    fn reply(&mut self, message: &[u8]) {
        self.output.extend([0x00, 0x02]);
        self.output.extend(message);
        self.output.push(0x03);
    }

    /// A set shows only while its grid byte is right.
    fn is_lit(&self, row: &SegmentMapRow) -> bool {
        let set = row.byte / SET_BYTES;
        let is_set_shown = self.memory[set * SET_BYTES] == GRID_BYTES[set];
        is_set_shown && self.memory[row.byte] & row.mask != 0
    }
}

fn check_remote_filter(filter: &[u8], check: u8) -> Result<(), Violation> {
    let sum = filter.iter().copied().fold(0, u8::wrapping_add);
    require!(
        sum.wrapping_sub(1) == check,
        "the check byte of a remote filter is wrong"
    );
    Ok(())
}

fn key_code(table: &[(u8, &str)], key: &str) -> Option<u8> {
    let &(code, _) = table.iter().find(|&&(_, name)| name == key)?;
    Some(code)
}

impl Emulator for Tf5100Emulator {
    fn feed(&mut self, bytes: &[u8]) -> Result<(), Violation> {
        let mut stream = std::mem::take(&mut self.unparsed);
        stream.extend_from_slice(bytes);
        let mut rest = &stream[..];
        while let [start, after_start @ ..] = rest {
            require!(
                *start == 0x02,
                "a stray byte {start:02X} where a packet should start"
            );
            let [header, body @ ..] = after_start else {
                break;
            };
            let length = usize::from(header & 0x0F);
            let Some((data, [end, after @ ..])) = body.split_at_checked(length) else {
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
        let mut picture = Bitmap::new(SIZE);
        let mut icons = Vec::new();
        for row in self.map.rows.iter().filter(|row| self.is_lit(row)) {
            match row.element {
                SegmentOrIcon::Segment { x, y } => picture.set(x, y, true),
                SegmentOrIcon::Icon(icon) => icons.push(ICONS[icon]),
            }
        }
        let large = FONT_17.read(LARGE_POSITIONS.map(|x| picture.column(x)));
        let mut small = FONT_14.read(SMALL_POSITIONS.map(|x| picture.column(x)));
        if icons.contains(&"colon") {
            small.insert(2, ':');
        }
        let text = vec![String::from_iter(large), String::from_iter(small)];
        Glass {
            text,
            brightness: self.brightness,
            ..Glass::new(picture, icons)
        }
    }

    fn power_cycle(&mut self) {
        self.memory.fill(0);
        self.brightness = 1.0;
    }

    fn set_uptime(&mut self, uptime: Duration) {
        self.uptime = uptime;
    }

    fn take_output(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.output)
    }

    fn press(&mut self, key: &str) -> bool {
        if let Some(code) = key_code(&keys::BUTTONS, key) {
            self.reply(&[0x51, code]);
        } else if let Some(code) = key_code(&keys::REMOTE, key) {
            self.reply(&[0x61, code]);
        } else if key == keys::POWER {
            self.reply(&[0x20]);
        } else {
            return false;
        }
        true
    }
}
