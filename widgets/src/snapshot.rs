//! Widgets drawn as text, for examples and tests.

use std::time::Duration;

use embedded_graphics::prelude::*;
use vfdash_core::{Cell, Face, Medium, Motion, Node, Picture, Room, Strokes};

/// The first frame of a widget on a pixel panel, as rows of `#` (lit) and `.` (dark).
///
/// ```
/// use vfdash_widgets::{Divider, snapshot};
///
/// assert_eq!(snapshot::pixels(Divider, 4, 2), ["####", "...."]);
/// ```
pub fn pixels(widget: impl Into<Node>, width: u32, height: u32) -> Vec<String> {
    let room = Room::pixels(width, height);
    let text = draw_frame(&widget.into(), room, &mut Motion::default(), Duration::ZERO);
    text.lines().map(String::from).collect()
}

/// The first frame of a widget on a segment panel, with one character for each cell.
///
/// A cell that shows strokes, such as a piece of a bar, is `#`. If only its bottom stroke is lit,
/// it is `_`.
///
/// ```
/// use vfdash_widgets::{Text, Theme, snapshot};
///
/// assert_eq!(snapshot::cells(Text::plain("Tea", &Theme::default()), 5), "Tea  ");
/// ```
pub fn cells(widget: impl Into<Node>, width: u32) -> String {
    let room = cell_room(width);
    draw_frame(&widget.into(), room, &mut Motion::default(), Duration::ZERO)
}

/// Like [`cells`], for a widget that moves: `count` frames, one second apart.
///
/// ```
/// use vfdash_widgets::{Flex, Text, Theme, snapshot};
///
/// let theme = Theme::default();
/// let rows = vec![Text::plain("A", &theme).into(), Text::plain("B", &theme).into()];
///
/// let frames = snapshot::cells_each_second(Flex::column(rows, &theme), 1, 4);
/// assert_eq!(frames, ["A", "A", "A", "B"]);
/// ```
pub fn cells_each_second(widget: impl Into<Node>, width: u32, count: u64) -> Vec<String> {
    let node = widget.into();
    let mut motion = Motion::default();
    let mut frames = Vec::new();
    for second in 0..count {
        let uptime = Duration::from_secs(second);
        frames.push(draw_frame(&node, cell_room(width), &mut motion, uptime));
    }
    frames
}

fn cell_room(width: u32) -> Room {
    Room {
        size: Size::new(width, 1),
        medium: Medium::Cells { separators: false },
    }
}

fn draw_frame(node: &Node, room: Room, motion: &mut Motion, uptime: Duration) -> String {
    let (picture, _) = motion.draw(room, uptime, |canvas| node.draw(canvas));
    match picture {
        Picture::Pixels(bitmap) => bitmap.to_string(),
        Picture::Cells(cells) => cells.iter().map(cell_as_char).collect(),
    }
}

fn cell_as_char(cell: &Cell) -> char {
    match cell.face {
        Face::Char(letter) => letter,
        Face::Blank | Face::Strokes(Strokes::NONE) => ' ',
        Face::Strokes(Strokes::BOTTOM) => '_',
        Face::Strokes(_) => '#',
    }
}
