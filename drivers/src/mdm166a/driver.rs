//! The MDM166A's driver: it remembers what the panel holds, and sends what differs.

use std::time::Duration;

use embedded_graphics::Drawable;
use vfdash_core::{Bitmap, Frame, Panel, PanelError, Picture, Rest};

use super::plan::{ColumnSet, PlanLimits, PlanStep, UnsentChanges, plan};
use super::protocol::{
    ALIASES, BAR_FULL, Brightness, ClockSize, FIRST_BAR, HourFormat, Mdm166aCommand, SYMBOL_COUNT,
    SYMBOL_OFF, SYMBOL_ON, SYMBOLS, TestPattern, VOLUME_LABEL, WLAN_MAST, encode_report,
};
use crate::error::Error;
use crate::transport::Link;

const COLUMNS: usize = 96;
const ALL_COLUMNS: ColumnSet = ColumnSet::range(0, COLUMNS as u32);
/// Fourteen bars, each half lit and then fully lit.
const VOLUME_STEPS: u8 = 28;
const SIGNAL_ARCS: u8 = 3;
/// Enough for most reports.
const USUAL_COMMANDS: usize = 8;

/// Two bytes for each column, the upper half first. The top pixel of each is its highest bit.
type Mdm166aPixels = [[u8; 2]; COLUMNS];

/// The driver. Draw on it, then [`flush`](Self::flush).
///
/// ```
/// use embedded_graphics::{pixelcolor::BinaryColor, prelude::*};
/// use vfdash_drivers::mdm166a::{Mdm166a, Mdm166aEmulator};
/// use vfdash_drivers::transport::Virtual;
///
/// let panel = Virtual::new(Box::new(Mdm166aEmulator::default()));
/// let mut display = Mdm166a::new(panel.clone());
/// Pixel(Point::new(95, 15), BinaryColor::On).draw(&mut display)?;
/// display.set_symbol("play", true);
/// display.flush()?;
///
/// let glass = panel.glass();
/// assert!(glass.picture.get(95, 15));
/// assert!(!glass.picture.get(0, 0));
/// assert!(glass.is_lit("play"));
///
/// // A small change takes one report.
/// let (reports_before, _) = panel.traffic();
/// Pixel(Point::zero(), BinaryColor::On).draw(&mut display)?;
/// display.flush()?;
/// let (reports_after, _) = panel.traffic();
/// assert_eq!(reports_after - reports_before, 1);
/// assert!(panel.glass().picture.get(0, 0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Mdm166a<L> {
    link: L,
    buffer: Bitmap,
    /// The state of each symbol, by id.
    symbols: [u8; SYMBOL_COUNT],
    brightness: Brightness,
    resting_clock: (ClockSize, HourFormat),
    is_started: bool,
    known: KnownMdm166aState,
}

/// What the panel is known to hold.
struct KnownMdm166aState {
    pixels: Mdm166aPixels,
    /// The columns in which `pixels` may be wrong.
    unknown_columns: ColumnSet,
    symbols: [Option<u8>; SYMBOL_COUNT],
    brightness: Option<Brightness>,
}

impl KnownMdm166aState {
    const NOTHING: Self = Self {
        pixels: [[0; 2]; COLUMNS],
        unknown_columns: ALL_COLUMNS,
        symbols: [None; SYMBOL_COUNT],
        brightness: None,
    };

    /// The columns that are not known to hold `wanted`.
    fn changed_columns(&self, wanted: &Mdm166aPixels) -> ColumnSet {
        let mut bits = 0;
        // From the right, so that column 0 ends in the lowest bit.
        for (wanted, known) in wanted.iter().zip(&self.pixels).rev() {
            bits <<= 1;
            if wanted != known {
                bits |= 1;
            }
        }
        ColumnSet(bits).union(self.unknown_columns)
    }

    /// The ids of the symbols that are not known to be as `wanted`.
    fn changed_symbols(&self, wanted: &[u8; SYMBOL_COUNT]) -> Vec<usize> {
        (0..SYMBOL_COUNT)
            .filter(|&id| self.symbols[id] != Some(wanted[id]))
            .collect()
    }
}

draws_into_buffer!(Mdm166a);

