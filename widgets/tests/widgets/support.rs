//! Drawing a widget alone.

use std::time::Duration;

use embedded_graphics::prelude::*;
use vfdash_core::{Bitmap, Face, Medium, Motion, Node, Picture, Room};
use vfdash_widgets::{Font, Label, Lettering, Marquee, Text, Theme};

pub fn label(words: &str, font: Font) -> Label {
    Label::new(words, &Theme::default()).lettered(Lettering::Fixed(font))
}

pub fn text(words: &str) -> Text {
    Text::plain(words, &Theme::default())
}

pub fn marquee(words: &str) -> Marquee {
    Marquee::new(label(words, Font::Classic), &Theme::default())
}

pub fn cells(width: u32) -> Room {
    Room {
        size: Size::new(width, 1),
        medium: Medium::Cells { separators: false },
    }
}

/// One widget, drawn again and again as time passes.
pub struct Film {
    node: Node,
    room: Room,
    motion: Motion,
    pub next_change: Option<Duration>,
}

impl Film {
    pub fn new(widget: impl Into<Node>, room: Room) -> Self {
        let mut film = Self {
            node: widget.into(),
            room,
            motion: Motion::default(),
            next_change: None,
        };
        film.at(Duration::ZERO);
        film
    }

    /// Another tree from now on, as when a script runs again.
    pub fn replace(&mut self, widget: impl Into<Node>) {
        self.node = widget.into();
    }

    pub fn at(&mut self, time: Duration) -> Picture {
        let picture;
        (picture, self.next_change) = self
            .motion
            .draw(self.room, time, |canvas| self.node.draw(canvas));
        picture
    }

    pub fn pixels(&mut self, milliseconds: u64) -> Bitmap {
        let Picture::Pixels(bitmap) = self.at(Duration::from_millis(milliseconds)) else {
            panic!("these are cells")
        };
        bitmap
    }

    /// A drawing reads as `#`.
    pub fn words(&mut self, milliseconds: u64) -> String {
        let Picture::Cells(cells) = self.at(Duration::from_millis(milliseconds)) else {
            panic!("these are pixels")
        };
        let letter = |face| match face {
            Face::Blank => ' ',
            Face::Char(letter) => letter,
            Face::Strokes(_) => '#',
        };
        cells.iter().map(|cell| letter(cell.face)).collect()
    }
}

pub fn drawn(widget: impl Into<Node>, width: u32, height: u32) -> Bitmap {
    Film::new(widget, Room::pixels(width, height)).pixels(0)
}

/// Draws the widget in a box of the picture's size.
#[track_caller]
pub fn assert_draws(widget: impl Into<Node>, rows: &[&str]) {
    let expected = Bitmap::from_rows(rows);
    let actual = drawn(widget, expected.size().width, expected.size().height);
    let difference = Bitmap::from_fn(expected.size(), |x, y| {
        expected.get(x, y) != actual.get(x, y)
    });
    assert!(
        difference.is_dark(),
        "expected:\n{expected}\nactual:\n{actual}\ndifference:\n{difference}"
    );
}

/// The columns from the first lit one to the last.
pub fn ink(picture: &Bitmap) -> Vec<u32> {
    let mut columns: Vec<_> = (0..picture.size().width)
        .map(|x| picture.column(x))
        .skip_while(|&it| it == 0)
        .collect();
    columns.truncate(
        columns
            .iter()
            .rposition(|&it| it != 0)
            .map_or(0, |last| last + 1),
    );
    columns
}

pub fn ink_of(words: &str, font: Font) -> Vec<u32> {
    ink(&drawn(
        Text::new(label(words, font), &Theme::default()),
        400,
        16,
    ))
}
