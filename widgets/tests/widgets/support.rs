//! Drawing a widget alone.

use std::time::Duration;

use embedded_graphics::prelude::*;
use vfdash_core::{Bitmap, Canvas, Face, Medium, Motion, Node, Picture, Room, Widget};
use vfdash_widgets::{Flex, Font, Label, Lettering, Marquee, Text, Theme};

pub fn label(words: &str, font: Font) -> Label {
    Label::new(words, &Theme::default()).lettered(Lettering::Fixed(font))
}

pub fn text(words: &str) -> Text {
    Text::plain(words, &Theme::default())
}

pub fn marquee(words: &str) -> Marquee {
    Marquee::new(label(words, Font::Classic), &Theme::default())
}

pub fn row(children: impl IntoIterator<Item = impl Into<Node>>) -> Node {
    let children = children.into_iter().map(Into::into).collect();
    Flex::row(children, &Theme::default())
}

pub fn column(children: impl IntoIterator<Item = impl Into<Node>>) -> Node {
    let children = children.into_iter().map(Into::into).collect();
    Flex::column(children, &Theme::default())
}

/// Lights all that it can, and tries to draw far outside its box.
pub struct BoxFillingWidget;

impl Widget for BoxFillingWidget {
    fn draw(&self, canvas: &mut Canvas<'_>) {
        canvas.light(Point::new(-200, -50), Size::new(500, 150));
        for x in -20..40 {
            canvas.put(x, Face::Char('#'));
        }
    }
}

pub fn cells(width: u32) -> Room {
    Room {
        size: Size::new(width, 1),
        medium: Medium::Cells { separators: false },
    }
}

/// One widget, drawn again and again as time passes.
pub struct WidgetHarness {
    node: Node,
    room: Room,
    motion: Motion,
    pub next_change: Option<Duration>,
}

impl WidgetHarness {
    pub fn new(widget: impl Into<Node>, room: Room) -> Self {
        let mut harness = Self {
            node: widget.into(),
            room,
            motion: Motion::default(),
            next_change: None,
        };
        harness.at(Duration::ZERO);
        harness
    }

    /// Another tree from now on, as when a script runs again.
    pub fn replace(&mut self, widget: impl Into<Node>) {
        self.node = widget.into();
    }

    pub fn at(&mut self, time: Duration) -> Picture {
        let draw = |canvas: &mut Canvas<'_>| self.node.draw(canvas);
        let (picture, next_change) = self.motion.draw(self.room, time, draw);
        self.next_change = next_change;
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
    WidgetHarness::new(widget, Room::pixels(width, height)).pixels(0)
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
pub fn lit_columns(picture: &Bitmap) -> Vec<u32> {
    let columns = (0..picture.size().width).map(|x| picture.column(x));
    let mut columns: Vec<_> = columns.skip_while(|&column| column == 0).collect();
    while columns.last() == Some(&0) {
        columns.pop();
    }
    columns
}

pub fn columns_of(words: &str, font: Font) -> Vec<u32> {
    let text = Text::new(label(words, font), &Theme::default());
    lit_columns(&drawn(text, 400, 16))
}
