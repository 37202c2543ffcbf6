//! From text to a strip of pixels.

use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::ops::Range;
use std::rc::Rc;

use embedded_graphics::prelude::*;
use unicode_bidi::ParagraphBidiInfo;
use unicode_normalization::UnicodeNormalization;
use unicode_segmentation::UnicodeSegmentation;
use vfdash_core::Canvas;

use super::typeface::{Font, GlyphColumns};
use super::unicode::{base_letter, spell_grapheme};

const MAX_CACHED_LINES: usize = 256;
const MAX_CACHED_COLUMNS: usize = 1 << 16;

thread_local! {
    static LINE_CACHE: RefCell<RenderedTextCache> = RefCell::default();
}

/// Scripts run again and again with the same words, so their pixels are kept.
#[derive(Default)]
struct RenderedTextCache {
    lines: HashMap<(Font, Rc<str>), Rc<RenderedTextLine>>,
    total_columns: usize,
}

impl RenderedTextCache {
    fn get_or_render(&mut self, text: &Rc<str>, font: Font) -> Rc<RenderedTextLine> {
        if self.total_columns > MAX_CACHED_COLUMNS || self.lines.len() > MAX_CACHED_LINES {
            *self = Self::default();
        }
        match self.lines.entry((font, text.clone())) {
            Entry::Occupied(entry) => entry.get().clone(),
            Entry::Vacant(entry) => {
                let line = RenderedTextLine::render(text, font);
                self.total_columns += line.columns.len();
                entry.insert(Rc::new(line)).clone()
            }
        }
    }
}

/// The pixels of a text in one font, in visual order.
#[derive(Debug, Default)]
pub(crate) struct RenderedTextLine {
    columns: Vec<u16>,
    /// The column after the glyph of each grapheme.
    glyph_ends: Vec<u32>,
    /// Whether reading starts at the right.
    pub is_right_to_left: bool,
}

impl RenderedTextLine {
    /// Renders normalised text, unless it is in the cache.
    pub fn new(text: &Rc<str>, font: Font) -> Rc<Self> {
        LINE_CACHE.with_borrow_mut(|cache| cache.get_or_render(text, font))
    }

    fn render(text: &str, font: Font) -> Self {
        let text = with_drawable_letters(text, font);
        let mut line = Self::default();
        if !text.is_ascii() {
            let bidi = ParagraphBidiInfo::new(&text, None);
            if bidi.has_rtl() {
                line.is_right_to_left = bidi.paragraph_level.is_rtl();
                line.push_bidirectional(&bidi, font);
                return line;
            }
        }
        line.push_left_to_right(&text, font);
        line
    }

    fn push_bidirectional(&mut self, bidi: &ParagraphBidiInfo<'_>, font: Font) {
        let (levels, runs) = bidi.visual_runs(0..bidi.text.len());
        for run in runs {
            if levels[run.start].is_rtl() {
                self.push_right_to_left(&bidi.text[run], font);
            } else {
                self.push_left_to_right(&bidi.text[run], font);
            }
        }
    }

    fn push_left_to_right(&mut self, text: &str, font: Font) {
        for grapheme in text.graphemes(true) {
            self.push_grapheme(grapheme, font);
        }
    }

    fn push_right_to_left(&mut self, text: &str, font: Font) {
        for grapheme in text.graphemes(true).rev() {
            self.push_grapheme(mirror_bracket(grapheme), font);
        }
    }

    fn push_grapheme(&mut self, grapheme: &str, font: Font) {
        let Some(letter) = base_letter(grapheme) else {
            return;
        };
        if !self.columns.is_empty() {
            self.columns.resize(self.columns.len() + font.spacing(), 0);
        }
        let glyph = nearest_glyph(letter, font).unwrap_or_else(|| font.missing_glyph());
        self.columns.extend_from_slice(&glyph);
        self.glyph_ends.push(self.width());
    }

    pub fn width(&self) -> u32 {
        self.columns.len() as u32
    }

    /// The columns of as many whole graphemes as fit into `max_width`, from where reading starts.
    pub fn columns_that_fit(&self, max_width: u32) -> Range<u32> {
        let width = self.width();
        if width <= max_width {
            return 0..width;
        }
        let ends = &self.glyph_ends;
        if self.is_right_to_left {
            // The part that shows starts one column after the last glyph that is cut off.
            let last_cut = ends.partition_point(|&end| end + 1 + max_width < width);
            let start = ends[last_cut] + 1;
            return start.min(width)..width;
        }
        match ends.partition_point(|&end| end <= max_width) {
            0 => 0..0,
            count => 0..ends[count - 1],
        }
    }

    pub fn draw(&self, canvas: &mut Canvas<'_>, top_left: Point) {
        self.draw_part(canvas, 0..self.width(), top_left);
    }

    /// Draws some of its columns. Only those that can show cost any time.
    pub fn draw_part(&self, canvas: &mut Canvas<'_>, columns: Range<u32>, top_left: Point) {
        let hidden_at_left = top_left.x.min(0).unsigned_abs() as usize;
        let start = columns.start as usize + hidden_at_left;
        let Some(visible) = self.columns.get(start..columns.end as usize) else {
            return;
        };
        let top_left = Point::new(top_left.x.max(0), top_left.y);
        canvas.light_columns(top_left, visible.iter().map(|&column| column.into()));
    }
}

/// The font's own glyph, else that of the letter without its accents.
fn nearest_glyph(letter: char, font: Font) -> Option<GlyphColumns> {
    if let Some(glyph) = font.glyph(letter) {
        return Some(glyph);
    }
    let bare_letter = letter.nfd().next()?;
    // A Hangul syllable decomposes into letters, and the first cannot stand for all of them.
    let is_hangul = ('가'..='힣').contains(&letter);
    if bare_letter == letter || is_hangul {
        return None;
    }
    font.glyph(bare_letter)
}

/// Spells out what the font lacks. That comes before the choice of direction, since a spelling
/// reads from the left.
fn with_drawable_letters(text: &str, font: Font) -> Cow<'_, str> {
    if text.is_ascii() {
        return text.into();
    }
    let mut drawable = String::with_capacity(text.len());
    for grapheme in text.graphemes(true) {
        if let Some(letter) = base_letter(grapheme)
            && nearest_glyph(letter, font).is_none()
            && let Some(spelling) = spell_grapheme(grapheme)
        {
            drawable.push_str(&spelling);
        } else {
            drawable.push_str(grapheme);
        }
    }
    drawable.into()
}

/// In right-to-left text, brackets face the other way.
fn mirror_bracket(grapheme: &str) -> &str {
    const BRACKETS: [(&str, &str); 5] =
        [("(", ")"), ("[", "]"), ("{", "}"), ("<", ">"), ("«", "»")];
    for (opening, closing) in BRACKETS {
        if grapheme == opening {
            return closing;
        }
        if grapheme == closing {
            return opening;
        }
    }
    grapheme
}
