//! An icon of the protocol in one character cell, or in two on a segment panel.

use std::rc::Rc;
use std::time::Duration;

use embedded_graphics::prelude::*;
use vfdash_core::{Axis, Canvas, Face, Medium, Motion, Node, Picture, Room, Strokes, Widget};
use vfdash_widgets::{Icon, Theme};

use crate::lcdproc::model::icons::LcdprocIcon;
use crate::lcdproc::model::units::CELL_HEIGHT;

/// Wider than any icon, in pixels.
const MEASURING_WIDTH: u32 = 128;

pub fn icon_node(icon: &LcdprocIcon, room: Room, theme: &Rc<Theme>) -> Node {
    match Icon::named(icon.vfdash_name, theme) {
        Some(picture) if theme.character_display.is_some() => picture.into(),
        Some(picture) if !room.is_cells() => OneCellIconWidget {
            icon: picture.into(),
        }
        .into(),
        _ => SegmentIconWidget {
            cells: icon.segments,
        }
        .into(),
    }
}

/// It is blank unless all its cells fit, since half of `>>` means something else.
struct SegmentIconWidget {
    cells: &'static [&'static str],
}

impl Widget for SegmentIconWidget {
    fn draw(&self, canvas: &mut Canvas<'_>) {
        if self.cells.len() > canvas.width() as usize {
            return;
        }
        for (x, names) in (0..).zip(self.cells) {
            canvas.put(x, Face::Strokes(Strokes::named(names)));
        }
    }
}

/// If the icon is wider than the cell, its middle columns are left out.
struct OneCellIconWidget {
    icon: Node,
}

impl Widget for OneCellIconWidget {
    fn draw(&self, canvas: &mut Canvas<'_>) {
        let measuring_room = Room::pixels(MEASURING_WIDTH, CELL_HEIGHT as u32);
        let full_width = self.icon.need(Axis::Horizontal, measuring_room).natural;
        let room = Room {
            size: Size::new(full_width, canvas.height()),
            medium: Medium::Pixels,
        };
        let mut motion = Motion::default();
        let (picture, _) = motion.draw(room, Duration::ZERO, |scratch| self.icon.draw(scratch));
        let Picture::Pixels(bitmap) = picture else {
            return;
        };
        let width = full_width.min(canvas.width());
        let skipped_columns = full_width - width;
        let columns = (0..width).map(|x| {
            if x < width / 2 {
                bitmap.column(x)
            } else {
                bitmap.column(x + skipped_columns)
            }
        });
        canvas.light_columns(Point::zero(), columns);
    }
}
