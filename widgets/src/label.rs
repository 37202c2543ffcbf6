use std::any::Any;
use std::cell::{OnceCell, RefCell};
use std::rc::Rc;
use std::time::Duration;

use vfdash_core::{Canvas, Cell, Medium, Need, Room};

use crate::font::{Line, ascii, clean};
use crate::wording::{Change, Wording};
use crate::{Font, Theme};

/// Large changes that follow each other within this time are a live value, and not one title after another.
const LIVE_PERIOD: Duration = Duration::from_secs(30);

/// How a text chooses its font.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lettering {
    /// Always this one.
    Fixed(Font),
    /// The first of these, largest first, in which all of it fits; else the last.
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
#[derive(Clone, Debug)]
pub struct Label {
    pub(crate) text: Rc<str>,
    /// How it chooses its font.
    pub lettering: Lettering,
    wording: OnceCell<Wording>,
    lines: RefCell<Vec<(Font, Rc<Line>)>>,
    /// Without and with separators.
    cells: [OnceCell<Rc<[Cell]>>; 2],
}

/// A state, with the words that it belongs to.
#[derive(Clone, Default)]
struct TextState<T> {
    wording: Wording,
    /// The uptime of the last [`Change::Large`].
    last_large_change: Option<Duration>,
    state: T,
}

impl Label {
    /// Any text, normalised and put on one line, in the theme's normal font.
    pub fn new(text: &str, theme: &Theme) -> Self {
        Self {
            text: clean(text).into(),
            lettering: Lettering::Fixed(theme.fonts.normal),
            wording: OnceCell::new(),
            lines: RefCell::default(),
            cells: Default::default(),
        }
    }

    /// The same words in another lettering.
    pub fn lettered(self, lettering: Lettering) -> Self {
        Self { lettering, ..self }
    }

    /// The words, normalised, and cut if they were too long.
    pub fn words(&self) -> &str {
        &self.text
    }

    /// The words as a segment panel spells them.
    pub fn spelling(&self) -> String {
        ascii(&self.text)
    }

    /// Like [`Canvas::with_state`], for a state that follows these words. It lasts while a small
    /// part of them changes, such as a figure, a unit or a word. New words get a new state. So does
    /// a larger change, unless such changes keep coming: the text could then never be read.
    pub fn with_state<T: Any + Clone + Default + Send + Sync, R>(
        &self,
        canvas: &mut Canvas<'_>,
        draw: impl FnOnce(&mut Canvas<'_>, &mut T) -> R,
    ) -> R {
        let wording = self.wording.get_or_init(|| Wording::of(&self.text));
        let is_mine = |kept: &TextState<T>| kept.wording.change_to(wording) != Change::Whole;
        canvas.with_state(is_mine, |canvas, kept| {
            if kept.wording.change_to(wording) == Change::Large {
                let now = canvas.uptime();
                let previous = kept.last_large_change.replace(now);
                if previous.is_none_or(|previous| now.saturating_sub(previous) > LIVE_PERIOD) {
                    kept.state = T::default();
                }
            }
            kept.wording.clone_from(wording);
            draw(canvas, &mut kept.state)
        })
    }

    pub(crate) fn font(&self, room: Room) -> Font {
        match self.lettering {
            Lettering::Fixed(font) => font,
            Lettering::Fit(fonts) => {
                let fits = |font: &Font| {
                    font.height() <= room.size.height && self.line(*font).width() <= room.size.width
                };
                fonts.into_iter().find(fits).unwrap_or(fonts[2])
            }
        }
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

    pub(crate) fn line(&self, font: Font) -> Rc<Line> {
        let mut lines = self.lines.borrow_mut();
        if let Some((_, line)) = lines.iter().find(|(known, _)| *known == font) {
            return line.clone();
        }
        let line = Line::new(&self.text, font);
        lines.push((font, line.clone()));
        line
    }

    pub(crate) fn cells(&self, separators: bool) -> &[Cell] {
        self.cells[usize::from(separators)]
            .get_or_init(|| Cell::spell(&self.spelling(), separators).into())
    }

    /// The length of all of it, in pixels or cells.
    pub(crate) fn width(&self, room: Room) -> u32 {
        match room.medium {
            Medium::Pixels => self.line(self.font(room)).width(),
            Medium::Cells { separators } => self.cells(separators).len() as u32,
        }
    }

    /// Its width if it had to make do with the normal font.
    pub(crate) fn modest_width(&self, room: Room) -> u32 {
        match self.lettering {
            Lettering::Fit([_, normal, _]) if !room.is_cells() => {
                self.line(normal).width().min(self.width(room))
            }
            _ => self.width(room),
        }
    }

    pub(crate) fn height(&self, room: Room) -> Need {
        match self.lettering {
            _ if room.is_cells() => Need::fixed(1),
            Lettering::Fixed(font) => Need::fixed(font.height()),
            Lettering::Fit([_, normal, _]) => Need::stretch(normal.height()),
        }
    }
}
