//! The driver of the HP 53131A's display.

use std::os::fd::BorrowedFd;
use std::time::Duration;

use embedded_graphics::draw_target::DrawTarget;
use vfdash_core::{Bitmap, Cell, Emphasis, Frame, Panel, PanelError, Picture, Rest, Separator};

use super::layout::{ALIASES, GLYPH_SEGMENTS, INDICATORS, POSITIONS, SIZE};
use super::protocol::{
    CharacterToScan, DARK_FRAME, GlyphLitTimeSlots, ScanFrameWords, encode_frame,
};
use crate::error::Error;
use crate::segment_font::{FONT_14, segment_pixels};
use crate::transport::link::Link;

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
///
/// ```
/// use vfdash_core::Emphasis;
/// use vfdash_drivers::hp53131a::{Hp53131a, Hp53131aEmulator};
/// use vfdash_drivers::transport::Virtual;
///
/// let panel = Virtual::new(Box::new(Hp53131aEmulator::default()));
/// let mut display = Hp53131a::new(panel.clone());
/// display.set_text("10.000,125");
/// display.set_emphasis(7, Emphasis::Highlight);
/// display.set_indicator("hz", true);
/// display.flush()?;
///
/// let glass = panel.glass();
/// assert_eq!(glass.text[0].trim_end(), "10.000,125");
/// assert_eq!(glass.highlights, [7]);
/// assert!(glass.is_lit("hz"));
/// # Ok::<(), vfdash_drivers::Error>(())
/// ```
pub struct Hp53131a<L> {
    link: L,
    options: Options,
    buffer: Bitmap,
    emphasis: [Emphasis; POSITIONS],
    indicators: [bool; INDICATORS.len()],
    /// The frame that the display is known to show.
    sent: Option<ScanFrameWords>,
}

draws_into_buffer!(Hp53131a);

impl<L: Link> Hp53131a<L> {
    /// A driver with the default options. Nothing is sent before the first flush.
    pub fn new(link: L) -> Self {
        Self::with_options(link, Options::default())
    }

    /// A driver with these options.
    pub fn with_options(link: L, options: Options) -> Self {
        Self {
            link,
            options,
            buffer: Bitmap::new(SIZE),
            emphasis: Default::default(),
            indicators: [false; INDICATORS.len()],
            sent: None,
        }
    }

    /// Sets the twelve characters, from printable ASCII. Each of `.,:;` shares the cell before it.
    pub fn set_text(&mut self, text: &str) {
        self.set_cells(&Cell::spell(text, true));
    }

    /// Makes a position stand out. Four can at once; any further to the right are shown plain.
    pub fn set_emphasis(&mut self, position: usize, emphasis: Emphasis) {
        if let Some(current) = self.emphasis.get_mut(position) {
            *current = emphasis;
        }
    }

    /// Lights or darkens one of the [`INDICATORS`], and says whether there is one of that name.
    pub fn set_indicator(&mut self, name: &str, on: bool) -> bool {
        let name = resolve_alias(name);
        let Some(index) = INDICATORS.iter().position(|known| *known == name) else {
            return false;
        };
        self.indicators[index] = on;
        true
    }

    /// Sends the frame, if it differs from the last.
    pub fn flush(&mut self) -> Result<(), Error> {
        let characters = std::array::from_fn(|position| self.character_at(position));
        let words = encode_frame(characters, self.indicators, self.options.swap_m_hz);
        self.send(words)
    }

    /// Switches every grid off, until the next flush.
    pub fn blank(&mut self) -> Result<(), Error> {
        self.send(DARK_FRAME)
    }

    fn character_at(&self, position: usize) -> CharacterToScan {
        let slots = match self.emphasis[position] {
            Emphasis::Plain => GlyphLitTimeSlots::Own,
            Emphasis::Highlight | Emphasis::BlinkOn => GlyphLitTimeSlots::OwnAndExtra,
            Emphasis::BlinkOff if self.options.dark_blink => GlyphLitTimeSlots::Neither,
            Emphasis::BlinkOff => GlyphLitTimeSlots::ExtraOnly,
        };
        CharacterToScan {
            segments: self.buffer.column(position as u32),
            slots,
        }
    }

    fn set_cells(&mut self, cells: &[Cell]) {
        for position in 0..POSITIONS {
            let cell = cells.get(position).copied().unwrap_or_default();
            let mut segments = FONT_14.segments(cell.face);
            if let Some(separator) = cell.separator {
                segments |= separator_segments(separator) << GLYPH_SEGMENTS;
            }
            let Ok(()) = self.draw_iter(segment_pixels(position as u32, segments));
            self.emphasis[position] = cell.emphasis;
        }
    }

    fn send(&mut self, words: ScanFrameWords) -> Result<(), Error> {
        if self.sent == Some(words) {
            return Ok(());
        }
        // If the write fails, what the display shows is not known.
        self.sent = None;
        let bytes = words.map(u32::to_be_bytes);
        self.link.write(bytes.as_flattened())?;
        self.sent = Some(words);
        Ok(())
    }
}

fn resolve_alias(name: &str) -> &str {
    match ALIASES.iter().find(|(alias, _)| *alias == name) {
        Some((_, indicator)) => indicator,
        None => name,
    }
}

/// The last three of the [segments](super::layout::SEGMENTS), with the dot in the lowest bit.
fn separator_segments(separator: Separator) -> u32 {
    const DOT: u32 = 0b001;
    const UPPER_DOT: u32 = 0b010;
    const TAIL: u32 = 0b100;
    match separator {
        Separator::Dot => DOT,
        Separator::Colon => DOT | UPPER_DOT,
        Separator::Comma => DOT | TAIL,
        Separator::Semicolon => DOT | UPPER_DOT | TAIL,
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
        self.indicators = [false; INDICATORS.len()];
        for (name, &on) in &frame.fixtures.indicators {
            self.set_indicator(name, on);
        }
        Ok(self.flush()?)
    }

    /// The tube shows nothing unless the host scans it, so it can only rest dark.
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
