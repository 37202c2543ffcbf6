//! The iMON LCD's driver: it remembers what the panel holds, and sends the parts that differ.

use std::io::{self, ErrorKind};
use std::time::Duration;

use embedded_graphics::Drawable;
use jiff::civil::DateTime;
use vfdash_core::{Bitmap, Frame, Panel, PanelError, Picture, Rest};

use super::icons::IconsAndBars;
use super::layout::{ImonLcdVariant, SIZE};
use super::protocol::{
    DEFAULT_CONTRAST, ImonLcdCommand, ImonPixels, MAX_CONTRAST, pack_pixels, pack_time,
};
use crate::error::Error;
use crate::transport::Link;

/// Some units refuse a packet now and then, with `EPIPE`, and take the next.
const MAX_ATTEMPTS: usize = 3;

/// The driver. Draw on it, then [`flush`](Self::flush).
///
/// ```
/// use embedded_graphics::{pixelcolor::BinaryColor, prelude::*};
/// use vfdash_drivers::imon_lcd::{ImonLcd, ImonLcdEmulator, ImonLcdVariant};
/// use vfdash_drivers::transport::Virtual;
///
/// let panel = Virtual::new(Box::new(ImonLcdEmulator::default()));
/// let mut display = ImonLcd::new(panel.clone(), ImonLcdVariant::Product0038);
/// Pixel(Point::new(95, 15), BinaryColor::On).draw(&mut display)?;
/// display.flush()?;
/// assert!(panel.glass().picture.get(95, 15));
///
/// // An icon takes one packet.
/// let (packets_before, _) = panel.traffic();
/// display.set_icon("music", true);
/// display.flush()?;
/// assert_eq!(panel.traffic().0, packets_before + 1);
/// assert!(panel.glass().is_lit("music"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct ImonLcd<L> {
    link: L,
    variant: ImonLcdVariant,
    buffer: Bitmap,
    lit: IconsAndBars,
    contrast: u8,
    has_backlight: bool,
    is_started: bool,
    known: KnownImonLcdState,
}

/// What the panel is known to hold.
#[derive(Default)]
struct KnownImonLcdState {
    is_on: Option<bool>,
    contrast: Option<u8>,
    icons: Option<[u8; 7]>,
    bars: Option<[u32; 4]>,
    pixels: Option<ImonPixels>,
}

draws_into_buffer!(ImonLcd);

impl<L: Link> ImonLcd<L> {
    /// A driver with the backlight on. Nothing is sent before the first flush.
    pub fn new(link: L, variant: ImonLcdVariant) -> Self {
        Self {
            link,
            variant,
            buffer: Bitmap::new(SIZE),
            lit: IconsAndBars::default(),
            contrast: DEFAULT_CONTRAST,
            has_backlight: true,
            is_started: false,
            known: KnownImonLcdState::default(),
        }
    }

    /// Lights or darkens an icon such as `music`, or a segment such as `top_bar_32`, at the next
    /// flush. Says whether there is one of that name.
    pub fn set_icon(&mut self, name: &str, on: bool) -> bool {
        self.lit.set_icon(name, on)
    }

    /// Fills `top_line`, `top_bar`, `bottom_bar` or `bottom_line` at the next flush: up to 1 from
    /// the left, or down to -1 from the right. Says whether there is a bar of that name.
    pub fn set_bar(&mut self, name: &str, level: f32) -> bool {
        self.lit.set_bar(name, level)
    }

    /// Sets the contrast at the next flush, from 0 to 40. More than that counts as 40.
    pub fn set_contrast(&mut self, contrast: u8) {
        self.contrast = contrast.min(MAX_CONTRAST);
    }

    /// Switches the backlight at the next flush. Without it, the panel shows nothing.
    pub fn set_backlight(&mut self, on: bool) {
        self.has_backlight = on;
    }

    /// Sends what has changed: 1 packet for the icons, 3 for the bars and 28 for the pixels.
    pub fn flush(&mut self) -> Result<(), Error> {
        if !self.has_backlight {
            return self.go_dark();
        }
        self.switch(true)?;
        self.send_icons_and_bars(self.lit)?;
        self.send_pixels(pack_pixels(&self.buffer))
    }

    /// Sets the panel's own clock and shows it. It runs without the host, until the next flush.
    pub fn show_clock(&mut self, time: DateTime) -> Result<(), Error> {
        let time = pack_time(time)?;
        self.switch(true)?;
        self.send_icons_and_bars(IconsAndBars::default())?;
        self.send(ImonLcdCommand::ShowClock(time))?;
        self.send(ImonLcdCommand::ClearAlarm)?;
        self.is_started = false;
        Ok(())
    }

    /// Switches the display at once, and sends nothing else.
    pub(super) fn send_backlight(&mut self, on: bool) -> Result<(), Error> {
        self.send(if on {
            ImonLcdCommand::DisplayOn
        } else {
            ImonLcdCommand::DisplayOff
        })
    }

