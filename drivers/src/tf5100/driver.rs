use std::os::fd::BorrowedFd;
use std::time::{Duration, Instant};

use embedded_graphics::draw_target::DrawTarget;
use jiff::civil::{DateTime, Time};
use vfdash_core::{Bitmap, Cell, Emphasis, Face, Frame, Panel, PanelError, Picture};

use super::map::{ALIASES, DISC_SECTORS, DISK_BARS, Element, ICONS, SegmentMap};
use super::protocol::{BLANK, Buffer, Command};
use super::{Calendar, LARGE_CELLS, Reply, ReplyParser, keys, plan};
use crate::segment_font::{FONT_14, FONT_17, segment_pixels};
use crate::{Error, Link};

const ANSWER_PATIENCE: Duration = Duration::from_secs(1);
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
pub struct Tf5100<L> {
    link: L,
    options: Options,
    buffer: Bitmap,
    icons: [bool; 52],
    is_started: bool,
    held: Option<Buffer>,
    held_brightness: Option<u8>,
    parser: ReplyParser,
    /// Keys that came while an answer was awaited.
    keys: Vec<Reply>,
    power_key: keys::PowerKey,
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
            buffer: Bitmap::new(super::SIZE),
            icons: [false; 52],
            is_started: false,
            held: None,
            held_brightness: None,
            parser: ReplyParser::default(),
            keys: Vec::new(),
            power_key: keys::PowerKey::default(),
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
                let left: String = left
                    .chars()
                    .skip(left.chars().count().saturating_sub(2))
                    .collect();
                format!("{left:>2}{right:<2}")
            }
            None => format!("{text:>4}"),
        };
        self.set_icon("colon", text.contains(':'));
        for (x, letter) in (LARGE_CELLS..LARGE_CELLS + 4).zip(digits.chars()) {
            self.set_segments(x, FONT_14.segments(Face::Char(letter)));
        }
    }

    /// Lights or darkens one of the [`ICONS`], and says whether there is one of that name.
    pub fn set_icon(&mut self, name: &str, on: bool) -> bool {
        let mut found = false;
        for (icon, lit) in ICONS.into_iter().zip(&mut self.icons) {
            if icon == name || ALIASES.contains(&(name, icon)) {
                (*lit, found) = (on, true);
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
        self.set_icon("hdd_full", bars >= Some(8));
        fill_meter(&mut self.icons[DISK_BARS], bars);
    }

    /// Sends the fewest bytes that bring the panel up to date.
    pub fn flush(&mut self) -> Result<(), Error> {
        let mut wanted = BLANK;
        for &(element, byte, mask) in &self.options.map.0 {
            let is_lit = match element {
                Element::Segment { x, y } => self.buffer.get(x, y),
                Element::Icon(icon) => self.icons[icon],
            };
            wanted[byte] |= if is_lit { mask } else { 0 };
        }
        self.store(&wanted)
    }

    /// Lights one bit of the panel's memory and nothing else, whatever the map says of it.
    pub fn show_bit(&mut self, byte: usize, mask: u8) -> Result<(), Error> {
        let mut wanted = BLANK;
        match wanted.get_mut(byte) {
            Some(segments @ 0) => *segments = mask,
            _ => return Err(Error::Invalid(format!("byte {byte} holds no segments"))),
        }
        self.store(&wanted)
    }

    /// Darkens the panel; the buffer keeps its picture.
    pub fn clear_panel(&mut self) -> Result<(), Error> {
        self.fill_panel(0)?;
        self.held = Some(BLANK);
        Ok(())
    }

    /// Lights groups of segments, with `0xFF` all of them, until the next flush.
    pub fn fill_panel(&mut self, pattern: u8) -> Result<(), Error> {
        self.held = None;
        self.send(Command::Fill(pattern))
    }

    /// Sends a brightness from 0 to 1, in five steps. The command is known only from the TF7700.
    pub fn send_brightness(&mut self, level: f32) -> Result<(), Error> {
        let step = (level.clamp(0.0, 1.0) * 5.0).ceil() as u8;
        if self.held_brightness.take() != Some(step) {
            self.send(Command::Brightness(step))?;
        }
        self.held_brightness = Some(step);
        Ok(())
    }

    /// Asks the panel for the time of day.
    pub fn read_time(&mut self) -> Result<Time, Error> {
        self.ask(Command::ReadTime, |reply| {
            if let Reply::Time(time) = reply {
                Some(*time)
            } else {
                None
            }
        })
    }

    /// Asks the panel for its date and time, which also tells whether its battery is dead.
    pub fn read_calendar(&mut self) -> Result<Calendar, Error> {
        self.ask(Command::ReadCalendar, |reply| {
            if let Reply::Calendar(read) = reply {
                Some(*read)
            } else {
                None
            }
        })
    }

    /// Sets the panel's calendar, which holds the years 2000 to 2099.
    pub fn set_calendar(&mut self, to: DateTime) -> Result<(), Error> {
        if !(2000..2100).contains(&to.year()) {
            return Err(Error::Invalid(format!(
                "the panel's calendar ends at 2000 and 2099, so {} does not fit",
                to.year()
            )));
        }
        self.ask(Command::SetCalendar(to), |reply| {
            (*reply == Reply::CalendarSet).then_some(())
        })
    }

    /// The [`Reply::Key`]s since the last call, waiting up to `patience` for any.
    pub fn read_keys(&mut self, patience: Duration) -> Result<Vec<Reply>, Error> {
        self.receive(if self.keys.is_empty() {
            patience
        } else {
            Duration::ZERO
        })?;
        Ok(std::mem::take(&mut self.keys))
    }

    fn set_cells(&mut self, cells: &[Cell]) {
        for x in 0..LARGE_CELLS {
            let cell = cells
                .get(x as usize)
                .filter(|cell| cell.emphasis != Emphasis::BlinkOff);
            self.set_segments(x, cell.map_or(0, |cell| FONT_17.segments(cell.face)));
        }
    }

    fn set_segments(&mut self, x: u32, segments: u32) {
        let Ok(()) = self.draw_iter(segment_pixels(x, segments));
    }

    fn store(&mut self, wanted: &Buffer) -> Result<(), Error> {
        // What has wiped its picture may have wiped these too.
        if !self.is_started || self.held.is_none() {
            let control = self.options.take_control.then_some(Command::TakeControl);
            let remotes = self
                .options
                .ir_filters
                .then_some([0, 3].map(Command::EnableRemote));
            control
                .into_iter()
                .chain(remotes.into_iter().flatten())
                .try_for_each(|command| self.send(command))?;
        }
        if !self.is_started {
            self.fill_panel(0)?;
            self.is_started = true;
        }
        let commands = self.held.take().map_or_else(
            || plan::everything(wanted),
            |held| plan::changes(&held, wanted),
        );
        commands
            .into_iter()
            .try_for_each(|command| self.send(command))?;
        self.held = Some(*wanted);
        Ok(())
    }

    fn ask<T>(
        &mut self,
        question: Command<'_>,
        answer: impl Fn(&Reply) -> Option<T>,
    ) -> Result<T, Error> {
        self.send(question)?;
        let deadline = Instant::now() + ANSWER_PATIENCE;
        while let Some(patience) = deadline.checked_duration_since(Instant::now()) {
            if let Some(found) = self.receive(patience)?.iter().find_map(&answer) {
                return Ok(found);
            }
        }
        Err(Error::NoAnswer)
    }

    /// Reads once. Keys are put aside, and all else is returned.
    fn receive(&mut self, patience: Duration) -> Result<Vec<Reply>, Error> {
        let mut replies = self.parser.push(&self.link.read(patience)?);
        for mut key in replies.extract_if(.., |reply| matches!(reply, Reply::Key { .. })) {
            if let Reply::Key { name, is_repeat } = &mut key
                && name == keys::POWER
            {
                *is_repeat = self.power_key.is_repeat(Instant::now());
                if self.options.answer_power_key {
                    self.send(Command::AcknowledgePowerKey)?;
                    self.send(Command::TakeControl)?;
                }
            }
            self.keys.push(key);
        }
        Ok(replies)
    }

    fn send(&mut self, command: Command<'_>) -> Result<(), Error> {
        Ok(self.link.write(&command.packet())?)
    }
}

fn fill_meter(icons: &mut [bool], steps: Option<u8>) {
    for (step, lit) in (0..).zip(icons) {
        *lit = Some(step) < steps;
    }
}

impl<L: Link> Panel for Tf5100<L> {
    fn show(&mut self, frame: &Frame) -> Result<(), PanelError> {
        if let Picture::Cells(cells) = &frame.picture {
            self.set_cells(cells);
        }
        let fixtures = &*frame.fixtures;
        self.icons = [false; 52];
        self.set_digits(fixtures.digits.as_deref().unwrap_or_default());
        self.set_disc(fixtures.steps("disc", 12));
        self.set_disk(fixtures.steps("disk", 8));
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
        (self.held, self.held_brightness) = (None, None);
    }

    fn input(&self) -> Option<BorrowedFd<'_>> {
        self.link.input()
    }

    fn poll(&mut self) -> Result<Vec<String>, PanelError> {
        let pressed = |reply| match reply {
            Reply::Key { name, is_repeat }
                if !is_repeat || REPEATING_KEYS.contains(&name.as_str()) =>
            {
                Some(name)
            }
            _ => None,
        };
        Ok(self
            .read_keys(Duration::ZERO)?
            .into_iter()
            .filter_map(pressed)
            .collect())
    }
}
