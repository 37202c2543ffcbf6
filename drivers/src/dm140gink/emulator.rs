//! A strict DM-140GINK in software. It decodes the reports by itself, and shares only the names
//! of the symbols with the driver.

use std::time::Duration;

use embedded_graphics::mono_font::MonoFont;
use embedded_graphics::mono_font::ascii::{FONT_5X8, FONT_8X13};
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use vfdash_core::Bitmap;

use super::protocol::{PixelOrder, SYMBOLS};
use super::size::SIZE;
use crate::emulator::{Emulator, Glass, Violation, draw_firmware_text, require};

const REPORT_BYTES: usize = 8;
const PAGE_BYTES: usize = 224;
const SCROLL_DELAY_UNIT: Duration = Duration::from_millis(50);
/// In the byte that says which regions scroll, the bit without which none does.
const SCROLLING_ON: u8 = 0x80;
/// The bits of that byte that have no meaning.
const UNUSED_SCROLL_BITS: u8 = 0x70;

// The layouts of text mode.
const SINGLE: u8 = 1;
const TWO_LINES: u8 = 2;
const QUADRANTS: u8 = 3;

/// The byte and mask of each of the [`SYMBOLS`].
#[rustfmt::skip]
const SYMBOL_BITS: [(usize, u8); 23] = [
    (1, 0x01), (1, 0x02), (1, 0x04), (1, 0x08), (1, 0x10), (1, 0x20), (1, 0x40), (1, 0x80),
    (2, 0x01), (2, 0x02), (2, 0x04), (2, 0x08), (2, 0x80), (3, 0x08), (3, 0x80), (4, 0x08),
    (4, 0x80), (5, 0x08), (5, 0x80), (6, 0x08), (6, 0x80), (7, 0x08), (7, 0x80),
];
/// Eighteen characters to a line, as on the real panel.
const LINE_FONT: MonoFont<'_> = MonoFont {
    character_spacing: 1,
    ..FONT_5X8
};

#[derive(Clone, Copy, Default, PartialEq)]
enum EmulatedDisplayMode {
    #[default]
    None,
    Text(EmulatedTextMode),
    /// The index of the visible page.
    Graphic(usize),
}

/// The parameters with which text mode was entered.
#[derive(Clone, Copy, PartialEq)]
struct EmulatedTextMode {
    layout: u8,
    scroll_delay: Duration,
    /// One bit for each region that scrolls, and [`SCROLLING_ON`].
    scroll_bits: u8,
    /// The uptime at which it was entered.
    since: Duration,
}

/// What was written to one region of text mode.
#[derive(Default)]
struct TextRegionContent {
    /// In pixels from the left of the region.
    offset: u8,
    text: String,
}

/// A DM-140GINK in software.
#[derive(Default)]
pub struct Dm140ginkEmulator {
    order: PixelOrder,
    accepts_visible_uploads: bool,
    mode: EmulatedDisplayMode,
    /// `None` while a page's content is undefined.
    pages: [Option<Vec<u8>>; 4],
    regions: [TextRegionContent; 4],
    symbols: [u8; 8],
    /// The header and payload so far of a command that is not yet whole.
    pending: Vec<u8>,
    uptime: Duration,
}

impl Dm140ginkEmulator {
    /// A panel with this pixel order, which either takes or refuses uploads to its visible page.
    pub fn new(order: PixelOrder, accepts_visible_uploads: bool) -> Self {
        Self {
            order,
            accepts_visible_uploads,
            ..Self::default()
        }
    }