    /// Switches the display on or off, sets the contrast, and starts the panel if that is needed.
    fn switch(&mut self, on: bool) -> Result<(), Error> {
        if !self.is_started {
            self.known = KnownImonLcdState::default();
        }
        if self.known.is_on != Some(on) {
            self.send_backlight(on)?;
            self.known.is_on = Some(on);
        }
        if !self.is_started {
            self.send(ImonLcdCommand::ClearAlarm)?;
        }
        if self.known.contrast != Some(self.contrast) {
            self.send(ImonLcdCommand::SetContrast(self.contrast))?;
            self.known.contrast = Some(self.contrast);
        }
        if !self.is_started {
            self.send(ImonLcdCommand::Prepare)?;
            self.is_started = true;
        }
        Ok(())
    }

    fn go_dark(&mut self) -> Result<(), Error> {
        if self.known.is_on == Some(false) {
            return Ok(());
        }
        // A panel in an unknown state is switched off first, so that it does not flash.
        let is_on = self.is_started && self.known.is_on == Some(true);
        self.switch(is_on)?;
        // Some units switch off only the backlight, and their picture would stay readable.
        self.send_icons_and_bars(IconsAndBars::default())?;
        self.send_pixels(pack_pixels(&Bitmap::new(SIZE)))?;
        self.switch(false)?;
        self.send(ImonLcdCommand::ClearAlarm)?;
        // Others switch off everything, so they have to be started again.
        self.is_started = false;
        Ok(())
    }

    fn send_icons_and_bars(&mut self, lit: IconsAndBars) -> Result<(), Error> {
        if self.known.icons != Some(lit.icons) {
            self.send(ImonLcdCommand::SetIcons(lit.icons))?;
            self.known.icons = Some(lit.icons);
        }
        if self.known.bars != Some(lit.bars) {
            self.send(ImonLcdCommand::SetBars(lit.bars))?;
            self.known.bars = Some(lit.bars);
        }
        Ok(())
    }

    fn send_pixels(&mut self, pixels: ImonPixels) -> Result<(), Error> {
        if self.known.pixels != Some(pixels) {
            self.send(ImonLcdCommand::SetPixels(&pixels))?;
            self.known.pixels = Some(pixels);
        }
        Ok(())
    }

    /// After `EPIPE` the command is sent again from its first packet. After any other failure,
    /// nothing is known.
    fn send(&mut self, command: ImonLcdCommand<'_>) -> Result<(), Error> {
        let mut attempts = 1;
        while let Err(error) = self.write_packets(command) {
            if error.kind() != ErrorKind::BrokenPipe || attempts == MAX_ATTEMPTS {
                self.known = KnownImonLcdState::default();
                self.is_started = false;
                return Err(error.into());
            }
            attempts += 1;
        }
        Ok(())
    }

    fn write_packets(&mut self, command: ImonLcdCommand<'_>) -> io::Result<()> {
        for packet in command.packets(self.variant) {
            self.link.write(&packet)?;
        }
        Ok(())
    }

    fn draw_frame(&mut self, frame: &Frame) {
        if let Picture::Pixels(picture) = &frame.picture {
            let Ok(()) = picture.draw(self);
        }
        self.lit = IconsAndBars::from_fixtures(&frame.fixtures);
        self.has_backlight = frame.fixtures.brightness.is_none_or(|level| level > 0.0);
    }
}

/// The time to set the clock to, if it is to be shown. With no date given, any will do.
fn resting_time(rest: &Rest) -> Result<Option<DateTime>, Error> {
    const ANY_DATE: jiff::civil::Date = jiff::civil::date(2000, 1, 1);
    let Some((hour, minute)) = rest.clock else {
        return Ok(None);
    };
    if let Some(time) = rest.date_time {
        return Ok(Some(time));
    }
    match jiff::civil::Time::new(hour as i8, minute as i8, 0, 0) {
        Ok(time) => Ok(Some(ANY_DATE.to_datetime(time))),
        Err(_) => Err(Error::Invalid(format!(
            "{hour}:{minute:02} is no time of day"
        ))),
    }
}

impl<L: Link> Panel for ImonLcd<L> {
    fn show(&mut self, frame: &Frame) -> Result<(), PanelError> {
        self.draw_frame(frame);
        Ok(self.flush()?)
    }

    fn forget(&mut self) {
        self.known = KnownImonLcdState::default();
    }

    fn rest(&mut self, rest: &Rest) -> Result<(), PanelError> {
        if let Some(time) = resting_time(rest)? {
            return Ok(self.show_clock(time)?);
        }
        self.draw_frame(&rest.frame);
        // An empty LCD would still glow.
        if self.buffer.is_dark() && self.lit == IconsAndBars::default() {
            self.has_backlight = false;
        }
        Ok(self.flush()?)
    }

    fn poll(&mut self) -> Result<Vec<String>, PanelError> {
        // Its keys arrive as an input device, but a read fails once it is unplugged.
        self.link.read(Duration::ZERO)?;
        Ok(Vec::new())
    }
}
