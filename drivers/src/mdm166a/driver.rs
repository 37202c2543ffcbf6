use std::time::Duration;

use embedded_graphics::Drawable;
use vfdash_core::{Bitmap, Frame, Panel, PanelError, Picture, Rest};

use super::plan::{self, Changes, Step};
use super::protocol::*;
use crate::{Error, Link};

const COLUMNS: usize = 96;
const ALL_COLUMNS: u128 = (1 << COLUMNS) - 1;

/// The driver. Draw on it, then [`flush`](Self::flush).
pub struct Mdm166a<L> {
    link: L,
    buffer: Bitmap,
    symbols: [u8; 25],
    brightness: Brightness,
    resting_clock: (ClockSize, HourFormat),
    is_started: bool,
    held: Held,
}

/// What the panel is known to hold.
struct Held {
    /// Two bytes for each column, the upper half first.
    pixels: [[u8; 2]; COLUMNS],
    unknown_columns: u128,
    symbols: [Option<u8>; 25],
    brightness: Option<Brightness>,
}

impl Held {
    const NOTHING: Self = Self {
        pixels: [[0; 2]; COLUMNS],
        unknown_columns: ALL_COLUMNS,
        symbols: [None; 25],
        brightness: None,
    };
}

draws_into_buffer!(Mdm166a);

impl<L: Link> Mdm166a<L> {
    /// A driver at full brightness. Nothing is sent before the first flush.
    pub fn new(link: L) -> Self {
        Self {
            link,
            buffer: Bitmap::new(super::SIZE),
            symbols: [0; 25],
            brightness: Brightness::Full,
            resting_clock: (ClockSize::Big, HourFormat::TwentyFour),
            is_started: false,
            held: Held::NOTHING,
        }
    }

    /// Lights or darkens one of the [`SYMBOLS`] at the next flush, and says whether there is one of that name.
    pub fn set_symbol(&mut self, name: &str, on: bool) -> bool {
        let name = ALIASES
            .iter()
            .find(|(alias, _)| *alias == name)
            .map_or(name, |(_, symbol)| symbol);
        let Some(id) = SYMBOLS.iter().position(|known| *known == name) else {
            return false;
        };
        self.symbols[id] = u8::from(on) * if id >= FIRST_BAR { 2 } else { 1 };
        true
    }

    /// Sets the volume ladder, from 0 to 28, at the next flush. An odd step half lights a bar.
    pub fn set_volume(&mut self, steps: u8) {
        for (bar, state) in (0..).zip(&mut self.symbols[FIRST_BAR..]) {
            *state = steps.saturating_sub(2 * bar).min(2);
        }
    }

    /// Sets the brightness at the next flush.
    pub fn set_brightness(&mut self, brightness: Brightness) {
        self.brightness = brightness;
    }

    /// Chooses the clock that [`Panel::rest`] shows.
    pub fn set_resting_clock(&mut self, size: ClockSize, format: HourFormat) {
        self.resting_clock = (size, format);
    }

    /// Sends the columns, symbols and brightness that have changed, in the fewest reports.
    pub fn flush(&mut self) -> Result<(), Error> {
        if !self.is_started {
            self.clear_panel()?;
        }
        let pixels: [[u8; 2]; COLUMNS] = std::array::from_fn(|x| {
            (self.buffer.column(x as u32) as u16)
                .reverse_bits()
                .to_be_bytes()
        });
        let differing = pixels
            .iter()
            .zip(&self.held.pixels)
            .rfold(0, |bits, (new, held)| bits << 1 | u128::from(new != held));
        let mut symbols: Vec<_> = (0..25)
            .filter(|&id| self.held.symbols[id] != Some(self.symbols[id]))
            .collect();
        let changes = Changes {
            columns: differing | self.held.unknown_columns,
            symbols: symbols.len() as u32,
            brightness: self.held.brightness != Some(self.brightness),
        };

        // A failure anywhere leaves all of it in doubt.
        self.held = Held::NOTHING;
        let mut commands = Vec::with_capacity(8);
        for step in plan::plan(changes, plan::PANEL) {
            match step {
                Step::Write {
                    first,
                    count,
                    seeks,
                } => {
                    commands.extend(seeks.then_some(Command::SetColumn(first as u8)));
                    commands.push(Command::WritePixels(
                        pixels[first as usize..][..count as usize].as_flattened(),
                    ));
                }
                Step::Seek { first } => commands.push(Command::SetColumn(first as u8)),
                Step::Close {
                    symbols: count,
                    brightness,
                } => {
                    let symbol = |id: usize| Command::SetSymbol {
                        id: id as u8,
                        state: self.symbols[id],
                    };
                    commands.extend(symbols.drain(..count as usize).map(symbol));
                    commands.extend(brightness.then_some(Command::SetBrightness(self.brightness)));
                    self.link.write(&report(commands.drain(..)))?;
                }
            }
        }
        self.held = Held {
            pixels,
            unknown_columns: 0,
            symbols: self.symbols.map(Some),
            brightness: Some(self.brightness),
        };
        Ok(())
    }

