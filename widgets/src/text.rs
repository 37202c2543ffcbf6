use std::cell::RefCell;
use std::rc::Rc;
use std::time::Duration;

use embedded_graphics::prelude::*;
use unicode_segmentation::UnicodeSegmentation;
use vfdash_core::{Axis, Canvas, Cell, Medium, Need, Room, Widget};

use crate::font::Line;
use crate::turns::SHORTEST_TURN;
use crate::{Font, Label, Pager, Theme};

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

/// Still text.
#[derive(Clone, Debug)]
pub struct Text {
    /// What it says.
    pub label: Label,
    /// What it does when that is too wide.
    pub overflow: Overflow,
    page_time: Duration,
    last_wrap: RefCell<Option<Wrapping>>,
}

/// Lines, and what they were broken for.
#[derive(Clone, Debug)]
struct Wrapping {
    text: Rc<str>,
    font: Font,
    room: Room,
    lines: Rc<[Rc<str>]>,
}

impl Text {
    /// Text that is clipped.
    pub fn new(label: Label, theme: &Theme) -> Self {
        let page_time = theme.timing.row.0.max(SHORTEST_TURN);
        Self {
            label,
            overflow: Overflow::Clip,
            page_time,
            last_wrap: RefCell::default(),
        }
    }

    /// Clipped text in the theme's normal font.
    pub fn plain(text: &str, theme: &Theme) -> Self {
        Self::new(Label::new(text, theme), theme)
    }

    fn draw_line(&self, canvas: &mut Canvas<'_>) {
        let (room, width) = (canvas.room(), canvas.width());
        let (font, top) = (self.label.font(room), self.label.top(room));
        let line = self.label.line(font);
        if self.overflow == Overflow::Clip || line.width() <= width {
            return line.draw(canvas, line.fitting(width), Point::new(0, top));
        }
        let dots = Line::new(&"…".into(), font);
        let columns = line.fitting(width.saturating_sub(dots.width() + 1));
        let (text_left, dots_left) = if line.is_right_to_left {
            (dots.width() + 1, 0)
        } else {
            (0, columns.end + 1)
        };
        line.draw(canvas, columns, Point::new(text_left as i32, top));
        dots.draw(canvas, 0..dots.width(), Point::new(dots_left as i32, top));
    }

    /// The wrapped lines, and how many of them fit at once.
    fn wrapped(&self, room: Room) -> (Rc<[Rc<str>]>, usize) {
        let text = self.label.text.clone();
        let font = self.label.font(room);
        let known = self
            .last_wrap
            .take()
            .filter(|last| last.text == text && last.font == font && last.room == room);
        let lines = known.map_or_else(|| self.break_lines(font, room).into(), |known| known.lines);
        self.last_wrap.replace(Some(Wrapping {
            text,
            font,
            room,
            lines: lines.clone(),
        }));
        (
            lines,
            if room.is_cells() {
                1
            } else {
                (room.size.height / font.height()).max(1) as usize
            },
        )
    }

    fn break_lines(&self, font: Font, room: Room) -> Vec<Rc<str>> {
        let width = room.size.width;
        match room.medium {
            Medium::Cells { separators } => wrap(&self.label.spelling(), |text| {
                Cell::spell(text, separators).len() as u32 <= width
            }),
            Medium::Pixels => wrap(&self.label.text, |text| {
                Line::new(&text.into(), font).width() <= width
            }),
        }
    }

    fn draw_page(&self, canvas: &mut Canvas<'_>) {
        let room = canvas.room();
        let (lines, at_once) = self.wrapped(room);
        let pages = lines.len().div_ceil(at_once);
        let page = self.label.with_state(canvas, |canvas, pager: &mut Pager| {
            let page = pager.advance(canvas, pages, |_| self.page_time);
            if pages > 1 && !pager.has_come_round {
                let unread = self.page_time * (pages - page) as u32;
                canvas.hold_for(unread.saturating_sub(pager.stopwatch.elapsed));
            }
            page
        });
        for (row, text) in (0..).zip(lines.iter().skip(page * at_once).take(at_once)) {
            match room.medium {
                Medium::Cells { separators } => put_cells(canvas, &Cell::spell(text, separators)),
                Medium::Pixels => {
                    let font = self.label.font(room);
                    let line = Line::new(text, font);
                    line.draw(
                        canvas,
                        0..line.width(),
                        Point::new(0, row * font.height() as i32),
                    );
                }
            }
        }
    }
}

pub(crate) fn put_cells<'a>(canvas: &mut Canvas<'_>, cells: impl IntoIterator<Item = &'a Cell>) {
    for (x, &cell) in (0..canvas.width() as i32).zip(cells) {
        canvas.put(x, cell);
    }
}

/// Breaks at spaces, and inside a word only if it is wider than a line.
fn wrap(text: &str, fits: impl Fn(&str) -> bool) -> Vec<Rc<str>> {
    let (mut lines, mut line) = (Vec::new(), String::new());
    for word in text.split_whitespace() {
        let longer = format!("{line} {word}");
        if !line.is_empty() && longer.len() < 1024 && fits(&longer) {
            line = longer;
            continue;
        }
        lines.extend((!line.is_empty()).then(|| std::mem::take(&mut line).into()));
        for grapheme in word.graphemes(true) {
            if !line.is_empty() && !fits(&[&line, grapheme].concat()) {
                lines.push(std::mem::take(&mut line).into());
            }
            line.push_str(grapheme);
        }
    }
    lines.extend((!line.is_empty()).then(|| line.into()));
    lines
}

impl Widget for Text {
    fn need(&self, axis: Axis, room: Room) -> Need {
        match (axis, self.overflow) {
            (Axis::Vertical, Overflow::Wrap) if !room.is_cells() => {
                Need::stretch(self.label.height(room).least)
            }
            (Axis::Vertical, _) => self.label.height(room),
            (Axis::Horizontal, Overflow::Clip) => Need {
                least: self.label.modest_width(room),
                natural: self.label.width(room),
                weight: 0,
            },
            (Axis::Horizontal, _) => yielding(self.label.width(room), room),
        }
    }

    fn draw(&self, canvas: &mut Canvas<'_>) {
        match (canvas.room().medium, self.overflow) {
            (_, Overflow::Wrap) => self.draw_page(canvas),
            (Medium::Pixels, _) => self.draw_line(canvas),
            // A cell is too dear to spend on an ellipsis.
            (Medium::Cells { separators }, _) => put_cells(canvas, self.label.cells(separators)),
        }
    }

    fn cycle(&self, room: Room) -> Duration {
        if self.overflow != Overflow::Wrap {
            return Duration::ZERO;
        }
        let (lines, at_once) = self.wrapped(room);
        if lines.len() > at_once {
            self.page_time * lines.len().div_ceil(at_once) as u32
        } else {
            Duration::ZERO
        }
    }
}

/// The need of text that can do with less than its `width`, and so gives way to its neighbours.
pub(crate) fn yielding(width: u32, room: Room) -> Need {
    Need {
        least: width
            .saturating_sub(1)
            .min(if room.is_cells() { 6 } else { 24 }),
        natural: width,
        weight: 0,
    }
}
