//! From text to a strip of pixels, or to the ASCII that segments can show.

use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use embedded_graphics::prelude::*;
use unicode_bidi::ParagraphBidiInfo;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;
use unicode_segmentation::UnicodeSegmentation;
use vfdash_core::Canvas;

use super::{Font, Glyph};

/// Longer text is cut, and ends in an ellipsis.
const MOST_CHARACTERS: usize = 4096;
const MOST_CACHED_LINES: usize = 256;
const MOST_CACHED_COLUMNS: usize = 1 << 16;

/// Normalises text to one line: each run of line breaks and other controls becomes a space.
pub(crate) fn clean(text: &str) -> Cow<'_, str> {
    if text.len() <= MOST_CHARACTERS && text.bytes().all(|byte| (b' '..=b'~').contains(&byte)) {
        return text.into();
    }
    let end = text
        .char_indices()
        .nth(MOST_CHARACTERS)
        .map_or(text.len(), |(offset, _)| offset);
    let is_break = |letter: char| letter.is_control() || matches!(letter, '\u{2028}' | '\u{2029}');
    let lines: Vec<_> = text[..end]
        .split(is_break)
        .filter(|line| !line.is_empty())
        .collect();
    let spaces = |letter: char| if letter.is_whitespace() { ' ' } else { letter };
    lines
        .join(" ")
        .nfc()
        .map(spaces)
        .chain((end < text.len()).then_some('…'))
        .collect::<String>()
        .into()
}

fn is_invisible(letter: char) -> bool {
    is_combining_mark(letter)
        || matches!(letter, '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2060}'..='\u{2069}' | '\u{FEFF}')
}

/// The nearest ASCII. An emoji has a name there, which is too long to stand for it.
fn transliterate(letter: char) -> Option<&'static str> {
    // deunicode leaves out alef, the commonest letter of Arabic.
    let ascii = if matches!(letter, '\u{627}' | '\u{625}') {
        "a"
    } else {
        deunicode::deunicode_char(letter)?
    };
    let is_usable =
        ascii.bytes().any(|byte| byte.is_ascii_graphic()) && !ascii.contains(['\n', '\0']);
    (is_usable && (letter.is_alphanumeric() || ascii.len() <= 4)).then_some(ascii)
}

fn base(grapheme: &str) -> Option<char> {
    grapheme.chars().find(|&letter| !is_invisible(letter))
}

/// A whole grapheme in ASCII: in the Indic scripts, one holds several consonants and a vowel sign.
fn spell(grapheme: &str) -> Option<String> {
    let mut letters = grapheme.chars().skip_while(|&letter| is_invisible(letter));
    let first = transliterate(letters.next()?)?;
    Some(
        std::iter::once(first)
            .chain(
                letters
                    .filter(|it| it.is_alphabetic())
                    .filter_map(transliterate),
            )
            .collect(),
    )
}

/// Clean text for a segment panel. Nothing is dropped: what has no spelling becomes `?`.
pub(crate) fn ascii(text: &str) -> String {
    let mut spelt = String::with_capacity(text.len());
    for (grapheme, letter) in text
        .graphemes(true)
        .filter_map(|grapheme| Some((grapheme, base(grapheme)?)))
    {
        match letter {
            ' '..='~' | '°' => spelt.push(letter),
            _ => match spell(grapheme) {
                Some(ascii) if spelt.ends_with(' ') => spelt.push_str(ascii.trim_start()),
                Some(ascii) => spelt.push_str(&ascii),
                None => spelt.push('?'),
            },
        }
    }
    spelt
}

/// Text set in one font, in visual order.
#[derive(Debug, Default)]
pub(crate) struct Line {
    columns: Vec<u16>,
    /// The column after the ink of each grapheme.
    ends: Vec<u32>,
    /// Whether reading starts at the right.
    pub is_right_to_left: bool,
}

impl Line {
    /// Sets clean text. Scripts run again and again with the same words, so lines are kept.
    pub fn new(text: &Rc<str>, font: Font) -> Rc<Self> {
        #[derive(Default)]
        struct Cache {
            lines: HashMap<(Font, Rc<str>), Rc<Line>>,
            columns: usize,
        }
        thread_local!(static CACHE: RefCell<Cache> = RefCell::default());
        CACHE.with_borrow_mut(|cache| {
            if cache.columns > MOST_CACHED_COLUMNS || cache.lines.len() > MOST_CACHED_LINES {
                *cache = Cache::default();
            }
            let set = || {
                let line = Self::set(text, font);
                cache.columns += line.columns.len();
                Rc::new(line)
            };
            cache
                .lines
                .entry((font, text.clone()))
                .or_insert_with(set)
                .clone()
        })
    }