    fn check_header(&self, header: &[u8]) -> Result<(), Violation> {
        // How many reports the command takes, and how many bytes of parameters it has.
        let (count, parameters) = match header[1..] {
            [0x01, 0x03, ..] => (1, 1),
            [0x02, ..] => (2, 0),
            [0x03, 1..=4, length @ 0..=128, 0..=0x6F, ..] => (1 + length.div_ceil(8), 3),
            [0x04, 1 | 2, 1..=4, ..] | [0x05, 0x03, 1..=4, ..] => (1, 2),
            [0x05, 0x00, ..] => (1, 1),
            [0x05, 0x02, 1..=3, _, 0, scroll, _] if scroll & UNUSED_SCROLL_BITS == 0 => (1, 5),
            [0x06, page @ 1..=4, ..] => {
                let is_hidden = self.mode != EmulatedDisplayMode::Graphic(index(page));
                require!(
                    is_hidden || self.accepts_visible_uploads,
                    "an upload to page {page}, which is visible"
                );
                (1 + (PAGE_BYTES / REPORT_BYTES) as u8, 1)
            }
            _ => {
                return Err(Violation(format!(
                    "an unknown command or a parameter out of range in {header:02X?}"
                )));
            }
        };
        require!(
            header[0] == count,
            "command {:02X} takes {count} reports, not {}",
            header[1],
            header[0]
        );
        // The count and the command's code come before the parameters.
        let unused = &header[2 + parameters..];
        require!(
            unused.iter().all(|&byte| byte == 0),
            "an unused byte is not zero in {header:02X?}"
        );
        Ok(())
    }

    /// Runs a whole command, whose header has been checked.
    fn execute(&mut self, header: &[u8], payload: &[u8]) -> Result<(), Violation> {
        match header[1..] {
            [0x02, ..] => self.set_symbols(payload)?,
            [0x03, region, length, offset, ..] => {
                self.write_text(region, offset, &payload[..length.into()]);
            }
            [0x04, 1, region, ..] => self.regions[index(region)] = TextRegionContent::default(),
            [0x04, 2, page, ..] => self.pages[index(page)] = Some(vec![0; PAGE_BYTES]),
            [0x05, 0, ..] => self.mode = EmulatedDisplayMode::None,
            [0x05, 2, layout, delay, _, scroll, _] => self.show_text(layout, delay, scroll),
            [0x05, 3, page, ..] => self.show_page(page)?,
            [0x06, page, ..] => self.pages[index(page)] = Some(payload.to_vec()),
            _ => {}
        }
        Ok(())
    }

    fn set_symbols(&mut self, payload: &[u8]) -> Result<(), Violation> {
        let mut unknown = payload.to_vec();
        for (byte, mask) in SYMBOL_BITS {
            unknown[byte] &= !mask;
        }
        require!(
            unknown == [0; REPORT_BYTES],
            "symbol bits that light nothing: {unknown:02X?}"
        );
        self.symbols.copy_from_slice(payload);
        Ok(())
    }

    fn write_text(&mut self, region: u8, offset: u8, bytes: &[u8]) {
        let before_zero = bytes.split(|&byte| byte == 0).next().unwrap_or_default();
        let text = String::from_utf8_lossy(before_zero).into();
        self.regions[index(region)] = TextRegionContent { offset, text };
        // The panel renders text into its pages, and which of them is not known.
        self.pages = Default::default();
    }

    fn show_text(&mut self, layout: u8, delay: u8, scroll_bits: u8) {
        self.mode = EmulatedDisplayMode::Text(EmulatedTextMode {
            layout,
            scroll_delay: SCROLL_DELAY_UNIT * u32::from(delay.max(1)),
            scroll_bits,
            since: self.uptime,
        });
    }

    fn show_page(&mut self, page: u8) -> Result<(), Violation> {
        require!(
            self.pages[index(page)].is_some(),
            "page {page} is shown while its content is undefined"
        );
        self.mode = EmulatedDisplayMode::Graphic(index(page));
        Ok(())
    }

    fn picture(&self) -> Bitmap {
        match self.mode {
            EmulatedDisplayMode::None => Bitmap::new(SIZE),
            EmulatedDisplayMode::Graphic(page) => self.page_picture(page),
            EmulatedDisplayMode::Text(mode) => self.text_picture(mode),
        }
    }

