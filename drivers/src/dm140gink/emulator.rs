use std::time::Duration;

use embedded_graphics::mono_font::MonoFont;
use embedded_graphics::mono_font::ascii::{FONT_5X8, FONT_8X13};
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use vfdash_core::Bitmap;

use super::{PixelOrder, SIZE, SYMBOLS};
use crate::emulator::{draw_firmware_text, require};
use crate::{Emulator, Glass, Violation};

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
enum Mode {
    #[default]
    None,
    Text {
        layout: u8,
        delay: Duration,
        scrolling: u8,
        since: Duration,
    },
    Graphic(usize),
}

/// A DM-140GINK in software.
#[derive(Default)]
pub struct Dm140ginkEmulator {
    order: PixelOrder,
    accepts_visible_uploads: bool,
    mode: Mode,
    /// `None` while a page's content is undefined.
    pages: [Option<Vec<u8>>; 4],
    /// The offset and text of each region.
    texts: [(u8, String); 4],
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
        let (count, used) = match header[1..] {
            [0x01, 0x03, ..] => (1, 1),
            [0x02, ..] => (2, 0),
            [0x03, 1..=4, length @ 0..=128, 0..=0x6F, ..] => (1 + length.div_ceil(8), 3),
            [0x04, 1 | 2, 1..=4, ..] | [0x05, 0x03, 1..=4, ..] => (1, 2),
            [0x05, 0x00, ..] => (1, 1),
            [0x05, 0x02, 1..=3, _, 0, scrolling, _] if scrolling & 0x70 == 0 => (1, 5),
            [0x06, page @ 1..=4, ..] => {
                let is_hidden = self.mode != Mode::Graphic(usize::from(page - 1));
                require!(
                    is_hidden || self.accepts_visible_uploads,
                    "an upload to page {page}, which is visible"
                );
                (29, 1)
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
        require!(
            header[2 + used..].iter().all(|&byte| byte == 0),
            "an unused byte is not zero in {header:02X?}"
        );
        Ok(())
    }

    fn execute(&mut self, header: &[u8], payload: &[u8]) -> Result<(), Violation> {
        let index = |number: u8| usize::from(number - 1);
        match header[1..] {
            [0x02, ..] => {
                let mut unknown = payload.to_vec();
                SYMBOL_BITS
                    .iter()
                    .for_each(|&(byte, mask)| unknown[byte] &= !mask);
                require!(
                    unknown == [0; 8],
                    "symbol bits that light nothing: {unknown:02X?}"
                );
                self.symbols.copy_from_slice(payload);
            }
            [0x03, region, length, offset, ..] => {
                let text = payload[..length.into()]
                    .split(|&byte| byte == 0)
                    .next()
                    .unwrap_or_default();
                self.texts[index(region)] = (offset, String::from_utf8_lossy(text).into());
                self.pages = Default::default();
            }
            [0x04, 1, region, ..] => self.texts[index(region)] = Default::default(),
            [0x04, 2, page, ..] => self.pages[index(page)] = Some(vec![0; 224]),
            [0x05, 0, ..] => self.mode = Mode::None,
            [0x05, 2, layout, delay, _, scrolling, _] => {
                let delay = Duration::from_millis(50) * delay.max(1).into();
                self.mode = Mode::Text {
                    layout,
                    delay,
                    scrolling,
                    since: self.uptime,
                };
            }
            [0x05, 3, page, ..] => {
                require!(
                    self.pages[index(page)].is_some(),
                    "page {page} is shown while its content is undefined"
                );
                self.mode = Mode::Graphic(index(page));
            }
            [0x06, page, ..] => self.pages[index(page)] = Some(payload.to_vec()),
            _ => {}
        }
        Ok(())
    }

    fn picture(&self) -> Bitmap {
        let mut picture = Bitmap::new(SIZE);
        match self.mode {
            Mode::None => {}
            Mode::Graphic(page) => {
                let Some(bytes) = &self.pages[page] else {
                    return picture;
                };
                picture = Bitmap::from_fn(SIZE, |x, y| {
                    let index = if self.order == PixelOrder::Bands {
                        112 * (y / 8) + x
                    } else {
                        2 * x + y / 8
                    };
                    bytes[index as usize] & 0x80 >> (y % 8) != 0
                });
            }
            Mode::Text {
                layout,
                delay,
                scrolling,
                since,
            } => {
                let steps =
                    (self.uptime.saturating_sub(since).as_millis() / delay.as_millis()) as usize;
                for (region, (offset, text)) in self.texts.iter().enumerate() {
                    let Some(area) = region_area(layout, region) else {
                        continue;
                    };
                    let moves = scrolling & 0x80 != 0 && scrolling >> region & 1 == 1;
                    let skipped = if moves { steps % (text.len() + 1) } else { 0 };
                    let (font, top) = if layout == 1 {
                        (&FONT_8X13, 2)
                    } else {
                        (&LINE_FONT, 0)
                    };
                    let text: String = text.chars().skip(skipped).collect();
                    let top_left = area.top_left + Point::new((*offset).into(), top);
                    draw_firmware_text(&mut picture.clipped(&area), &text, top_left, font);
                }
            }
        }
        picture
    }
}

fn region_area(layout: u8, region: usize) -> Option<Rectangle> {
    let (column, row) = (region as i32 % 2, region as i32 / 2);
    let size = match layout {
        1 if region == 0 => SIZE,
        2 if column == 0 => Size::new(112, 8),
        3 => Size::new(56, 8),
        _ => return None,
    };
    Some(Rectangle::new(Point::new(56 * column, 8 * row), size))
}

impl Emulator for Dm140ginkEmulator {
    fn feed(&mut self, report: &[u8]) -> Result<(), Violation> {
        require!(
            report.len() == 8,
            "a report has 8 bytes, not {}",
            report.len()
        );
        if self.pending.is_empty() {
            self.check_header(report)?;
        }
        self.pending.extend(report);
        if self.pending.len() < 8 * usize::from(self.pending[0]) {
            return Ok(());
        }
        let command = std::mem::take(&mut self.pending);
        self.execute(&command[..8], &command[8..])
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
