//! Fonts: where each finds its glyphs, and what it falls back on.

mod drawn;
mod line;
mod packed;

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use serde::Deserialize;

pub(crate) use line::{Line, ascii, clean};

/// The columns of one character, without the space after it. Bit 0 is the top row.
type Glyph = Rc<[u16]>;

const MOST_CACHED_GLYPHS: usize = 4096;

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

    fn spacing(self) -> usize {
        if matches!(self, Self::Double | Self::Rounded | Self::Segment) {
            2
        } else {
            1
        }
    }

    fn glyph(self, letter: char) -> Option<Glyph> {
        thread_local!(static CACHE: RefCell<HashMap<(Font, char), Option<Glyph>>> = RefCell::default());
        CACHE.with_borrow_mut(|cache| {
            if cache.len() >= MOST_CACHED_GLYPHS {
                cache.clear();
            }
            cache
                .entry((self, letter))
                .or_insert_with(|| self.find(letter).map(Rc::from))
                .clone()
        })
    }

    fn find(self, letter: char) -> Option<Vec<u16>> {
        let doubled = || Self::Double.find(letter);
        match self {
            _ if letter == ' ' => Some(vec![0; self.space_width()]),
            Self::Tiny => drawn::tiny(letter).or_else(|| packed::tiny(letter)),
            Self::Classic => drawn::classic(letter).or_else(|| packed::small_fallback(letter)),
            Self::Bold => drawn::classic(letter)
                .map(drawn::embolden)
                .or_else(|| Self::Classic.find(letter)),
            Self::Mono => Self::Classic
                .find(letter)
                .map(|glyph| drawn::centre(glyph, 5)),
            Self::Sans => packed::sans(letter)
                .or_else(|| packed::large_fallback(letter))
                .or_else(doubled),
            Self::Terminal => packed::terminal(letter)
                .or_else(|| packed::large_fallback(letter))
                .or_else(doubled),
            Self::Double => drawn::classic(letter)
                .map(drawn::double)
                .or_else(|| packed::large_fallback(letter))
                .or_else(|| packed::small_fallback(letter).map(drawn::double)),
            Self::Rounded => drawn::rounded(letter).or_else(|| Self::Sans.find(letter)),
            Self::Segment => drawn::seven_segment(letter).or_else(|| Self::Terminal.find(letter)),
        }
    }

    fn space_width(self) -> usize {
        match self {
            Self::Tiny => 1,
            // As wide as the colon of the big digits, so that a blinking colon moves nothing.
            Self::Classic | Self::Bold | Self::Rounded | Self::Segment => 2,
            Self::Sans | Self::Double => 3,
            Self::Mono => 5,
            Self::Terminal => 7,
        }
    }

    /// The box that stands for a character which no font has.
    fn missing(self) -> Glyph {
        let (width, rows) = match self.height() {
            6 => (4, 0b1_1111_u16),
            8 => (5, 0b111_1111),
            _ => (8, 0b11_1111_1111_1100),
        };
        let top_and_bottom = rows & !(rows << 1 & rows >> 1);
        (0..width)
            .map(|x| {
                if x == 0 || x == width - 1 {
                    rows
                } else {
                    top_and_bottom
                }
            })
            .collect()
    }
}