    fn page_picture(&self, page: usize) -> Bitmap {
        let Some(bytes) = &self.pages[page] else {
            return Bitmap::new(SIZE);
        };
        Bitmap::from_fn(SIZE, |x, y| {
            let offset = match self.order {
                PixelOrder::Bands => SIZE.width * (y / 8) + x,
                PixelOrder::Columns => 2 * x + y / 8,
            };
            bytes[offset as usize] & (0x80 >> (y % 8)) != 0
        })
    }

    fn text_picture(&self, mode: EmulatedTextMode) -> Bitmap {
        let elapsed = self.uptime.saturating_sub(mode.since);
        let steps = (elapsed.as_millis() / mode.scroll_delay.as_millis()) as usize;
        let is_scrolling_on = mode.scroll_bits & SCROLLING_ON != 0;
        let (font, top) = match mode.layout {
            SINGLE => (&FONT_8X13, 2),
            _ => (&LINE_FONT, 0),
        };

        let mut picture = Bitmap::new(SIZE);
        for (region, content) in self.regions.iter().enumerate() {
            let Some(area) = region_area(mode.layout, region) else {
                continue;
            };
            // A text moves by a character at each step, until it is gone, and then starts again.
            let moves = is_scrolling_on && mode.scroll_bits & (1 << region) != 0;
            let cycle = content.text.len() + 1;
            let skipped = if moves { steps % cycle } else { 0 };
            let text: String = content.text.chars().skip(skipped).collect();
            let top_left = area.top_left + Point::new(content.offset.into(), top);
            draw_firmware_text(&mut picture.clipped(&area), &text, top_left, font);
        }
        picture
    }
}

/// The index of a page or a region. The protocol numbers them from 1.
fn index(number: u8) -> usize {
    usize::from(number - 1)
}

/// Where the region of this index lies, if the layout has it.
fn region_area(layout: u8, region: usize) -> Option<Rectangle> {
    const QUADRANT: Size = Size::new(SIZE.width / 2, SIZE.height / 2);
    let column = region as i32 % 2;
    let row = region as i32 / 2;
    let size = match layout {
        SINGLE if region == 0 => SIZE,
        TWO_LINES if column == 0 => Size::new(SIZE.width, QUADRANT.height),
        QUADRANTS => QUADRANT,
        _ => return None,
    };
    let left = column * QUADRANT.width as i32;
    let top = row * QUADRANT.height as i32;
    Some(Rectangle::new(Point::new(left, top), size))
}

impl Emulator for Dm140ginkEmulator {
    fn feed(&mut self, report: &[u8]) -> Result<(), Violation> {
        require!(
            report.len() == REPORT_BYTES,
            "a report has 8 bytes, not {}",
            report.len()
        );
        if self.pending.is_empty() {
            self.check_header(report)?;
        }
        self.pending.extend(report);
        let report_count = usize::from(self.pending[0]);
        if self.pending.len() < REPORT_BYTES * report_count {
            return Ok(());
        }
        let command = std::mem::take(&mut self.pending);
        let (header, payload) = command.split_at(REPORT_BYTES);
        self.execute(header, payload)
    }

    fn finish(&self) -> Result<(), Violation> {
        require!(
            self.pending.is_empty(),
            "the stream ends inside the payload of command {:02X}",
            self.pending[1]
        );
        Ok(())
    }

    fn glass(&self) -> Glass {
        let lit = SYMBOLS
            .into_iter()
            .zip(SYMBOL_BITS)
            .filter(|&(_, (byte, mask))| self.symbols[byte] & mask != 0);
        Glass::new(self.picture(), lit.map(|(name, _)| name))
    }

    fn power_cycle(&mut self) {
        *self = Self::new(self.order, self.accepts_visible_uploads);
    }

    fn set_uptime(&mut self, uptime: Duration) {
        self.uptime = uptime;
    }
}
