//! Text that does not scroll.

use std::cell::RefCell;
use std::rc::Rc;
use std::time::Duration;

use embedded_graphics::prelude::*;
use vfdash_core::{Axis, Canvas, Cell, Face, Medium, Need, Room, Widget};

use crate::cells::put_cells;
use crate::font::line::RenderedTextLine;
use crate::font::sized::SizedFont;
use crate::label::Label;
use crate::needs::shrinkable_text_need;
use crate::pager::Pager;
use crate::rotation::MIN_PAGE_TIME;
use crate::theme::Theme;
use crate::wrap::wrap;

/// The pixels between cut text and its ellipsis.
const ELLIPSIS_GAP: u32 = 1;

/// What a [`Text`] does when it is wider than its box.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Overflow {
    /// Ends after the last whole character.
    Clip,
    /// Ends in `…`.
    Ellipsis,
    /// Breaks into lines at spaces. Lines that do not fit take turns.
    Wrap,
}

/// Still text. Its [`Overflow`] says what happens when it is too wide.
///
/// ```
/// use vfdash_widgets::{Overflow, Text, Theme, snapshot};
///
/// let mut text = Text::plain("Tea is ready", &Theme::default());
/// assert_eq!(snapshot::cells(text.clone(), 8), "Tea is r");
///
/// text.overflow = Overflow::Wrap;
/// let frames = snapshot::cells_each_second(text, 8, 4);
/// assert_eq!(frames, ["Tea is  ", "Tea is  ", "Tea is  ", "ready   "]);
/// ```
#[derive(Clone, Debug)]
pub struct Text {
    /// What it says.
    pub label: Label,
    /// What it does when that is too wide.
    pub overflow: Overflow,
    page_time: Duration,
    wrap_cache: RefCell<Option<WrappedLinesCache>>,
}

/// Wrapped lines, and what they were made for.
#[derive(Clone, Debug)]
struct WrappedLinesCache {
    text: Rc<str>,
    font: SizedFont,
    room: Room,
    lines: Rc<[Rc<str>]>,
}

impl Text {
    /// Text that is clipped. The label chooses its font.
    ///
    /// ```
    /// use vfdash_widgets::{Font, Label, Lettering, Text, Theme, snapshot};
    ///
    /// let theme = Theme::default();
    /// let label = Label::new("42", &theme).lettered(Lettering::Fixed(Font::Tiny));
    ///
    /// assert_eq!(snapshot::pixels(Text::new(label, &theme), 7, 5), [
    ///     "#.#.###",
    ///     "#.#...#",
    ///     "###.###",
    ///     "..#.#..",
    ///     "..#.###",
    /// ]);
    /// ```
    pub fn new(label: Label, theme: &Theme) -> Self {
        Self {
            label,
            overflow: Overflow::Clip,
            page_time: theme.timing.row.0.max(MIN_PAGE_TIME),
            wrap_cache: RefCell::default(),
        }
    }

    /// Clipped text in the theme's normal font.
    ///
    /// ```
    /// use vfdash_widgets::{Text, Theme, snapshot};
    ///
    /// assert_eq!(snapshot::pixels(Text::plain("Hi", &Theme::default()), 7, 7), [
    ///     "#...#.#",
    ///     "#...#..",
    ///     "#...#.#",
    ///     "#####.#",
    ///     "#...#.#",
    ///     "#...#.#",
    ///     "#...#.#",
    /// ]);
    /// ```
    pub fn plain(text: &str, theme: &Theme) -> Self {
        Self::new(Label::new(text, theme), theme)
    }

    fn draw_one_line(&self, canvas: &mut Canvas<'_>) {
        let room = canvas.room();
        let width = canvas.width();
        let font = self.label.font(room);
        let top = self.label.top(room);
        let line = self.label.line(font);
        if self.overflow == Overflow::Clip || line.width() <= width {
            line.draw_part(canvas, line.columns_that_fit(width), Point::new(0, top));
            return;
        }

        let ellipsis = RenderedTextLine::new(&"…".into(), font);
        let ellipsis_space = ellipsis.width() + ELLIPSIS_GAP;
        let columns = line.columns_that_fit(width.saturating_sub(ellipsis_space));
        if line.is_right_to_left {
            line.draw_part(canvas, columns, Point::new(ellipsis_space as i32, top));
            ellipsis.draw(canvas, Point::new(0, top));
        } else {
            let ellipsis_left = columns.end + ELLIPSIS_GAP;
            line.draw_part(canvas, columns, Point::new(0, top));
            ellipsis.draw(canvas, Point::new(ellipsis_left as i32, top));
        }
    }