    fn set(text: &str, font: Font) -> Self {
        let (mut line, text) = (Self::default(), with_drawable_letters(text, font));
        let bidi = (!text.is_ascii())
            .then(|| ParagraphBidiInfo::new(&text, None))
            .filter(ParagraphBidiInfo::has_rtl);
        let Some(bidi) = bidi else {
            text.graphemes(true)
                .for_each(|grapheme| line.push(grapheme, font));
            return line;
        };
        line.is_right_to_left = bidi.paragraph_level.is_rtl();
        let (levels, runs) = bidi.visual_runs(0..text.len());
        for run in runs {
            let graphemes = text[run.clone()].graphemes(true);
            if levels[run.start].is_rtl() {
                graphemes
                    .rev()
                    .for_each(|grapheme| line.push(mirrored(grapheme), font));
            } else {
                graphemes.for_each(|grapheme| line.push(grapheme, font));
            }
        }
        line
    }

    fn push(&mut self, grapheme: &str, font: Font) {
        let Some(letter) = base(grapheme) else { return };
        if !self.columns.is_empty() {
            self.columns.resize(self.columns.len() + font.spacing(), 0);
        }
        self.columns
            .extend(glyph(letter, font).unwrap_or_else(|| font.missing()).iter());
        self.ends.push(self.width());
    }

    pub fn width(&self) -> u32 {
        self.columns.len() as u32
    }

    /// The columns of the most whole graphemes that fit into `width`, from where reading starts.
    pub fn fitting(&self, width: u32) -> std::ops::Range<u32> {
        if self.width() <= width {
            0..self.width()
        } else if self.is_right_to_left {
            let cut = self.ends[self
                .ends
                .partition_point(|&end| end + 1 + width < self.width())];
            (cut + 1).min(self.width())..self.width()
        } else {
            0..self
                .ends
                .partition_point(|&end| end <= width)
                .checked_sub(1)
                .map_or(0, |last| self.ends[last])
        }
    }

    /// Draws some of its columns. Only those that can show cost anything.
    pub fn draw(&self, canvas: &mut Canvas<'_>, columns: std::ops::Range<u32>, top_left: Point) {
        let part = self
            .columns
            .get(columns.start as usize..columns.end as usize)
            .unwrap_or_default();
        let hidden = top_left.x.min(0).unsigned_abs() as usize;
        let visible = part
            .get(hidden..)
            .unwrap_or_default()
            .iter()
            .map(|&column| column.into());
        canvas.light_columns(Point::new(top_left.x.max(0), top_left.y), visible);
    }
}

/// The font's own glyph, else that of the letter without its accents.
fn glyph(letter: char, font: Font) -> Option<Glyph> {
    let bare = || {
        letter
            .nfd()
            .next()
            .filter(|&base| base != letter && !('가'..='힣').contains(&letter))
    };
    font.glyph(letter).or_else(|| font.glyph(bare()?))
}

/// Spells out what the font lacks. That comes before the choice of direction, since a spelling reads from the left.
fn with_drawable_letters(text: &str, font: Font) -> Cow<'_, str> {
    if text.is_ascii() {
        return text.into();
    }
    let mut drawable = String::with_capacity(text.len());
    for grapheme in text.graphemes(true) {
        let is_lacking = base(grapheme).is_some_and(|letter| glyph(letter, font).is_none());
        let spelling = if is_lacking { spell(grapheme) } else { None };
        drawable.push_str(spelling.as_deref().unwrap_or(grapheme));
    }
    drawable.into()
}

fn mirrored(grapheme: &str) -> &str {
    const PAIRS: [&str; 10] = ["(", ")", "[", "]", "{", "}", "<", ">", "«", "»"];
    PAIRS
        .iter()
        .position(|bracket| *bracket == grapheme)
        .map_or(grapheme, |index| PAIRS[index ^ 1])
}
