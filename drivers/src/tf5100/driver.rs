//! The TF5100's driver: it keeps the panel's memory up to date, and reads its keys and calendar.

use std::os::fd::BorrowedFd;
use std::time::{Duration, Instant};

use embedded_graphics::draw_target::DrawTarget;
use jiff::civil::{DateTime, Time};
use vfdash_core::{Bitmap, Cell, Emphasis, Face, Frame, Panel, PanelError, Picture};

use super::keys::{self, PowerKeyRepeatDetector};
use super::map::{ALIASES, DISC_SECTORS, DISK_BARS, ICONS, SegmentMap, SegmentOrIcon};
use super::plan;
use super::protocol::{BLANK, FIRST_YEAR, MAX_BRIGHTNESS, Tf5100Command, Tf5100Memory};
use super::replies::{Calendar, Reply, ReplyParser};
use super::size::{LARGE_CELLS, SMALL_CELLS};
use crate::error::Error;
use crate::segment_font::{FONT_14, FONT_17, segment_pixels};
use crate::transport::Link;

const ANSWER_TIMEOUT: Duration = Duration::from_secs(1);
const LAST_YEAR: i16 = 2099;
const DISC_STEPS: u8 = 12;
const DISK_STEPS: u8 = 8;
/// The slots of the two usual remote controls in the panel's filter.
const USUAL_REMOTES: [u8; 2] = [0, 3];
/// Only these keys act again while held: a held play key must not toggle back and forth.
const REPEATING_KEYS: [&str; 8] = [
    "up",
    "down",
    "left",
    "right",
    "front_up",
    "front_down",
    "front_left",
    "front_right",
];

/// Choices for what is known only from sibling receivers.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// Which bit lights what.
    pub map: SegmentMap,
    /// Sends "take control of the display" at the start.
    pub take_control: bool,
    /// Enables the two usual remote controls at the start.
    pub ir_filters: bool,
    /// Sends the brightness of each frame. Otherwise the panel keeps its own.
    pub dimming: bool,
    /// Acknowledges the power key, without which a sibling cuts its power after five seconds.
    pub answer_power_key: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            map: SegmentMap::default(),
            take_control: false,
            ir_filters: false,
            dimming: false,
            answer_power_key: true,
        }
    }
}

/// The driver. Draw on it or set its text, then [`flush`](Self::flush).
///
/// ```
/// use embedded_graphics::{pixelcolor::BinaryColor, prelude::*};
/// use vfdash_drivers::tf5100::{Tf5100, Tf5100Emulator};
/// use vfdash_drivers::transport::Virtual;
///
/// let panel = Virtual::new(Box::new(Tf5100Emulator::default()));
/// let mut display = Tf5100::new(panel.clone());
/// display.set_text("HELLO");
/// display.set_digits("12:34");
/// display.set_icon("play", true);
/// // A pixel is one segment. This is the centre piece of the sixth character, which reads as `:`.
/// Pixel(Point::new(5, 10), BinaryColor::On).draw(&mut display)?;
/// display.flush()?;
///
/// let glass = panel.glass();
/// assert_eq!(glass.text, ["HELLO:  ", "12:34"]);
/// assert!(glass.is_lit("play"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Tf5100<L> {
    link: L,
    options: Options,
    buffer: Bitmap,
    icons: [bool; ICONS.len()],
    is_started: bool,
    /// What the panel's memory holds, if that is known.
    known_memory: Option<Tf5100Memory>,
    known_brightness: Option<u8>,
    parser: ReplyParser,
    /// Keys that came while an answer was awaited.
    unread_keys: Vec<Reply>,
    power_key: PowerKeyRepeatDetector,
}

draws_into_buffer!(Tf5100);

impl<L: Link> Tf5100<L> {
    /// A driver with the default options. Nothing is sent before the first flush.
    pub fn new(link: L) -> Self {
        Self::with_options(link, Options::default())
    }

    /// A driver with these options.
    pub fn with_options(link: L, options: Options) -> Self {
        Self {
            link,
            options,
            buffer: Bitmap::new(super::size::SIZE),
            icons: [false; ICONS.len()],
            is_started: false,
            known_memory: None,
            known_brightness: None,
            parser: ReplyParser::default(),
            unread_keys: Vec::new(),
            power_key: PowerKeyRepeatDetector::default(),
        }
    }

    /// Sets the eight large characters, from printable ASCII.
    pub fn set_text(&mut self, text: &str) {
        self.set_cells(&Cell::spell(text, false));
    }

    /// Sets the four small characters. With a `:`, the two on each side of it surround the colon.
    pub fn set_digits(&mut self, text: &str) {
        let digits = match text.split_once(':') {
            Some((left, right)) => {
                let extra = left.chars().count().saturating_sub(2);
                let left: String = left.chars().skip(extra).collect();
                format!("{left:>2}{right:<2}")
            }
            None => format!("{text:>4}"),
        };
        self.set_icon("colon", text.contains(':'));
        for (x, letter) in (LARGE_CELLS..LARGE_CELLS + SMALL_CELLS).zip(digits.chars()) {
            self.set_segments(x, FONT_14.segments(Face::Char(letter)));
        }
    }

