//! The fonts: where each finds its glyphs, and what it falls back on.

use serde::Deserialize;

use super::glyph::{centre, double, embolden};
use super::{drawn, u8g2};

/// The width of each `Mono` character, without the space after it.
const MONO_WIDTH: usize = 5;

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

    /// The height of a line in pixels, unless a [`Label`](crate::Label) asks for another.
    pub fn height(self) -> u32 {
        match self {
            Self::Tiny => 6,
            Self::Classic | Self::Bold | Self::Mono => 8,
            _ => 16,
        }
    }

    /// The dark columns between two characters.
    pub(super) fn spacing(self) -> u32 {
        match self {
            Self::Double | Self::Rounded | Self::Segment => 2,
            _ => 1,
        }
    }

    /// A glyph at the font's own height.
    pub(super) fn find(self, letter: char) -> Option<Vec<u16>> {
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
}