    /// Darkens all pixels and symbols on the panel; the buffer keeps its picture.
    pub fn clear_panel(&mut self) -> Result<(), Error> {
        // On some firmware this also resets the brightness, so that is set again. And it may not
        // end a running clock, so the next frame is sent whole.
        self.held = Held::NOTHING;
        self.link.write(&report([
            Command::Clear,
            Command::SetBrightness(self.brightness),
        ]))?;
        self.held = Held {
            symbols: [Some(0); 25],
            brightness: Some(self.brightness),
            ..Held::NOTHING
        };
        self.is_started = true;
        Ok(())
    }

    /// The datasheet's reset: dark pixels and half brightness.
    pub fn reset(&mut self) -> Result<(), Error> {
        self.held = Held::NOTHING;
        Ok(self.link.write(&report([Command::Reset]))?)
    }

    /// Sends the brightness alone, leaving whatever the panel shows.
    pub fn send_brightness(&mut self, brightness: Brightness) -> Result<(), Error> {
        (self.brightness, self.held.brightness) = (brightness, None);
        Ok(self
            .link
            .write(&report([Command::SetBrightness(brightness)]))?)
    }

    /// Sets the panel's own clock without showing it.
    pub fn set_clock(&mut self, hour: u8, minute: u8) -> Result<(), Error> {
        Ok(self.link.write(&report([set_clock(hour, minute)?]))?)
    }

    /// Sets the panel's own clock and shows it. It runs without the host, until the next flush.
    pub fn show_clock(
        &mut self,
        hour: u8,
        minute: u8,
        size: ClockSize,
        format: HourFormat,
    ) -> Result<(), Error> {
        self.draw_over_pixels(&[set_clock(hour, minute)?, Command::ShowClock(size, format)])
    }

    /// Shows one of the panel's own patterns, until the next flush.
    pub fn show_test_pattern(&mut self, pattern: TestPattern) -> Result<(), Error> {
        self.draw_over_pixels(&[Command::Test(pattern)])
    }

    fn draw_over_pixels(&mut self, commands: &[Command<'_>]) -> Result<(), Error> {
        self.held.unknown_columns = ALL_COLUMNS;
        Ok(self.link.write(&report(commands.iter().copied()))?)
    }
}

fn set_clock(hour: u8, minute: u8) -> Result<Command<'static>, Error> {
    if hour < 24 && minute < 60 {
        Ok(Command::SetClock { hour, minute })
    } else {
        Err(Error::Invalid(format!(
            "{hour}:{minute:02} is no time of day"
        )))
    }
}

impl<L: Link> Panel for Mdm166a<L> {
    fn show(&mut self, frame: &Frame) -> Result<(), PanelError> {
        if let Picture::Pixels(picture) = &frame.picture {
            let Ok(()) = picture.draw(self);
        }
        let fixtures = &*frame.fixtures;
        let (volume, signal) = (fixtures.steps("volume", 28), fixtures.steps("signal", 3));
        self.symbols = [0; 25];
        self.symbols[VOLUME_LABEL] = volume.is_some().into();
        self.set_volume(volume.unwrap_or(0));
        if let Some(arcs) = signal {
            self.symbols[MAST..=MAST + usize::from(arcs)].fill(1);
        }
        for (name, &on) in &fixtures.indicators {
            self.set_symbol(name, on);
        }
        self.brightness = fixtures
            .brightness
            .map_or(Brightness::Full, Brightness::from);
        Ok(self.flush()?)
    }

    fn forget(&mut self) {
        self.held = Held::NOTHING;
    }

    fn rest(&mut self, rest: &Rest) -> Result<(), PanelError> {
        // Pixels end the clock, so they go first.
        self.show(&rest.frame)?;
        if let Some((hour, minute)) = rest.clock {
            self.show_clock(hour, minute, self.resting_clock.0, self.resting_clock.1)?;
        }
        Ok(())
    }

    fn poll(&mut self) -> Result<Vec<String>, PanelError> {
        self.link.read(Duration::ZERO)?;
        Ok(Vec::new())
    }
}