impl<L: Link> Mdm166a<L> {
    /// A driver at full brightness. Nothing is sent before the first flush.
    pub fn new(link: L) -> Self {
        Self {
            link,
            buffer: Bitmap::new(super::size::SIZE),
            symbols: [SYMBOL_OFF; SYMBOL_COUNT],
            brightness: Brightness::Full,
            resting_clock: (ClockSize::Big, HourFormat::TwentyFour),
            is_started: false,
            known: KnownMdm166aState::NOTHING,
        }
    }

    /// Lights or darkens one of the [`SYMBOLS`] at the next flush, and says whether there is one
    /// of that name.
    pub fn set_symbol(&mut self, name: &str, on: bool) -> bool {
        let name = match ALIASES.iter().find(|(alias, _)| *alias == name) {
            Some((_, symbol)) => symbol,
            None => name,
        };
        let Some(id) = SYMBOLS.iter().position(|known| *known == name) else {
            return false;
        };
        let lit = if id >= FIRST_BAR { BAR_FULL } else { SYMBOL_ON };
        self.symbols[id] = if on { lit } else { SYMBOL_OFF };
        true
    }

    /// Sets the volume ladder, from 0 to 28, at the next flush. An odd step half lights a bar.
    pub fn set_volume(&mut self, steps: u8) {
        for (bar, state) in (0..).zip(&mut self.symbols[FIRST_BAR..]) {
            let steps_below = BAR_FULL * bar;
            *state = steps.saturating_sub(steps_below).min(BAR_FULL);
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
        let pixels = pack_pixels(&self.buffer);
        let symbol_ids = self.known.changed_symbols(&self.symbols);
        let changes = UnsentChanges {
            columns: self.known.changed_columns(&pixels),
            symbols: symbol_ids.len() as u32,
            brightness: self.known.brightness != Some(self.brightness),
        };

        // After a failure anywhere, nothing is known.
        self.known = KnownMdm166aState::NOTHING;
        self.send_plan(&plan(changes, PlanLimits::PANEL), &pixels, &symbol_ids)?;
        self.known = KnownMdm166aState {
            pixels,
            unknown_columns: ColumnSet::EMPTY,
            symbols: self.symbols.map(Some),
            brightness: Some(self.brightness),
        };
        Ok(())
    }

    /// Darkens all pixels and symbols on the panel; the buffer keeps its picture.
    pub fn clear_panel(&mut self) -> Result<(), Error> {
        // On some firmware this also resets the brightness, so that is set again. And it may not
        // end a running clock, so the next frame is sent whole.
        self.known = KnownMdm166aState::NOTHING;
        self.send(&[
            Mdm166aCommand::Clear,
            Mdm166aCommand::SetBrightness(self.brightness),
        ])?;
        self.known.symbols = [Some(SYMBOL_OFF); SYMBOL_COUNT];
        self.known.brightness = Some(self.brightness);
        self.is_started = true;
        Ok(())
    }

    /// The datasheet's reset: dark pixels and half brightness.
    pub fn reset(&mut self) -> Result<(), Error> {
        self.known = KnownMdm166aState::NOTHING;
        self.send(&[Mdm166aCommand::Reset])
    }

    /// Sends the brightness alone, leaving whatever the panel shows.
    pub fn send_brightness(&mut self, brightness: Brightness) -> Result<(), Error> {
        self.brightness = brightness;
        self.known.brightness = None;
        self.send(&[Mdm166aCommand::SetBrightness(brightness)])
    }

    /// Sets the panel's own clock without showing it.
    pub fn set_clock(&mut self, hour: u8, minute: u8) -> Result<(), Error> {
        self.send(&[set_clock_command(hour, minute)?])
    }

    /// Sets the panel's own clock and shows it. It runs without the host, until the next flush.
    pub fn show_clock(
        &mut self,
        hour: u8,
        minute: u8,
        size: ClockSize,
        format: HourFormat,
    ) -> Result<(), Error> {
        let set_clock = set_clock_command(hour, minute)?;
        self.draw_over_pixels(&[set_clock, Mdm166aCommand::ShowClock(size, format)])
    }

    /// Shows one of the panel's own patterns, until the next flush.
    pub fn show_test_pattern(&mut self, pattern: TestPattern) -> Result<(), Error> {
        self.draw_over_pixels(&[Mdm166aCommand::Test(pattern)])
    }

    /// Sends commands with which the panel draws a picture of its own.
    fn draw_over_pixels(&mut self, commands: &[Mdm166aCommand<'_>]) -> Result<(), Error> {
        self.known.unknown_columns = ALL_COLUMNS;
        self.send(commands)
    }

    /// Turns the steps into reports. They only count symbols, which are taken from `symbol_ids`.
    fn send_plan(
        &mut self,
        steps: &[PlanStep],
        pixels: &Mdm166aPixels,
        symbol_ids: &[usize],
    ) -> Result<(), Error> {
        let mut symbol_ids = symbol_ids.iter();
        let mut commands = Vec::with_capacity(USUAL_COMMANDS);
        for &step in steps {
            match step {
                PlanStep::Write {
                    first,
                    count,
                    sets_address,
                } => {
                    if sets_address {
                        commands.push(Mdm166aCommand::SetColumn(first as u8));
                    }
                    let columns = &pixels[first as usize..(first + count) as usize];
                    commands.push(Mdm166aCommand::WritePixels(columns.as_flattened()));
                }
                PlanStep::SetAddress { column } => {
                    commands.push(Mdm166aCommand::SetColumn(column as u8))
                }
                PlanStep::EndReport {
                    symbols,
                    brightness,
                } => {
                    for &id in symbol_ids.by_ref().take(symbols as usize) {
                        commands.push(Mdm166aCommand::SetSymbol {
                            id: id as u8,
                            state: self.symbols[id],
                        });
                    }
                    if brightness {
                        commands.push(Mdm166aCommand::SetBrightness(self.brightness));
                    }
                    self.send(&commands)?;
                    commands.clear();
                }
            }
        }
        Ok(())
    }

    /// Sends the commands as one report.
    fn send(&mut self, commands: &[Mdm166aCommand<'_>]) -> Result<(), Error> {
        self.link.write(&encode_report(commands))?;
        Ok(())
    }
}

fn pack_pixels(picture: &Bitmap) -> Mdm166aPixels {
    std::array::from_fn(|x| {
        // A `Bitmap` has the top pixel of a column in the lowest bit.
        let column = picture.column(x as u32) as u16;
        column.reverse_bits().to_be_bytes()
    })
}

fn set_clock_command(hour: u8, minute: u8) -> Result<Mdm166aCommand<'static>, Error> {
    if hour >= 24 || minute >= 60 {
        let message = format!("{hour}:{minute:02} is no time of day");
        return Err(Error::Invalid(message));
    }
    Ok(Mdm166aCommand::SetClock { hour, minute })
}

impl<L: Link> Panel for Mdm166a<L> {
    fn show(&mut self, frame: &Frame) -> Result<(), PanelError> {
        if let Picture::Pixels(picture) = &frame.picture {
            let Ok(()) = picture.draw(self);
        }
        let fixtures = &*frame.fixtures;
        self.symbols = [SYMBOL_OFF; SYMBOL_COUNT];
        if let Some(steps) = fixtures.steps("volume", VOLUME_STEPS) {
            self.symbols[VOLUME_LABEL] = SYMBOL_ON;
            self.set_volume(steps);
        }
        if let Some(arcs) = fixtures.steps("signal", SIGNAL_ARCS) {
            self.symbols[WLAN_MAST..=WLAN_MAST + usize::from(arcs)].fill(SYMBOL_ON);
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
        self.known = KnownMdm166aState::NOTHING;
    }

    fn rest(&mut self, rest: &Rest) -> Result<(), PanelError> {
        // Pixels end the clock, so they go first.
        self.show(&rest.frame)?;
        if let Some((hour, minute)) = rest.clock {
            let (size, format) = self.resting_clock;
            self.show_clock(hour, minute, size, format)?;
        }
        Ok(())
    }

    fn poll(&mut self) -> Result<Vec<String>, PanelError> {
        // The panel has no keys, but a read fails once it is unplugged.
        self.link.read(Duration::ZERO)?;
        Ok(Vec::new())
    }
}