    /// Lights or darkens one of the [`ICONS`], and says whether there is one of that name.
    pub fn set_icon(&mut self, name: &str, on: bool) -> bool {
        let mut found = false;
        for (icon, lit) in ICONS.into_iter().zip(&mut self.icons) {
            if icon == name || ALIASES.contains(&(name, icon)) {
                *lit = on;
                found = true;
            }
        }
        found
    }

    /// Fills this many of the disc's twelve sectors; `None` darkens its centre too.
    pub fn set_disc(&mut self, sectors: Option<u8>) {
        self.set_icon("disc_center", sectors.is_some());
        fill_meter(&mut self.icons[DISC_SECTORS], sectors);
    }

    /// Fills this many of the disk gauge's eight bars; `None` darkens its frame too.
    pub fn set_disk(&mut self, bars: Option<u8>) {
        self.set_icon("hdd", bars.is_some());
        self.set_icon("hdd_frame", bars.is_some());
        self.set_icon("hdd_full", bars.is_some_and(|bars| bars >= DISK_STEPS));
        fill_meter(&mut self.icons[DISK_BARS], bars);
    }

    /// Sends the fewest bytes that bring the panel up to date.
    pub fn flush(&mut self) -> Result<(), Error> {
        let mut wanted = BLANK;
        for row in &self.options.map.rows {
            let is_lit = match row.element {
                SegmentOrIcon::Segment { x, y } => self.buffer.get(x, y),
                SegmentOrIcon::Icon(icon) => self.icons[icon],
            };
            if is_lit {
                wanted[row.byte] |= row.mask;
            }
        }
        self.store(&wanted)
    }

    /// Lights one bit of the panel's memory and nothing else, whatever the map says of it.
    pub fn show_bit(&mut self, byte: usize, mask: u8) -> Result<(), Error> {
        // The grid bytes are the only ones that are not zero in a blank memory.
        if BLANK.get(byte) != Some(&0) {
            return Err(Error::Invalid(format!("byte {byte} holds no segments")));
        }
        let mut wanted = BLANK;
        wanted[byte] = mask;
        self.store(&wanted)
    }

    /// Darkens the panel; the buffer keeps its picture.
    pub fn clear_panel(&mut self) -> Result<(), Error> {
        self.fill_panel(0)?;
        self.known_memory = Some(BLANK);
        Ok(())
    }

    /// Lights groups of segments, with `0xFF` all of them, until the next flush.
    pub fn fill_panel(&mut self, pattern: u8) -> Result<(), Error> {
        self.known_memory = None;
        self.send(Tf5100Command::Fill(pattern))
    }

    /// Sends a brightness from 0 to 1, in five steps. The command is known only from the TF7700.
    pub fn send_brightness(&mut self, level: f32) -> Result<(), Error> {
        let step = (level.clamp(0.0, 1.0) * f32::from(MAX_BRIGHTNESS)).ceil() as u8;
        if self.known_brightness != Some(step) {
            self.known_brightness = None;
            self.send(Tf5100Command::Brightness(step))?;
            self.known_brightness = Some(step);
        }
        Ok(())
    }

    /// Asks the panel for the time of day.
    pub fn read_time(&mut self) -> Result<Time, Error> {
        self.ask(Tf5100Command::ReadTime, |reply| match reply {
            Reply::Time(time) => Some(*time),
            _ => None,
        })
    }

    /// Asks the panel for its date and time, which also tells whether its battery is dead.
    pub fn read_calendar(&mut self) -> Result<Calendar, Error> {
        self.ask(Tf5100Command::ReadCalendar, |reply| match reply {
            Reply::Calendar(calendar) => Some(*calendar),
            _ => None,
        })
    }

    /// Sets the panel's calendar, which holds the years 2000 to 2099.
    pub fn set_calendar(&mut self, to: DateTime) -> Result<(), Error> {
        if !(FIRST_YEAR..=LAST_YEAR).contains(&to.year()) {
            return Err(Error::Invalid(format!(
                "the panel's calendar ends at {FIRST_YEAR} and {LAST_YEAR}, so {} does not fit",
                to.year()
            )));
        }
        self.ask(Tf5100Command::SetCalendar(to), |reply| match reply {
            Reply::CalendarSet => Some(()),
            _ => None,
        })
    }

    /// The [`Reply::Key`]s since the last call, waiting up to `timeout` for any.
    pub fn read_keys(&mut self, timeout: Duration) -> Result<Vec<Reply>, Error> {
        if self.unread_keys.is_empty() {
            self.receive(timeout)?;
        } else {
            self.receive(Duration::ZERO)?;
        }
        Ok(std::mem::take(&mut self.unread_keys))
    }

