//! The fonts: where each finds its glyphs, and what it falls back on.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use serde::Deserialize;

use super::glyph::{centre, double, embolden};
use super::{drawn, u8g2};

/// The columns of one character, without the space after it. Bit 0 is the top row.
pub(super) type GlyphColumns = Rc<[u16]>;

const MAX_CACHED_GLYPHS: usize = 4096;
/// The width of each `Mono` character, without the space after it.
const MONO_WIDTH: usize = 5;

thread_local! {
    static GLYPH_CACHE: RefCell<HashMap<(Font, char), Option<GlyphColumns>>> = RefCell::default();
}

/// A typeface. Each covers Latin, Greek, Cyrillic and Hebrew, and all but `Tiny` also kana and
/// common CJK, by falling back on others of its height.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Font {
    /// 6 pixels high.
    Tiny,
    /// 8 high, proportional.
    Classic,
    /// 8 high, with heavy stems.
    Bold,
    /// 8 high, every character 6 wide.
    Mono,
    /// 16 high, proportional.
    Sans,
    /// 16 high, every character 8 wide.
    Terminal,
    /// 16 high: `Classic` at twice the size.
    Double,
    /// 16 high: round digits, and otherwise `Sans`.
    Rounded,
    /// 16 high: seven-segment digits, and otherwise `Terminal`.
    Segment,
}

impl Font {
    /// Every font, by the name that users type.
    pub const ALL: [(&str, Font); 9] = [
        ("tiny", Self::Tiny),
        ("classic", Self::Classic),
        ("bold", Self::Bold),
        ("mono", Self::Mono),
        ("sans", Self::Sans),
        ("terminal", Self::Terminal),
        ("double", Self::Double),
        ("rounded", Self::Rounded),
        ("segment", Self::Segment),
    ];

    /// The height of a line, in pixels.
    pub fn height(self) -> u32 {
        match self {
            Self::Tiny => 6,
            Self::Classic | Self::Bold | Self::Mono => 8,
            _ => 16,
        }
    }

    /// The dark columns between two characters.
    pub(super) fn spacing(self) -> usize {
        match self {
            Self::Double | Self::Rounded | Self::Segment => 2,
            _ => 1,
        }
    }

    pub(super) fn glyph(self, letter: char) -> Option<GlyphColumns> {
        GLYPH_CACHE.with_borrow_mut(|cache| {
            if cache.len() >= MAX_CACHED_GLYPHS {
                cache.clear();
            }
            let entry = cache.entry((self, letter));
            let glyph = entry.or_insert_with(|| self.find(letter).map(Rc::from));
            glyph.clone()
        })
    }

    fn find(self, letter: char) -> Option<Vec<u16>> {
        if letter == ' ' {
            return Some(vec![0; self.space_width()]);
        }
        match self {
            Self::Tiny => drawn::tiny(letter).or_else(|| u8g2::tiny(letter)),
            Self::Classic => drawn::classic(letter).or_else(|| u8g2::small_fallback(letter)),
            Self::Bold => match drawn::classic(letter) {
                Some(glyph) => Some(embolden(glyph)),
                None => Self::Classic.find(letter),
            },
            Self::Mono => Some(centre(Self::Classic.find(letter)?, MONO_WIDTH)),
            Self::Sans => u8g2::sans(letter).or_else(|| Self::find_large_fallback(letter)),
            Self::Terminal => u8g2::terminal(letter).or_else(|| Self::find_large_fallback(letter)),
            Self::Double => drawn::classic(letter)
                .map(double)
                .or_else(|| u8g2::large_fallback(letter))
                .or_else(|| u8g2::small_fallback(letter).map(double)),
            Self::Rounded => drawn::rounded(letter).or_else(|| Self::Sans.find(letter)),
            Self::Segment => drawn::seven_segment(letter).or_else(|| Self::Terminal.find(letter)),
        }
    }

    fn find_large_fallback(letter: char) -> Option<Vec<u16>> {
        u8g2::large_fallback(letter).or_else(|| Self::Double.find(letter))
    }

    fn space_width(self) -> usize {
        match self {
            Self::Tiny => 1,
            // As wide as the colon of the big digits, so that a blinking colon moves nothing.
            Self::Classic | Self::Bold | Self::Rounded | Self::Segment => 2,
            Self::Sans | Self::Double => 3,
            Self::Mono => MONO_WIDTH,
            Self::Terminal => 7,
        }
    }

    /// The box that stands for a character which no font has.
    pub(super) fn missing_glyph(self) -> GlyphColumns {
        let (width, side) = match self.height() {
            6 => (4, 0b1_1111_u16),
            8 => (5, 0b111_1111),
            _ => (8, 0b11_1111_1111_1100),
        };
        let inner_rows = (side << 1) & (side >> 1);
        let top_and_bottom = side & !inner_rows;
        let column = |x| {
            let is_side = x == 0 || x == width - 1;
            if is_side { side } else { top_and_bottom }
        };
        (0..width).map(column).collect()
    }
}
