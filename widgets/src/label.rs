//! The words of a text widget, and the choice of their font.

use std::any::Any;
use std::cell::{OnceCell, RefCell};
use std::rc::Rc;
use std::time::Duration;

use vfdash_core::{Axis, Canvas, Cell, CharacterDisplay, Medium, Need, Room};

use crate::big_text::BigText;
use crate::cells::ROW_HEIGHT;
use crate::font::line::RenderedTextLine;
use crate::font::sized::{BASE_HEIGHT, SizedFont};
use crate::font::spelling::spell_for_cells;
use crate::font::typeface::Font;
use crate::font::unicode::normalise;
use crate::text_change::{TextChangeSize, TextFingerprint};
use crate::theme::Theme;

/// Large changes that follow each other within this time are a live value, and not one title after
/// another.
const LIVE_PERIOD: Duration = Duration::from_secs(30);

/// How a text chooses its font.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lettering {
    /// Always this one.
    Fixed(Font),
    /// The first of these, largest first, in which all of it fits; else the last. In a box
    /// that is higher than 16 pixels, the first grows with it. On a character display, a
    /// figure becomes big digits where they fit.
    Fit([Font; 3]),
}

impl Lettering {
    /// The theme's large, normal or tiny font.
    pub fn fit(theme: &Theme) -> Self {
        Self::Fit([theme.fonts.large, theme.fonts.normal, theme.fonts.tiny])
    }

    /// The theme's big digits, or else its normal or tiny font.
    pub fn digits(theme: &Theme) -> Self {
        Self::Fit([theme.fonts.digits, theme.fonts.normal, theme.fonts.tiny])
    }
}

/// Words and their lettering: what [`Text`](crate::Text) and [`Marquee`](crate::Marquee) share.
///
/// ```
/// use vfdash_widgets::{Label, Theme};
///
/// let label = Label::new("Café\nZürich", &Theme::default());
///
/// assert_eq!(label.words(), "Café Zürich");
/// assert_eq!(label.spelling(), "Cafe Zurich");
/// ```
#[derive(Clone, Debug)]
pub struct Label {
    pub(crate) text: Rc<str>,
    /// How it chooses its font.
    pub lettering: Lettering,
    /// A fixed font takes the largest of its sizes that is no higher than this in pixels, or else
    /// its smallest. Fitted text grows no further.
    pub max_height: Option<u32>,
    character_display: Option<CharacterDisplay>,
    fingerprint: OnceCell<TextFingerprint>,
    lines: RefCell<Vec<(SizedFont, Rc<RenderedTextLine>)>>,
    cells_without_separators: OnceCell<Rc<[Cell]>>,
    cells_with_separators: OnceCell<Rc<[Cell]>>,
}

/// A state, with the words that it belongs to.
#[derive(Clone, Default)]
struct LabelMotionState<T> {
    fingerprint: TextFingerprint,
    /// The uptime of the last [`TextChangeSize::Large`].
    last_large_change: Option<Duration>,
    state: T,
}

impl<T: Default> LabelMotionState<T> {
    /// Starts over, unless the words are a live value.
    fn note_large_change(&mut self, uptime: Duration) {
        let is_recent = |change: Duration| uptime.saturating_sub(change) <= LIVE_PERIOD;
        if !self.last_large_change.is_some_and(is_recent) {
            self.state = T::default();
        }
        self.last_large_change = Some(uptime);
    }
}

impl Label {
    /// Any text, normalised and put on one line, in the theme's normal font.
    pub fn new(text: &str, theme: &Theme) -> Self {
        Self {
            text: normalise(text).into(),
            lettering: Lettering::Fixed(theme.fonts.normal),
            max_height: None,
            character_display: theme.character_display,
            fingerprint: OnceCell::new(),
            lines: RefCell::default(),
            cells_without_separators: OnceCell::new(),
            cells_with_separators: OnceCell::new(),
        }
    }

    /// The same words in another lettering.
    pub fn lettered(self, lettering: Lettering) -> Self {
        Self { lettering, ..self }
    }

    /// The same words up to `pixels` high: in the theme's large font if that has a size between
    /// this and its normal font, or else in the normal or the tiny one. Fitted words stay fitted,
    /// and those in some other font keep it.
    ///
    /// ```
    /// use vfdash_widgets::{Label, Text, Theme, snapshot};
    ///
    /// let theme = Theme::default();
    /// let lit_rows = |pixels| {
    ///     let text = Text::new(Label::new("H", &theme).sized(pixels, &theme), &theme);
    ///     snapshot::pixels(text, 64, 64).iter().filter(|row| row.contains('#')).count()
    /// };
    ///
    /// assert_eq!([6, 8, 12, 16, 26, 48].map(lit_rows), [5, 7, 8, 11, 19, 35]);
    /// ```
    pub fn sized(mut self, pixels: u32, theme: &Theme) -> Self {
        let fonts = &theme.fonts;
        self.max_height = Some(pixels);
        let roles = [fonts.normal, fonts.large].map(Lettering::Fixed);
        if !roles.contains(&self.lettering) {
            return self;
        }
        let large = SizedFont::at_most(fonts.large, pixels);
        let font = if large.is_some_and(|large| large.height() > fonts.normal.height()) {
            fonts.large
        } else if pixels >= Font::Classic.height() {
            fonts.normal
        } else {
            fonts.tiny
        };
        self.lettering = Lettering::Fixed(font);
        self
    }

    /// The words, normalised, and cut if they were too long.
    pub fn words(&self) -> &str {
        &self.text
    }