    fn set_cells(&mut self, cells: &[Cell]) {
        for x in 0..LARGE_CELLS {
            let segments = match cells.get(x as usize) {
                Some(cell) if cell.emphasis != Emphasis::BlinkOff => FONT_17.segments(cell.face),
                _ => 0,
            };
            self.set_segments(x, segments);
        }
    }

    fn set_segments(&mut self, x: u32, segments: u32) {
        let Ok(()) = self.draw_iter(segment_pixels(x, segments));
    }

    /// Makes the panel's memory hold `wanted`.
    fn store(&mut self, wanted: &Tf5100Memory) -> Result<(), Error> {
        // A panel that has lost its picture may have lost its settings too.
        if !self.is_started || self.known_memory.is_none() {
            self.send_settings()?;
        }
        if !self.is_started {
            self.fill_panel(0)?;
            self.is_started = true;
        }
        let commands = match &self.known_memory {
            Some(known) => plan::changes(known, wanted),
            None => plan::everything(wanted),
        };
        // After a failure anywhere, nothing is known.
        self.known_memory = None;
        for command in commands {
            self.send(command)?;
        }
        self.known_memory = Some(*wanted);
        Ok(())
    }

    fn send_settings(&mut self) -> Result<(), Error> {
        if self.options.take_control {
            self.send(Tf5100Command::TakeControl)?;
        }
        if self.options.ir_filters {
            for slot in USUAL_REMOTES {
                self.send(Tf5100Command::EnableRemote(slot))?;
            }
        }
        Ok(())
    }

    /// Sends `question`, and waits for a reply from which `answer` takes a value.
    fn ask<T>(
        &mut self,
        question: Tf5100Command<'_>,
        answer: impl Fn(&Reply) -> Option<T>,
    ) -> Result<T, Error> {
        self.send(question)?;
        let deadline = Instant::now() + ANSWER_TIMEOUT;
        while let Some(timeout) = deadline.checked_duration_since(Instant::now()) {
            let replies = self.receive(timeout)?;
            if let Some(found) = replies.iter().find_map(&answer) {
                return Ok(found);
            }
        }
        Err(Error::NoAnswer)
    }

    /// Reads once. Keys are put aside, and all else is returned.
    fn receive(&mut self, timeout: Duration) -> Result<Vec<Reply>, Error> {
        let bytes = self.link.read(timeout)?;
        let mut replies = self.parser.push(&bytes);
        for mut key in replies.extract_if(.., |reply| matches!(reply, Reply::Key { .. })) {
            if let Reply::Key { name, is_repeat } = &mut key
                && name == keys::POWER
            {
                *is_repeat = self.power_key.is_repeat(Instant::now());
                if self.options.answer_power_key {
                    self.send(Tf5100Command::AcknowledgePowerKey)?;
                    self.send(Tf5100Command::TakeControl)?;
                }
            }
            self.unread_keys.push(key);
        }
        Ok(replies)
    }

    fn send(&mut self, command: Tf5100Command<'_>) -> Result<(), Error> {
        Ok(self.link.write(&command.packet())?)
    }
}

fn fill_meter(icons: &mut [bool], steps: Option<u8>) {
    let steps = steps.unwrap_or(0);
    for (step, lit) in (0..).zip(icons) {
        *lit = step < steps;
    }
}

impl<L: Link> Panel for Tf5100<L> {
    fn show(&mut self, frame: &Frame) -> Result<(), PanelError> {
        if let Picture::Cells(cells) = &frame.picture {
            self.set_cells(cells);
        }
        let fixtures = &*frame.fixtures;
        self.icons = [false; ICONS.len()];
        self.set_digits(fixtures.digits.as_deref().unwrap_or_default());
        self.set_disc(fixtures.steps("disc", DISC_STEPS));
        self.set_disk(fixtures.steps("disk", DISK_STEPS));
        for (name, &on) in &fixtures.indicators {
            self.set_icon(name, on);
        }
        self.flush()?;
        if self.options.dimming {
            self.send_brightness(fixtures.brightness.unwrap_or(1.0))?;
        }
        Ok(())
    }

    fn forget(&mut self) {
        self.known_memory = None;
        self.known_brightness = None;
    }

    fn input(&self) -> Option<BorrowedFd<'_>> {
        self.link.input()
    }

    fn poll(&mut self) -> Result<Vec<String>, PanelError> {
        let keys = self.read_keys(Duration::ZERO)?;
        Ok(keys.into_iter().filter_map(key_to_act_on).collect())
    }
}

/// The name of the key, unless this is a repeat of a key that acts only once.
fn key_to_act_on(reply: Reply) -> Option<String> {
    let Reply::Key { name, is_repeat } = reply else {
        return None;
    };
    if is_repeat && !REPEATING_KEYS.contains(&name.as_str()) {
        return None;
    }
    Some(name)
}
