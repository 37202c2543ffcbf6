//! The OLEDs' driver: it remembers what the panel holds, and sends what differs.
//!
//! A panel can lose its power and come back unseen: off, with its supply off and noise in its
//! memory. Pixels and contrast do no harm then, but switching it on would. So the driver switches
//! it on only right after the set-up and a whole picture.

use std::ops::Range;
use std::time::Duration;

use embedded_graphics::Drawable;
use embedded_graphics::geometry::OriginDimensions;
use vfdash_core::{Bitmap, Frame, Panel, PanelError, Picture, Rest};

use super::options::{OledOptions, WIDTH};
use super::protocol::{
    OledCommand, command_message, full_contrast, pixel_message, set_up_commands,
};
use super::spans::changed_spans;
use crate::error::Error;
use crate::transport::link::Link;

const PAGE_HEIGHT: u32 = 8;

/// Eight rows of pixels: a byte for each column, with the top pixel in its lowest bit.
type OledPage = [u8; WIDTH];

/// The driver. Draw on it, then [`flush`](Self::flush).
///
/// ```
/// use embedded_graphics::{pixelcolor::BinaryColor, prelude::*};
/// use vfdash_drivers::oled::{Controller, Oled, OledEmulator, OledOptions};
/// use vfdash_drivers::transport::Virtual;
///
/// let options = OledOptions::new(Controller::Sh1106).turned(true);
/// let panel = Virtual::new(Box::new(OledEmulator::new(options)));
/// let mut display = Oled::new(panel.clone(), options);
/// display.flush()?;
///
/// // One more pixel takes its place and one column, each with a control byte.
/// let (_, bytes_before) = panel.traffic();
/// Pixel(Point::new(127, 63), BinaryColor::On).draw(&mut display)?;
/// display.flush()?;
/// let (_, bytes_after) = panel.traffic();
/// assert_eq!(bytes_after - bytes_before, 6);
/// assert!(panel.glass().picture.get(127, 63));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Oled<L> {
    link: L,
    options: OledOptions,
    buffer: Bitmap,
    /// `None` for a panel that should be off.
    contrast: Option<u8>,
    known: KnownOledState,
}

/// What the panel is known to hold.
enum KnownOledState {
    /// It may show anything, even by another program's set-up.
    Nothing,
    /// It was lit and right, unless it has lost its power since.
    Doubted,
    Off,
    Lit {
        pages: Vec<OledPage>,
        contrast: u8,
    },
}

draws_into_buffer!(Oled);

impl<L: Link> Oled<L> {
    /// A driver at full brightness. Nothing is sent before the first flush.
    pub fn new(link: L, options: OledOptions) -> Self {
        Self {
            link,
            options,
            buffer: Bitmap::new(options.size.pixels()),
            contrast: Some(full_contrast(options.controller)),
            known: KnownOledState::Nothing,
        }
    }

    /// Sets the brightness at the next flush, from 0 to 1. At 0 the panel is switched off, since
    /// the lowest contrast is not dark.
    pub fn set_brightness(&mut self, level: f32) {
        let full = f32::from(full_contrast(self.options.controller));
        let contrast = (level.min(1.0) * full).round() as u8;
        self.contrast = (level > 0.0).then_some(contrast.max(1));
    }

    /// Sends the columns and the brightness that have changed.
    pub fn flush(&mut self) -> Result<(), Error> {
        // After a failure anywhere, nothing is known.
        let known = std::mem::replace(&mut self.known, KnownOledState::Nothing);
        let Some(contrast) = self.contrast else {
            if !matches!(known, KnownOledState::Off) {
                self.send(&[OledCommand::Off])?;
            }
            self.known = KnownOledState::Off;
            return Ok(());
        };
        let pages = pack_pages(&self.buffer);
        match known {
            KnownOledState::Lit {
                pages: shown,
                contrast: shown_contrast,
            } => {
                if contrast != shown_contrast {
                    self.send(&[OledCommand::Contrast(contrast)])?;
                }
                self.send_changes(&shown, &pages)?;
            }
            KnownOledState::Doubted => self.send_everything(Vec::new(), contrast, &pages)?,
            KnownOledState::Nothing | KnownOledState::Off => {
                self.send_everything(vec![OledCommand::Off], contrast, &pages)?;
            }
        }
        self.known = KnownOledState::Lit { pages, contrast };
        Ok(())
    }

    /// Sends `commands`, the set-up and the whole picture, and then switches the panel on.
    fn send_everything(
        &mut self,
        mut commands: Vec<OledCommand>,
        contrast: u8,
        pages: &[OledPage],
    ) -> Result<(), Error> {
        commands.extend(set_up_commands(self.options, contrast));
        self.send(&commands)?;
        for (number, page) in (0..).zip(pages) {
            self.send_span(number, page, 0..WIDTH)?;
        }
        self.send(&[OledCommand::On])
    }

    fn send_changes(&mut self, shown: &[OledPage], wanted: &[OledPage]) -> Result<(), Error> {
        for (number, (shown, wanted)) in (0..).zip(shown.iter().zip(wanted)) {
            for span in changed_spans(shown, wanted) {
                self.send_span(number, wanted, span)?;
            }
        }
        Ok(())
    }

    fn send_span(&mut self, number: u8, page: &OledPage, span: Range<usize>) -> Result<(), Error> {
        self.send(&[OledCommand::MoveTo {
            page: number,
            column: span.start as u8 + self.options.column_offset,
        }])?;
        Ok(self.link.write(&pixel_message(&page[span]))?)
    }

    fn send(&mut self, commands: &[OledCommand]) -> Result<(), Error> {
        Ok(self.link.write(&command_message(commands))?)
    }
}

fn pack_pages(picture: &Bitmap) -> Vec<OledPage> {
    let mut pages = Vec::new();
    for top in (0..picture.size().height).step_by(PAGE_HEIGHT as usize) {
        let mut page = [0; WIDTH];
        for (x, column) in (0..).zip(&mut page) {
            for row in 0..PAGE_HEIGHT {
                *column |= u8::from(picture.get(x, top + row)) << row;
            }
        }
        pages.push(page);
    }
    pages
}

impl<L: Link> Panel for Oled<L> {
    fn show(&mut self, frame: &Frame) -> Result<(), PanelError> {
        if let Picture::Pixels(picture) = &frame.picture {
            let Ok(()) = picture.draw(self);
        }
        self.set_brightness(frame.fixtures.brightness.unwrap_or(1.0));
        Ok(self.flush()?)
    }

    fn forget(&mut self) {
        self.known = match self.known {
            KnownOledState::Lit { .. } | KnownOledState::Doubted => KnownOledState::Doubted,
            KnownOledState::Nothing | KnownOledState::Off => KnownOledState::Nothing,
        };
    }

    fn rest(&mut self, rest: &Rest) -> Result<(), PanelError> {
        if matches!(&rest.frame.picture, Picture::Pixels(picture) if picture.is_dark()) {
            self.set_brightness(0.0);
            return Ok(self.flush()?);
        }
        // No refresh comes after this picture, so it must not rely on an earlier one.
        self.forget();
        self.show(&rest.frame)
    }

    fn poll(&mut self) -> Result<Vec<String>, PanelError> {
        // The panel has no keys, but a read fails once its adapter is unplugged.
        self.link.read(Duration::ZERO)?;
        Ok(Vec::new())
    }
}
