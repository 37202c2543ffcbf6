//! A font at one height. Each font has a height of its own, and grows in a way that suits it.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use super::glyph::{TallColumn, centre, enlarge, move_down, outline, widen};
use super::resample::resample;
use super::sized_glyph::SizedGlyph;
use super::typeface::Font;
use super::u8g2::{self, BitmapFace};
use super::{large_digits, unicode};

/// The height of the fonts for one line, and of the panels that they were made for.
pub(crate) const BASE_HEIGHT: u32 = 16;
/// The rows above the baseline, in a font of that height.
const BASE_ASCENT: u32 = 13;
/// The same for `Classic`.
const SMALL_ASCENT: u32 = 7;
const MAX_HEIGHT: u32 = TallColumn::BITS;
const MAX_CACHED_GLYPHS: usize = 4096;

/// It also keeps that a font lacks a character.
type GlyphCache = HashMap<(SizedFont, char), Option<Rc<SizedGlyph>>>;

thread_local! {
    static GLYPH_CACHE: RefCell<GlyphCache> = RefCell::default();
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct SizedFont {
    font: Font,
    height: u32,
}

/// At the font's own height.
impl From<Font> for SizedFont {
    fn from(font: Font) -> Self {
        let height = font.height();
        Self { font, height }
    }
}

impl SizedFont {
    /// The largest size of `font` that is no higher than `limit`, if it has one.
    pub fn at_most(font: Font, limit: u32) -> Option<Self> {
        let limit = limit.min(MAX_HEIGHT);
        let height = match font {
            Font::Sans | Font::Terminal => {
                let face = bitmap_faces(font).iter().rfind(|face| face.height <= limit);
                let largest = bitmap_faces(font).last()?;
                // A smaller step from the largest face would make its stems uneven.
                if 6 * limit >= 7 * largest.height {
                    limit
                } else if (BASE_HEIGHT..BASE_HEIGHT + 4).contains(&limit) {
                    BASE_HEIGHT
                } else {
                    face?.height
                }
            }
            Font::Rounded | Font::Segment if limit >= large_digits::MIN_HEIGHT => limit,
            Font::Double if limit >= BASE_HEIGHT => limit - limit % Font::Classic.height(),
            _ => limit - limit % font.height(),
        };
        (height > 0).then_some(Self { font, height })
    }

    /// The same, or else its smallest size.
    pub fn nearest(font: Font, limit: u32) -> Self {
        let mut rising_limits = limit..=limit.max(font.height());
        let size = rising_limits.find_map(|limit| Self::at_most(font, limit));
        size.unwrap_or(font.into())
    }

    /// Large digits leave no rows for the tails of letters, so a text with words in it is set
    /// wholly in the font that has the letters.
    pub fn for_text(self, text: &str) -> Self {
        let is_for_digits = matches!(self.font, Font::Rounded | Font::Segment);
        if !is_for_digits || self.is_own_height() || large_digits::suit(text) {
            return self;
        }
        self.letters()
    }

    /// The height of a line, in pixels.
    pub fn height(self) -> u32 {
        self.height
    }

    /// The dark columns between two characters.
    pub fn spacing(self) -> u32 {
        match self.font {
            _ if self.is_own_height() => self.font.spacing(),
            Font::Sans | Font::Terminal => (self.height / 12).max(1),
            Font::Rounded | Font::Segment => large_digits::spacing(self.height),
            _ => self.small_font().spacing() * self.whole_factor(),
        }
    }

    fn glyph(self, letter: char) -> Option<Rc<SizedGlyph>> {
        GLYPH_CACHE.with_borrow_mut(|cache| {
            if cache.len() >= MAX_CACHED_GLYPHS {
                cache.clear();
            }
            let entry = cache.entry((self, letter));
            let glyph = entry.or_insert_with(|| self.make_glyph(letter).map(Rc::new));
            glyph.clone()
        })
    }

    /// The font's own glyph, else that of the letter without its accents.
    pub(super) fn nearest_glyph(self, letter: char) -> Option<Rc<SizedGlyph>> {
        self.glyph(letter)
            .or_else(|| self.glyph(unicode::without_accents(letter)?))
    }

    /// The box that stands for a character which no font has.
    pub(super) fn missing_glyph(self) -> Rc<SizedGlyph> {
        let columns = match self.height {
            6 => outline(4, 0..5),
            8 => outline(5, 0..7),
            height => outline(height / 2, height / 8..height - height / 8),
        };
        Rc::new(columns.into())
    }

    fn make_glyph(self, letter: char) -> Option<SizedGlyph> {
        // There are thousands of these, and a long text may never show most of its own.
        let has_fine_glyph = self.font.height() == BASE_HEIGHT && u8g2::is_east_asian(letter);
        if has_fine_glyph && self.height > BASE_HEIGHT {
            let columns = widen(self.font.find(letter)?);
            return Some(SizedGlyph::enlarged(columns, BASE_HEIGHT, self.height));
        }
        self.find(letter).map(SizedGlyph::from)
    }

    fn is_own_height(self) -> bool {
        self.height == self.font.height()
    }

    fn find(self, letter: char) -> Option<Vec<TallColumn>> {
        if self.is_own_height() {
            return self.font.find(letter).map(widen);
        }
        match self.font {
            Font::Sans | Font::Terminal => self.find_in_bitmap_faces(letter),
            Font::Rounded => large_digits::rounded(letter, self.height)
                .or_else(|| self.letter_beside_digits(letter)),
            Font::Segment => large_digits::seven_segment(letter, self.height)
                .or_else(|| self.letter_beside_digits(letter)),
            _ => self.enlarged(letter),
        }
    }

    /// A font of square dots keeps them square.
    fn enlarged(self, letter: char) -> Option<Vec<TallColumn>> {
        let glyph = widen(self.small_font().find(letter)?);
        Some(enlarge(&glyph, self.whole_factor()))
    }

    fn small_font(self) -> Font {
        match self.font {
            Font::Double => Font::Classic,
            font => font,
        }
    }

    fn whole_factor(self) -> u32 {
        self.height / self.small_font().height()
    }

    fn find_in_bitmap_faces(self, letter: char) -> Option<Vec<TallColumn>> {
        let face = self.bitmap_face()?;
        let width_at_this_height = |width: u32| (width * self.height / face.height) as usize;
        if letter == ' ' {
            return Some(vec![0; width_at_this_height(face.space_width)]);
        }
        let Some(glyph) = face.glyph(letter) else {
            return self.fallback(letter);
        };
        let glyph = resample(&glyph, face.height, self.height);
        // With digits of one width, a changing number does not move.
        if self.font == Font::Terminal || letter.is_ascii_digit() {
            return Some(centre(glyph, width_at_this_height(face.fixed_width)));
        }
        Some(glyph)
    }

    /// The face of this height, or else the largest.
    fn bitmap_face(self) -> Option<&'static BitmapFace> {
        let faces = bitmap_faces(self.font);
        faces.iter().rfind(|face| face.height <= self.height)
    }

    /// The rows above the baseline.
    fn ascent(self) -> u32 {
        match self.bitmap_face() {
            Some(face) if !self.is_own_height() => face.ascent * self.height / face.height,
            _ => BASE_ASCENT,
        }
    }

    /// What the fonts of 8 and 16 pixels have, so that every size has the same letters.
    fn fallback(self, letter: char) -> Option<Vec<TallColumn>> {
        if self.height > BASE_HEIGHT {
            let glyph = widen(self.font.find(letter)?);
            return Some(resample(&glyph, BASE_HEIGHT, self.height));
        }
        if let Some(glyph) = u8g2::medium_fallback(letter) {
            return Some(glyph);
        }
        let small_font = match self.font {
            Font::Sans => Font::Bold,
            _ => Font::Mono,
        };
        let glyph = widen(small_font.find(letter)?);
        Some(move_down(glyph, self.ascent() - SMALL_ASCENT))
    }

    /// The font that has the letters which a font of digits lacks.
    fn letters(self) -> Self {
        let font = match self.font {
            Font::Segment => Font::Terminal,
            _ => Font::Sans,
        };
        Self::at_most(font, self.height).unwrap_or(font.into())
    }

    /// It stands on the digits' baseline.
    fn letter_beside_digits(self, letter: char) -> Option<Vec<TallColumn>> {
        let letters = self.letters();
        let glyph = letters.find(letter)?;
        let baseline = large_digits::baseline(self.height);
        Some(move_down(glyph, baseline.saturating_sub(letters.ascent())))
    }
}

/// From the smallest up, without that of the font's own height.
fn bitmap_faces(font: Font) -> &'static [BitmapFace] {
    match font {
        Font::Sans => &u8g2::SANS_FACES,
        Font::Terminal => &u8g2::TERMINAL_FACES,
        _ => &[],
    }
}
