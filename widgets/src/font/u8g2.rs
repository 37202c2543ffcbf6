//! Glyphs from the fonts of U8g2. Their licences are in this crate's `FONT-LICENCES`.

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use u8g2_fonts::types::{FontColor, VerticalPosition};
use u8g2_fonts::{FontRenderer, fonts};
use vfdash_core::Bitmap;

use super::glyph::{centre, embolden, trim};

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
const LARGE_LINE: FontLineMetrics = FontLineMetrics {
    ascent: 13,
    height: 16,
    max_shift: 2,
};

/// The width of each `Terminal` character and each `Sans` digit, without the space after it.
const FIXED_WIDTH: usize = 7;

pub(super) fn tiny(letter: char) -> Option<Vec<u16>> {
    // Accents on capitals would lie above the line; those letters are transliterated instead.
    render::<fonts::u8g2_font_tiny5_t_all>(letter, TINY_LINE)
}

pub(super) fn small_fallback(letter: char) -> Option<Vec<u16>> {
    render::<fonts::u8g2_font_boutique_bitmap_7x7_t_all>(letter, SMALL_LINE)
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
    // The glyph is drawn with margins, so that what sticks out of the line can be measured.
    const BITMAP_SIDE: u32 = u32::BITS;
    const TOP_MARGIN: u32 = 8;
    const LEFT_MARGIN: i32 = 4;

    // U8g2 looks characters up by 16 bits.
    if u16::try_from(letter).is_err() {
        return None;
    }
    let mut bitmap = Bitmap::new(Size::new_equal(BITMAP_SIDE));
    let origin = Point::new(LEFT_MARGIN, (TOP_MARGIN + line.ascent) as i32);
    let lit = FontColor::Transparent(BinaryColor::On);
    FontRenderer::new::<F>()
        .render(letter, origin, VerticalPosition::Baseline, lit, &mut bitmap)
        .ok()?;

    let lit_rows = (0..BITMAP_SIDE).fold(0, |rows, x| rows | bitmap.column(x));
    if lit_rows == 0 {
        return None;
    }
    let top = lit_rows.trailing_zeros();
    let bottom = BITMAP_SIDE - lit_rows.leading_zeros();
    // The line starts below the margin, unless it must move to include the bottom or the top.
    let first_row = TOP_MARGIN.max(bottom.saturating_sub(line.height)).min(top);
    if bottom > first_row + line.height || first_row.abs_diff(TOP_MARGIN) > line.max_shift {
        return None;
    }
    let columns = (0..BITMAP_SIDE).map(|x| (bitmap.column(x) >> first_row) as u16);
    Some(trim(columns.collect()))
}
