//! Glyphs from the fonts of U8g2. Their licences are in this crate's `FONT-LICENCES`.

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use u8g2_fonts::types::{FontColor, VerticalPosition};
use u8g2_fonts::{FontRenderer, fonts};
use vfdash_core::Bitmap;

type Unpack = fn(char, u32, u32, u32) -> Option<Vec<u16>>;

pub(super) fn tiny(letter: char) -> Option<Vec<u16>> {
    // Accents on capitals would lie above the line; those letters are transliterated instead.
    unpack::<fonts::u8g2_font_tiny5_t_all>(letter, 5, 6, 0).map(trim)
}

pub(super) fn small_fallback(letter: char) -> Option<Vec<u16>> {
    unpack::<fonts::u8g2_font_boutique_bitmap_7x7_t_all>(letter, 6, 8, 1).map(trim)
}

pub(super) fn sans(letter: char) -> Option<Vec<u16>> {
    let glyph = unpack::<fonts::u8g2_font_helvB10_te>(letter, 13, 16, 2).map(trim)?;
    // Digits of one width keep a running number still.
    Some(if letter.is_ascii_digit() {
        super::drawn::centre(glyph, 7)
    } else {
        glyph
    })
}

pub(super) fn terminal(letter: char) -> Option<Vec<u16>> {
    unpack::<fonts::u8g2_font_t0_16b_te>(letter, 13, 16, 2)
        .map(|glyph| super::drawn::centre(trim(glyph), 7))
}

pub(super) fn large_fallback(letter: char) -> Option<Vec<u16>> {
    // Not Unifont, which U8g2 has only under the GPL.
    let alphabets = [
        unpack::<fonts::u8g2_font_cu12_te>,
        unpack::<fonts::u8g2_font_cu12_t_greek>,
        unpack::<fonts::u8g2_font_cu12_t_cyrillic>,
        unpack::<fonts::u8g2_font_cu12_t_hebrew>,
    ];
    let eastern = [
        unpack::<fonts::u8g2_font_b16_t_japanese3>,
        unpack::<fonts::u8g2_font_gulim16_t_korean2>,
    ];
    let find = |fonts: &[Unpack]| {
        fonts
            .iter()
            .find_map(|unpack| unpack(letter, 13, 16, 2))
            .map(trim)
    };
    find(&alphabets)
        .map(super::drawn::embolden)
        .or_else(|| find(&eastern))
}

/// Draws a glyph with its baseline under row `ascent`. One that sticks out of the line is moved
/// into it, by up to `leeway` rows.
fn unpack<F: u8g2_fonts::Font>(
    letter: char,
    ascent: u32,
    height: u32,
    leeway: u32,
) -> Option<Vec<u16>> {
    const MARGIN: u32 = 8;
    // U8g2 looks characters up by 16 bits.
    u16::try_from(letter).ok()?;
    let mut sheet = Bitmap::new(Size::new(32, 32));
    let (origin, ink) = (
        Point::new(4, (MARGIN + ascent) as i32),
        FontColor::Transparent(BinaryColor::On),
    );
    FontRenderer::new::<F>()
        .render(letter, origin, VerticalPosition::Baseline, ink, &mut sheet)
        .ok()?;
    let rows = (0..32).fold(0, |rows, x| rows | sheet.column(x));
    let (top, bottom) = (rows.trailing_zeros(), 32 - rows.leading_zeros());
    let first_row = MARGIN.max(bottom.saturating_sub(height)).min(top);
    let fits = rows != 0 && bottom <= first_row + height && first_row.abs_diff(MARGIN) <= leeway;
    fits.then(|| {
        (0..32)
            .map(|x| (sheet.column(x) >> first_row) as u16)
            .collect()
    })
}

fn trim(mut glyph: Vec<u16>) -> Vec<u16> {
    glyph.truncate(
        glyph
            .iter()
            .rposition(|&column| column != 0)
            .map_or(0, |last| last + 1),
    );
    glyph.split_off(glyph.iter().position(|&column| column != 0).unwrap_or(0))
}
