use embedded_graphics::prelude::*;
use vfdash_core::{Axis, Canvas, Need, Room, Widget};

/// Empty space, which pushes its neighbours apart.
#[derive(Clone, Copy, Debug)]
pub struct Spacer;

impl Widget for Spacer {
    fn need(&self, axis: Axis, room: Room) -> Need {
        // In cells there is no gap, so this is all that keeps two words apart.
        Need::stretch(u32::from(axis == Axis::Horizontal && room.is_cells()))
    }

    fn draw(&self, _: &mut Canvas<'_>) {}
}

/// A line across a row or a column. On a segment panel, an empty cell.
#[derive(Clone, Copy, Debug)]
pub struct Divider;

impl Widget for Divider {
    fn need(&self, _: Axis, _: Room) -> Need {
        Need::fixed(1)
    }

    fn draw(&self, canvas: &mut Canvas<'_>) {
        let Size { width, height } = canvas.size();
        let size = if width < height {
            Size::new(1, height)
        } else {
            Size::new(width, 1)
        };
        canvas.light(Point::zero(), size);
    }
}