    /// The words as a panel of cells spells them.
    pub fn spelling(&self) -> String {
        spell_for_cells(&self.text, self.character_display)
    }

    /// Like [`Canvas::with_state`], for a state that follows these words. It lasts while a small
    /// part of them changes, such as a figure, a unit or a word. New words get a new state. So does
    /// a larger change, unless such changes keep coming: the text could then never be read.
    pub fn with_state<T: Any + Clone + Default + Send + Sync, R>(
        &self,
        canvas: &mut Canvas<'_>,
        draw: impl FnOnce(&mut Canvas<'_>, &mut T) -> R,
    ) -> R {
        let fingerprint = self
            .fingerprint
            .get_or_init(|| TextFingerprint::of(&self.text));
        let change_since = |kept: &LabelMotionState<T>| kept.fingerprint.change_to(fingerprint);
        let is_mine = |kept: &LabelMotionState<T>| change_since(kept) != TextChangeSize::Whole;
        canvas.with_state(is_mine, |canvas, kept| {
            if change_since(kept) == TextChangeSize::Large {
                kept.note_large_change(canvas.uptime());
            }
            kept.fingerprint.clone_from(fingerprint);
            draw(canvas, &mut kept.state)
        })
    }

    pub(crate) fn font(&self, room: Room) -> SizedFont {
        match self.lettering {
            Lettering::Fixed(font) => match self.max_height {
                Some(limit) => SizedFont::nearest(font, limit).for_text(&self.text),
                None => font.into(),
            },
            Lettering::Fit(fonts) => self.fitted_font(fonts, room),
        }
    }

    fn at_most(&self, font: Font, limit: u32) -> Option<SizedFont> {
        Some(SizedFont::at_most(font, limit)?.for_text(&self.text))
    }

    fn fitted_font(&self, [large, normal, tiny]: [Font; 3], room: Room) -> SizedFont {
        let height = room.size.height.min(self.max_height.unwrap_or(u32::MAX));
        let fits =
            |font: SizedFont| font.height() <= height && self.line(font).width() <= room.size.width;
        if !fits(large.into()) {
            return if fits(normal.into()) { normal } else { tiny }.into();
        }
        // A theme with a small font keeps that proportion.
        let limit = height.saturating_mul(large.height()) / BASE_HEIGHT;
        let mut best = SizedFont::from(large);
        let mut untried = large.height() + 1..limit + 1;
        while !untried.is_empty() {
            let middle = untried.start.midpoint(untried.end - 1);
            match self.at_most(large, middle) {
                Some(font) if fits(font) => {
                    best = font;
                    untried.start = middle + 1;
                }
                _ => untried.end = middle,
            }
        }
        best
    }

    /// The row at which the text starts: fitted text lies in the middle of its box.
    pub(crate) fn top(&self, room: Room) -> i32 {
        match self.lettering {
            Lettering::Fixed(_) => 0,
            Lettering::Fit(_) => {
                room.size.height.saturating_sub(self.font(room).height()) as i32 / 2
            }
        }
    }

    pub(crate) fn line(&self, font: SizedFont) -> Rc<RenderedTextLine> {
        let mut lines = self.lines.borrow_mut();
        if let Some((_, line)) = lines.iter().find(|(known, _)| *known == font) {
            return line.clone();
        }
        let line = RenderedTextLine::new(&self.text, font);
        lines.push((font, line.clone()));
        line
    }

    pub(crate) fn cells(&self, separators: bool) -> &[Cell] {
        let cache = if separators {
            &self.cells_with_separators
        } else {
            &self.cells_without_separators
        };
        cache.get_or_init(|| Cell::spell(&self.spelling(), separators).into())
    }

    /// Its form in big digits, if it has one that fits.
    pub(crate) fn big_text(&self, room: Room) -> Option<BigText> {
        let (min_rows, max_rows) = self.character_display?.big_digit_rows?;
        let Lettering::Fit(_) = self.lettering else {
            return None;
        };
        let allowed_rows = self
            .max_height
            .map_or(max_rows, |pixels| pixels / ROW_HEIGHT);
        let rows = room.size.height.min(max_rows).min(allowed_rows);
        if rows < min_rows || !room.is_cells() {
            return None;
        }
        BigText::new(&self.spelling(), rows).filter(|big| big.width() <= room.size.width)
    }

    /// The length of all of it, in pixels or cells.
    pub(crate) fn width(&self, room: Room) -> u32 {
        match room.medium {
            Medium::Pixels => self.line(self.font(room)).width(),
            Medium::Cells { separators } => match self.big_text(room) {
                Some(big) => big.width(),
                None => self.cells(separators).len() as u32,
            },
        }
    }

    /// The width that it can shrink to. Fitted text can change to the normal font.
    pub(crate) fn min_width(&self, room: Room) -> u32 {
        match self.lettering {
            Lettering::Fit([_, normal, _]) if !room.is_cells() => {
                self.line(normal.into()).width().min(self.width(room))
            }
            Lettering::Fit(_) => self.width(room.with(Axis::Vertical, 1)),
            Lettering::Fixed(_) => self.width(room),
        }
    }

    pub(crate) fn height(&self, room: Room) -> Need {
        match self.lettering {
            _ if room.is_cells() => Need {
                least: 1,
                natural: self.big_text(room).map_or(1, |big| big.height()),
                weight: 0,
            },
            Lettering::Fixed(_) => Need::fixed(self.font(room).height()),
            Lettering::Fit([_, normal, _]) => Need::stretch(normal.height()),
        }
    }
}
