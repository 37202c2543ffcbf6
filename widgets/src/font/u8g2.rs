//! Glyphs from the fonts of U8g2. Their licences are in this crate's `FONT-LICENCES`.

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use u8g2_fonts::types::{FontColor, VerticalPosition};
use u8g2_fonts::{FontRenderer, fonts};
use vfdash_core::Bitmap;

use super::glyph::{TallColumn, centre, embolden, from_bitmap, narrow, remove_row, trim};

/// Where a glyph must lie in a line of text, in rows.
#[derive(Clone, Copy)]
struct FontLineMetrics {
    /// The rows above the baseline.
    ascent: u32,
    height: u32,
    /// How far a glyph that sticks out of the line may be moved into it.
    max_shift: u32,
}

const TINY_LINE: FontLineMetrics = FontLineMetrics {
    ascent: 5,
    height: 6,
    max_shift: 0,
};
const SMALL_LINE: FontLineMetrics = FontLineMetrics {
    ascent: 6,
    height: 8,
    max_shift: 1,
};
const MEDIUM_LINE: FontLineMetrics = FontLineMetrics {
    ascent: 10,
    height: 12,
    max_shift: 1,
};
const LARGE_LINE: FontLineMetrics = FontLineMetrics {
    ascent: 13,
    height: 16,
    max_shift: 2,
};

/// The width of each `Terminal` character and each `Sans` digit, without the space after it.
const FIXED_WIDTH: usize = 7;

/// A glyph is drawn with margins, so that what sticks out of the line can be measured.
const TOP_MARGIN: u32 = 8;
const LEFT_MARGIN: u32 = 4;

/// One size of `Sans` or `Terminal`. Lengths are in pixels.
pub(super) struct BitmapFace {
    draw: fn(char, u32) -> Option<Vec<TallColumn>>,
    pub height: u32,
    /// The rows above the baseline.
    pub ascent: u32,
    /// As [`FIXED_WIDTH`].
    pub fixed_width: u32,
    pub space_width: u32,
}

pub(super) static SANS_FACES: [BitmapFace; 4] = [
    BitmapFace::new::<fonts::u8g2_font_helvB08_te>(12, 10, 5, 2),
    BitmapFace::new::<fonts::u8g2_font_helvB14_te>(20, 16, 9, 4),
    BitmapFace::new::<fonts::u8g2_font_helvB18_te>(26, 21, 12, 4),
    BitmapFace::new::<fonts::u8g2_font_helvB24_te>(34, 27, 16, 6),
];
pub(super) static TERMINAL_FACES: [BitmapFace; 4] = [
    BitmapFace::new::<fonts::u8g2_font_t0_12b_te>(12, 10, 5, 5),
    BitmapFace::new::<fonts::u8g2_font_t0_18b_te>(20, 16, 8, 8),
    BitmapFace::new::<fonts::u8g2_font_t0_22b_te>(22, 18, 10, 10),
    BitmapFace::new::<fonts::u8g2_font_t0_30b_te>(30, 24, 13, 13),
];

impl BitmapFace {
    const fn new<F: u8g2_fonts::Font>(
        height: u32,
        ascent: u32,
        fixed_width: u32,
        space_width: u32,
    ) -> Self {
        Self {
            draw: draw_with_margin::<F>,
            height,
            ascent,
            fixed_width,
            space_width,
        }
    }

    /// A capital with an accent is made shorter if need be, so that it stays on the baseline.
    pub fn glyph(&self, letter: char) -> Option<Vec<TallColumn>> {
        let mut glyph = (self.draw)(letter, self.ascent)?;
        while lit_rows(&glyph).trailing_zeros() < TOP_MARGIN {
            let lower_half = TOP_MARGIN + self.ascent / 2..TOP_MARGIN + self.ascent - 1;
            let row = lower_half.min_by_key(|&row| difference_to_next(&glyph, row))?;
            remove_row(&mut glyph, row);
        }
        let line = FontLineMetrics {
            ascent: self.ascent,
            height: self.height,
            max_shift: 2,
        };
        move_into_line(glyph, line)
    }
}

pub(super) fn tiny(letter: char) -> Option<Vec<u16>> {
    // Accents on capitals would lie above the line; those letters are transliterated instead.
    render::<fonts::u8g2_font_tiny5_t_all>(letter, TINY_LINE)
}

pub(super) fn small_fallback(letter: char) -> Option<Vec<u16>> {
    render::<fonts::u8g2_font_boutique_bitmap_7x7_t_all>(letter, SMALL_LINE)
}

