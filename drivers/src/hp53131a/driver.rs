use std::os::fd::BorrowedFd;
use std::time::Duration;

use embedded_graphics::draw_target::DrawTarget;
use vfdash_core::{Bitmap, Cell, Emphasis, Frame, Panel, PanelError, Picture, Rest, Separator};

use super::layout::{ALIASES, INDICATORS};
use super::protocol::{self, Exposure, Position, Words};
use crate::segment_font::{FONT_14, segment_pixels};
use crate::{Error, Link};

/// Choices where the source on this display is unsure.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// Exchanges the bits of the marks M and Hz.
    pub swap_m_hz: bool,
    /// Blinks between bright and dark. The counter itself blinks between bright and normal.
    pub dark_blink: bool,
}

/// The driver. Draw on it or set its text, then [`flush`](Self::flush).
///
/// It writes a frame of sixteen big-endian words whenever the picture changes. On a real display
/// the link is a [`Scanner`](super::Scanner), which repeats the last frame.
pub struct Hp53131a<L> {
    link: L,
    options: Options,
    buffer: Bitmap,
    emphasis: [Emphasis; 12],
    indicators: [bool; 17],
    sent: Option<Words>,
}

draws_into_buffer!(Hp53131a);

impl<L: Link> Hp53131a<L> {
    /// A driver with the default options. Nothing is sent before the first flush.
    pub fn new(link: L) -> Self {
        Self::with_options(link, Options::default())
    }

    /// A driver with these options.
    pub fn with_options(link: L, options: Options) -> Self {
        let buffer = Bitmap::new(super::SIZE);
        Self {
            link,
            options,
            buffer,
            emphasis: Default::default(),
            indicators: [false; 17],
            sent: None,
        }
    }

    /// Sets the twelve characters, from printable ASCII. Each of `.,:;` shares the cell before it.
    pub fn set_text(&mut self, text: &str) {
        self.set_cells(&Cell::spell(text, true));
    }

    /// Makes a position stand out. Four can at once; any further to the right are shown plain.
    pub fn set_emphasis(&mut self, position: usize, emphasis: Emphasis) {
        if let Some(own) = self.emphasis.get_mut(position) {
            *own = emphasis;
        }
    }

    /// Lights or darkens one of the [`INDICATORS`], and says whether there is one of that name.
    pub fn set_indicator(&mut self, name: &str, on: bool) -> bool {
        let name = ALIASES
            .iter()
            .find(|(alias, _)| *alias == name)
            .map_or(name, |(_, indicator)| indicator);
        INDICATORS
            .iter()
            .position(|known| *known == name)
            .map(|index| self.indicators[index] = on)
            .is_some()
    }

    /// Sends the frame, if it differs from the last.
    pub fn flush(&mut self) -> Result<(), Error> {
        let position = |x: usize| Position {
            segments: self.buffer.column(x as u32),
            exposure: match self.emphasis[x] {
                Emphasis::Plain => Exposure::Once,
                Emphasis::Highlight | Emphasis::BlinkOn => Exposure::Twice,
                Emphasis::BlinkOff if self.options.dark_blink => Exposure::Never,
                Emphasis::BlinkOff => Exposure::ExtraOnly,
            },
        };
        self.send(protocol::frame(
            std::array::from_fn(position),
            self.indicators,
            self.options.swap_m_hz,
        ))
    }

    /// Switches every grid off, until the next flush.
    pub fn blank(&mut self) -> Result<(), Error> {
        self.send([0; 16])
    }

    fn set_cells(&mut self, cells: &[Cell]) {
        for x in 0..12 {
            let cell = cells.get(x).copied().unwrap_or_default();
            let separator = cell.separator.map_or(0, |separator| match separator {
                Separator::Dot => 0b001,
                Separator::Colon => 0b011,
                Separator::Comma => 0b101,
                Separator::Semicolon => 0b111,
            });
            let segments = FONT_14.segments(cell.face) | separator << 14;
            let Ok(()) = self.draw_iter(segment_pixels(x as u32, segments));
            self.emphasis[x] = cell.emphasis;
        }
    }

    fn send(&mut self, words: Words) -> Result<(), Error> {
        if self.sent.take() != Some(words) {
            self.link
                .write(words.map(u32::to_be_bytes).as_flattened())?;
        }
        self.sent = Some(words);
        Ok(())
    }
}

impl<L: Link> Panel for Hp53131a<L> {
    fn show(&mut self, frame: &Frame) -> Result<(), PanelError> {
        if frame.fixtures.brightness == Some(0.0) {
            return Ok(self.blank()?);
        }
        if let Picture::Cells(cells) = &frame.picture {
            self.set_cells(cells);
        }
        self.indicators = [false; 17];
        for (name, &on) in &frame.fixtures.indicators {
            self.set_indicator(name, on);
        }
        Ok(self.flush()?)
    }

    /// Nothing can stay on a tube that nobody scans.
    fn rest(&mut self, _: &Rest) -> Result<(), PanelError> {
        Ok(self.blank()?)
    }

    fn input(&self) -> Option<BorrowedFd<'_>> {
        self.link.input()
    }

    fn poll(&mut self) -> Result<Vec<String>, PanelError> {
        self.link.read(Duration::ZERO)?;
        Ok(Vec::new())
    }
}