    fn draw_cells(&self, canvas: &mut Canvas<'_>, separators: bool) {
        if let Some(big) = self.label.big_text(canvas.room()) {
            big.draw(canvas);
            return;
        }
        let cells = self.label.cells(separators);
        put_cells(canvas, 0, cells);
        // Without a character for it, an ellipsis would take too many of the few cells.
        let has_ellipsis = canvas
            .character_display()
            .is_some_and(|display| display.has('…'));
        let is_cut = cells.len() > canvas.width() as usize;
        if is_cut && has_ellipsis && self.overflow == Overflow::Ellipsis {
            canvas.put(canvas.width() as i32 - 1, Face::Char('…'));
        }
    }

    fn wrapped_lines(&self, font: SizedFont, room: Room) -> Rc<[Rc<str>]> {
        let mut cache = self.wrap_cache.borrow_mut();
        if let Some(cached) = &*cache
            && cached.text == self.label.text
            && cached.font == font
            && cached.room == room
        {
            return cached.lines.clone();
        }
        let lines: Rc<[_]> = self.break_lines(font, room).into();
        *cache = Some(WrappedLinesCache {
            text: self.label.text.clone(),
            font,
            room,
            lines: lines.clone(),
        });
        lines
    }

    fn break_lines(&self, font: SizedFont, room: Room) -> Vec<Rc<str>> {
        let width = room.size.width;
        match room.medium {
            Medium::Cells { separators } => wrap(&self.label.spelling(), |text| {
                Cell::spell(text, separators).len() as u32 <= width
            }),
            Medium::Pixels => wrap(&self.label.text, |text| {
                RenderedTextLine::new(&text.into(), font).width() <= width
            }),
        }
    }

    /// The page of wrapped lines that is due. It asks to stay until each has been shown once.
    fn due_page(&self, canvas: &mut Canvas<'_>, page_count: usize) -> usize {
        self.label.with_state(canvas, |canvas, pager: &mut Pager| {
            let page = pager.advance(canvas, page_count, |_| self.page_time);
            if page_count > 1 && !pager.has_shown_all {
                let time_to_read = self.page_time * (page_count - page) as u32;
                canvas.hold_for(time_to_read.saturating_sub(pager.stopwatch.elapsed));
            }
            page
        })
    }

    fn draw_wrapped(&self, canvas: &mut Canvas<'_>) {
        let room = canvas.room();
        let font = self.label.font(room);
        let lines = self.wrapped_lines(font, room);
        let per_page = lines_per_page(font, room);
        let page = self.due_page(canvas, lines.len().div_ceil(per_page));
        let visible = lines.iter().skip(page * per_page).take(per_page);
        for (row, text) in (0..).zip(visible) {
            match room.medium {
                Medium::Cells { separators } => {
                    put_cells(canvas, row, &Cell::spell(text, separators))
                }
                Medium::Pixels => {
                    let top_left = Point::new(0, row * font.height() as i32);
                    RenderedTextLine::new(text, font).draw(canvas, top_left);
                }
            }
        }
    }
}

impl Widget for Text {
    fn need(&self, axis: Axis, room: Room) -> Need {
        match (axis, self.overflow) {
            (Axis::Vertical, Overflow::Wrap) => Need::stretch(self.label.height(room).least),
            (Axis::Vertical, _) => self.label.height(room),
            (Axis::Horizontal, Overflow::Clip) => Need {
                least: self.label.min_width(room),
                natural: self.label.width(room),
                weight: 0,
            },
            (Axis::Horizontal, _) => shrinkable_text_need(self.label.width(room), room),
        }
    }

    fn draw(&self, canvas: &mut Canvas<'_>) {
        match (canvas.room().medium, self.overflow) {
            (_, Overflow::Wrap) => self.draw_wrapped(canvas),
            (Medium::Pixels, _) => self.draw_one_line(canvas),
            (Medium::Cells { separators }, _) => self.draw_cells(canvas, separators),
        }
    }

    fn cycle(&self, room: Room) -> Duration {
        if self.overflow != Overflow::Wrap {
            return Duration::ZERO;
        }
        let font = self.label.font(room);
        let line_count = self.wrapped_lines(font, room).len();
        let page_count = line_count.div_ceil(lines_per_page(font, room));
        if page_count > 1 {
            self.page_time * page_count as u32
        } else {
            Duration::ZERO
        }
    }
}

fn lines_per_page(font: SizedFont, room: Room) -> usize {
    let line_height = if room.is_cells() { 1 } else { font.height() };
    (room.size.height / line_height).max(1) as usize
}
