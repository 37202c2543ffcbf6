//! From text to a strip of pixels.

use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::ops::Range;
use std::rc::Rc;

use embedded_graphics::prelude::*;
use unicode_bidi::ParagraphBidiInfo;
use unicode_segmentation::UnicodeSegmentation;
use vfdash_core::Canvas;

use super::sized::SizedFont;
use super::sized_glyph::SizedGlyph;
use super::unicode::{base_letter, spell_grapheme};

const MAX_CACHED_LINES: usize = 256;
const MAX_CACHED_LETTERS: usize = 1 << 13;

thread_local! {
    static LINE_CACHE: RefCell<RenderedTextCache> = RefCell::default();
}

/// Scripts run again and again with the same words, so their pixels are kept.
#[derive(Default)]
struct RenderedTextCache {
    lines: HashMap<(SizedFont, Rc<str>), Rc<RenderedTextLine>>,
    total_letters: usize,
}

impl RenderedTextCache {
    fn get_or_render(&mut self, text: &Rc<str>, font: SizedFont) -> Rc<RenderedTextLine> {
        if self.total_letters > MAX_CACHED_LETTERS || self.lines.len() > MAX_CACHED_LINES {
            *self = Self::default();
        }
        match self.lines.entry((font, text.clone())) {
            Entry::Occupied(entry) => entry.get().clone(),
            Entry::Vacant(entry) => {
                let line = RenderedTextLine::render(text, font);
                self.total_letters += line.glyphs.len();
                entry.insert(Rc::new(line)).clone()
            }
        }
    }
}

#[derive(Debug)]
struct PlacedGlyph {
    left: u32,
    shape: Rc<SizedGlyph>,
}

impl PlacedGlyph {
    /// The column after it.
    fn end(&self) -> u32 {
        self.left + self.shape.width()
    }
}

/// The pixels of a text in one font, in visual order.
#[derive(Debug, Default)]
pub(crate) struct RenderedTextLine {
    /// One for each grapheme.
    glyphs: Vec<PlacedGlyph>,
    height: u32,
    /// Whether reading starts at the right.
    pub is_right_to_left: bool,
}

impl RenderedTextLine {
    /// Renders normalised text, unless it is in the cache.
    pub fn new(text: &Rc<str>, font: SizedFont) -> Rc<Self> {
        LINE_CACHE.with_borrow_mut(|cache| cache.get_or_render(text, font))
    }

    fn render(text: &str, font: SizedFont) -> Self {
        let text = with_drawable_letters(text, font);
        let mut line = Self {
            height: font.height(),
            ..Self::default()
        };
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

    fn push_bidirectional(&mut self, bidi: &ParagraphBidiInfo<'_>, font: SizedFont) {
        let (levels, runs) = bidi.visual_runs(0..bidi.text.len());
        for run in runs {
            if levels[run.start].is_rtl() {
                self.push_right_to_left(&bidi.text[run], font);
            } else {
                self.push_left_to_right(&bidi.text[run], font);
            }
        }
    }

    fn push_left_to_right(&mut self, text: &str, font: SizedFont) {
        for grapheme in text.graphemes(true) {
            self.push_grapheme(grapheme, font);
        }
    }

    fn push_right_to_left(&mut self, text: &str, font: SizedFont) {
        for grapheme in text.graphemes(true).rev() {
            self.push_grapheme(mirror_bracket(grapheme), font);
        }
    }

    fn push_grapheme(&mut self, grapheme: &str, font: SizedFont) {
        let Some(letter) = base_letter(grapheme) else {
            return;
        };
        let left = match self.glyphs.last() {
            Some(previous) => previous.end() + font.spacing(),
            None => 0,
        };
        let shape = font.nearest_glyph(letter);
        let shape = shape.unwrap_or_else(|| font.missing_glyph());
        self.glyphs.push(PlacedGlyph { left, shape });
    }

    pub fn width(&self) -> u32 {
        self.glyphs.last().map_or(0, PlacedGlyph::end)
    }

    /// The columns of as many whole graphemes as fit into `max_width`, from where reading starts.
    pub fn columns_that_fit(&self, max_width: u32) -> Range<u32> {
        let width = self.width();
        if width <= max_width {
            return 0..width;
        }
        let glyphs = &self.glyphs;
        if self.is_right_to_left {
            // The part that shows starts one column after the last glyph that is cut off.
            let last_cut = glyphs.partition_point(|glyph| glyph.end() + 1 + max_width < width);
            let start = glyphs[last_cut].end() + 1;
            return start.min(width)..width;
        }
        match glyphs.partition_point(|glyph| glyph.end() <= max_width) {
            0 => 0..0,
            count => 0..glyphs[count - 1].end(),
        }
    }

    pub fn draw(&self, canvas: &mut Canvas<'_>, top_left: Point) {
        self.draw_part(canvas, 0..self.width(), top_left);
    }

    /// Draws the glyphs in a range of its columns. Only those that can show cost any time.
    pub fn draw_part(&self, canvas: &mut Canvas<'_>, columns: Range<u32>, top_left: Point) {
        let left_of = |column: u32| top_left.x + column as i32 - columns.start as i32;
        let is_before =
            |glyph: &PlacedGlyph| glyph.left < columns.start || left_of(glyph.end()) <= 0;
        for glyph in &self.glyphs[self.glyphs.partition_point(is_before)..] {
            let left = left_of(glyph.left);
            if glyph.end() > columns.end || left >= canvas.width() as i32 {
                return;
            }
            // A canvas takes 32 rows at a time.
            for top in (0..self.height).step_by(u32::BITS as usize) {
                let band = glyph
                    .shape
                    .columns()
                    .iter()
                    .map(|column| (column >> top) as u32);
                canvas.light_columns(Point::new(left, top_left.y + top as i32), band);
            }
        }
    }
}

/// Spells out what the font lacks. That comes before the choice of direction, since a spelling
/// reads from the left.
fn with_drawable_letters(text: &str, font: SizedFont) -> Cow<'_, str> {
    if text.is_ascii() {
        return text.into();
    }
    let mut drawable = String::with_capacity(text.len());
    for grapheme in text.graphemes(true) {
        if let Some(letter) = base_letter(grapheme)
            && font.nearest_glyph(letter).is_none()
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
