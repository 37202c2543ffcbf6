//! The driver of a framebuffer.

use std::ops::Range;
use std::time::Duration;

use embedded_graphics::prelude::*;
use vfdash_core::{Bitmap, Frame, Panel, PanelColours, PanelError, Picture};

use super::layout::{Options, PictureLayout};
use super::mode::FramebufferMode;
use super::pixels::RowEncoder;
use super::protocol::FramebufferMessage;
use crate::error::Error;
use crate::transport::link::Link;

/// A longer run of rows is split, so that a large screen is never in memory as a whole.
const MAX_WRITE_BYTES: usize = 64 * 1024;

/// The driver. Draw on it, then [`flush`](Self::flush), which writes the rows that have changed.
///
/// ```
/// use embedded_graphics::{pixelcolor::BinaryColor, prelude::*};
/// use vfdash_drivers::framebuffer::*;
/// use vfdash_drivers::transport::Virtual;
///
/// let panel = Virtual::new(Box::new(FramebufferEmulator::default()));
/// let mode = FramebufferMode::new(Size::new(320, 240), PixelFormat::RGB565);
/// let mut options = Options::default();
/// options.scale = Some(2);
/// let mut display = Framebuffer::new(panel.clone(), mode, options)?;
/// assert_eq!(display.size(), Size::new(160, 120));
///
/// let Ok(()) = Pixel(Point::new(3, 4), BinaryColor::On).draw(&mut display);
/// display.flush()?;
/// assert!(panel.glass().picture.get(3, 4));
/// # Ok::<(), vfdash_drivers::Error>(())
/// ```
pub struct Framebuffer<L> {
    link: L,
    mode: FramebufferMode,
    layout: PictureLayout,
    options: Options,
    buffer: Bitmap,
    colours: PanelColours,
    /// The brightness, up to 255.
    level: u8,
    sent: Option<KnownFramebufferContent>,
}

/// What the device is known to show.
struct KnownFramebufferContent {
    picture: Bitmap,
    colours: PanelColours,
    level: u8,
}

draws_into_buffer!(Framebuffer);

impl<L: Link> Framebuffer<L> {
    /// A driver for a device in this mode, white on black. Nothing is sent before the first flush.
    ///
    /// It fails if the mode contradicts itself, or the picture does not fit.
    pub fn new(link: L, mode: FramebufferMode, options: Options) -> Result<Self, Error> {
        mode.check()
            .map_err(|cause| Error::Invalid(format!("the framebuffer cannot be used: {cause}")))?;
        let layout = PictureLayout::new(&mode, &options)?;
        Ok(Self {
            link,
            mode,
            layout,
            options,
            buffer: Bitmap::new(layout.size),
            colours: PanelColours::WHITE_ON_BLACK,
            level: u8::MAX,
            sent: None,
        })
    }

    /// Sets the colours at full brightness. A monochrome panel ignores them.
    pub fn set_colours(&mut self, colours: PanelColours) {
        self.colours = colours;
    }

    /// Scales both colours, from 0 (black) to 1. A monochrome panel is either black or fully lit.
    pub fn set_brightness(&mut self, brightness: f32) {
        self.level = (brightness.clamp(0.0, 1.0) * 255.0).ceil() as u8;
    }

    /// Writes the rows that differ from what the device is known to show.
    pub fn flush(&mut self) -> Result<(), Error> {
        let (colours, level) = self.colours_to_write();
        // After a failure nothing is known, since a write may have been done in part.
        let sent = self.sent.take();
        if sent.is_none() {
            let mode = FramebufferMessage::Mode(&self.mode, &self.layout);
            self.link.write(&mode.to_bytes())?;
        }
        let changed = match sent {
            Some(sent) if sent.colours == colours && sent.level == level => {
                self.changed_rows(&sent.picture)
            }
            _ => {
                let message = FramebufferMessage::Colours(colours, level);
                self.link.write(&message.to_bytes())?;
                let every_row = 0..self.mode.size.height;
                vec![every_row]
            }
        };
        let encoder = RowEncoder::new(self.mode, self.layout, colours);
        for rows in changed {
            self.write_rows(&encoder, rows)?;
        }
        self.sent = Some(KnownFramebufferContent {
            picture: self.buffer.clone(),
            colours,
            level,
        });
        Ok(())
    }

    fn colours_to_write(&self) -> (PanelColours, u8) {
        let mut colours = self.colours;
        let mut level = self.level;
        // The kernel's drivers for such panels light any pixel that is not black, or only one that
        // is bright. Full white on black suits both.
        if self.options.monochrome || self.mode.format.bits() == 1 {
            colours = PanelColours::WHITE_ON_BLACK;
            level = if level == 0 { 0 } else { u8::MAX };
        }
        let dim = |channel: u8| (u32::from(channel) * u32::from(level)).div_ceil(255) as u8;
        let dimmed = PanelColours::new(colours.lit.map(dim), colours.background.map(dim));
        (dimmed, level)
    }

    /// The runs of the device's rows in which the buffer differs from `sent`.
    fn changed_rows(&self, sent: &Bitmap) -> Vec<Range<u32>> {
        let PictureLayout { size, scale, .. } = self.layout;
        let mut runs: Vec<Range<u32>> = Vec::new();
        for y in 0..size.height {
            if (0..size.width).all(|x| self.buffer.get(x, y) == sent.get(x, y)) {
                continue;
            }
            let top = self.layout.top + y * scale;
            match runs.last_mut() {
                Some(run) if run.end == top || self.options.single_write => run.end = top + scale,
                _ => runs.push(top..top + scale),
            }
        }
        runs
    }

    fn write_rows(&mut self, encoder: &RowEncoder, rows: Range<u32>) -> Result<(), Error> {
        let mut first_row = rows.start;
        let mut bytes = Vec::new();
        for row in rows.clone() {
            encoder.append_row(&self.buffer, row, &mut bytes);
            let is_last = row + 1 == rows.end;
            if is_last || !encoder.are_rows_adjacent() || bytes.len() >= MAX_WRITE_BYTES {
                let message = FramebufferMessage::Write(encoder.position(first_row), &bytes);
                self.link.write(&message.to_bytes())?;
                bytes.clear();
                first_row = row + 1;
            }
        }
        Ok(())
    }
}

impl<L: Link> Panel for Framebuffer<L> {
    /// A picture of another size is cut off, or filled up with dark pixels.
    fn show(&mut self, frame: &Frame) -> Result<(), PanelError> {
        let Picture::Pixels(picture) = &frame.picture else {
            return Err("a framebuffer shows only pixels".into());
        };
        if picture.size() != self.layout.size {
            self.buffer = Bitmap::new(self.layout.size);
        }
        let Ok(()) = picture.draw(self);
        let fixtures = &frame.fixtures;
        self.set_colours(fixtures.colours.unwrap_or(PanelColours::WHITE_ON_BLACK));
        self.set_brightness(fixtures.brightness.unwrap_or(1.0));
        Ok(self.flush()?)
    }

    fn forget(&mut self) {
        self.sent = None;
    }

    /// It has no keys, but this is how a device that has gone is noticed.
    fn poll(&mut self) -> Result<Vec<String>, PanelError> {
        self.link.read(Duration::ZERO)?;
        Ok(Vec::new())
    }
}
