//! Widgets drawn as text, for examples and tests.

use std::time::Duration;

use embedded_graphics::prelude::*;
use vfdash_core::{Cell, Face, Medium, Motion, Node, PanelInfo, Picture, Room, Strokes};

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

/// The rows of a character display, `seconds` after the widget has appeared. Build the widget with
/// [`Theme::for_panel`](crate::Theme::for_panel).
///
/// ```
/// use vfdash_core::{Medium, PanelInfo};
/// use vfdash_widgets::{Bar, Flex, Text, Theme, snapshot};
///
/// let panel = PanelInfo::new("lcd", (6, 2).into(), Medium::Cells { separators: false });
/// let theme = Theme::default().for_panel(&panel);
/// let rows = vec![Text::plain("Tea", &theme).into(), Bar::new(Some(0.4), &theme).into()];
///
/// assert_eq!(snapshot::characters(Flex::column(rows, &theme), &panel, 0), [
///     "Tea   ",
///     "██▍···",
/// ]);
/// ```
pub fn characters(widget: impl Into<Node>, panel: &PanelInfo, seconds: u64) -> Vec<String> {
    let node = widget.into();
    let mut motion = Motion::default();
    motion.set_character_display(panel.character_display);
    let mut cells = Vec::new();
    for second in 0..=seconds {
        let frame = draw_frame(
            &node,
            panel.room(),
            &mut motion,
            Duration::from_secs(second),
        );
        cells = frame.chars().collect();
    }
    let rows = cells.chunks(panel.size.width.max(1) as usize);
    rows.map(String::from_iter).collect()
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