pub(super) fn medium_fallback(letter: char) -> Option<Vec<TallColumn>> {
    if !is_east_asian(letter) {
        return None;
    }
    let faces = [
        draw_with_margin::<fonts::u8g2_font_b12_t_japanese3>,
        draw_with_margin::<fonts::u8g2_font_gulim11_t_korean2>,
    ];
    let glyph = faces
        .iter()
        .find_map(|draw| draw(letter, MEDIUM_LINE.ascent))?;
    move_into_line(glyph, MEDIUM_LINE)
}

/// Whether it is Chinese, Japanese or Korean. Those need all the rows that they can get.
pub(super) fn is_east_asian(letter: char) -> bool {
    letter >= '\u{2E80}'
}

pub(super) fn sans(letter: char) -> Option<Vec<u16>> {
    let glyph = render::<fonts::u8g2_font_helvB10_te>(letter, LARGE_LINE)?;
    // With digits of one width, a changing number does not move.
    if letter.is_ascii_digit() {
        Some(centre(glyph, FIXED_WIDTH))
    } else {
        Some(glyph)
    }
}

pub(super) fn terminal(letter: char) -> Option<Vec<u16>> {
    let glyph = render::<fonts::u8g2_font_t0_16b_te>(letter, LARGE_LINE)?;
    Some(centre(glyph, FIXED_WIDTH))
}

pub(super) fn large_fallback(letter: char) -> Option<Vec<u16>> {
    // Not Unifont, which U8g2 has only under the GPL.
    let alphabets = [
        render::<fonts::u8g2_font_cu12_te>,
        render::<fonts::u8g2_font_cu12_t_greek>,
        render::<fonts::u8g2_font_cu12_t_cyrillic>,
        render::<fonts::u8g2_font_cu12_t_hebrew>,
    ];
    for render_in_alphabet in alphabets {
        if let Some(glyph) = render_in_alphabet(letter, LARGE_LINE) {
            return Some(embolden(glyph));
        }
    }
    render::<fonts::u8g2_font_b16_t_japanese3>(letter, LARGE_LINE)
        .or_else(|| render::<fonts::u8g2_font_gulim16_t_korean2>(letter, LARGE_LINE))
}

/// A glyph without dark columns at its sides. `None` if the font lacks it, or it does not fit.
fn render<F: u8g2_fonts::Font>(letter: char, line: FontLineMetrics) -> Option<Vec<u16>> {
    let glyph = draw_with_margin::<F>(letter, line.ascent)?;
    move_into_line(glyph, line).map(narrow)
}

/// A glyph whose baseline is `ascent` rows below [`TOP_MARGIN`]. `None` if the font lacks it.
fn draw_with_margin<F: u8g2_fonts::Font>(letter: char, ascent: u32) -> Option<Vec<TallColumn>> {
    // U8g2 looks characters up by 16 bits.
    if u16::try_from(letter).is_err() {
        return None;
    }
    let side = 2 * (TOP_MARGIN + ascent);
    let mut bitmap = Bitmap::new(Size::new_equal(side));
    let origin = Point::new(LEFT_MARGIN as i32, (TOP_MARGIN + ascent) as i32);
    let lit = FontColor::Transparent(BinaryColor::On);
    FontRenderer::new::<F>()
        .render(letter, origin, VerticalPosition::Baseline, lit, &mut bitmap)
        .ok()?;

    let glyph = trim(from_bitmap(&bitmap));
    (!glyph.is_empty()).then_some(glyph)
}

/// Takes the top margin away. `None` if the glyph does not fit.
fn move_into_line(glyph: Vec<TallColumn>, line: FontLineMetrics) -> Option<Vec<TallColumn>> {
    let top = lit_rows(&glyph).trailing_zeros();
    let bottom = TallColumn::BITS - lit_rows(&glyph).leading_zeros();
    // The line starts below the margin, unless it must move to include the bottom or the top.
    let first_row = TOP_MARGIN.max(bottom.saturating_sub(line.height)).min(top);
    if bottom > first_row + line.height || first_row.abs_diff(TOP_MARGIN) > line.max_shift {
        return None;
    }
    Some(glyph.iter().map(|column| column >> first_row).collect())
}

fn lit_rows(glyph: &[TallColumn]) -> TallColumn {
    glyph.iter().fold(0, |rows, column| rows | column)
}

/// In how many pixels a row differs from the one below it.
fn difference_to_next(glyph: &[TallColumn], row: u32) -> usize {
    let differs = |column: &&TallColumn| (*column >> row) & 1 != (*column >> (row + 1)) & 1;
    glyph.iter().filter(differs).count()
}
