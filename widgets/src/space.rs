//! What goes between the children of a row or a column.

use embedded_graphics::prelude::*;
use vfdash_core::{Axis, Canvas, Face, Need, Room, Widget};

/// Empty space, which pushes its neighbours apart.
///
/// ```
/// use vfdash_widgets::{Flex, Spacer, Text, Theme, snapshot};
///
/// let theme = Theme::default();
/// let name = Text::plain("CPU", &theme);
/// let load = Text::plain("7%", &theme);
/// let row = Flex::row(vec![name.into(), Spacer.into(), load.into()], &theme);
///
/// assert_eq!(snapshot::cells(row, 8), "CPU   7%");
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Spacer;

impl Widget for Spacer {
    fn need(&self, axis: Axis, room: Room) -> Need {
        if axis == Axis::Horizontal && room.is_cells() {
            // In cells there is no gap, so this is all that keeps two words apart.
            Need::stretch(1)
        } else {
            Need::stretch(0)
        }
    }

    fn draw(&self, _: &mut Canvas<'_>) {}
}

/// A line across a row or a column. On a segment panel, an empty cell. A character display shows
/// it across a column only if it has a row to spare.
///
/// ```
/// use vfdash_widgets::{Divider, Flex, Spacer, Theme, snapshot};
///
/// let row = Flex::row(vec![Spacer.into(), Divider.into(), Spacer.into()], &Theme::default());
///
/// assert_eq!(snapshot::pixels(row, 9, 3), [
///     "....#....",
///     "....#....",
///     "....#....",
/// ]);
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Divider;

impl Widget for Divider {
    fn need(&self, axis: Axis, room: Room) -> Need {
        let is_optional = axis == Axis::Vertical && room.is_cells();
        Need {
            least: if is_optional { 0 } else { 1 },
            ..Need::fixed(1)
        }
    }

    fn draw(&self, canvas: &mut Canvas<'_>) {
        if canvas.character_display().is_some() {
            draw_line_of_characters(canvas);
            return;
        }
        let Size { width, height } = canvas.size();
        let size = if width < height {
            Size::new(1, height)
        } else {
            Size::new(width, 1)
        };
        canvas.light(Point::zero(), size);
    }
}

fn draw_line_of_characters(canvas: &mut Canvas<'_>) {
    if canvas.width() == 1 {
        for y in 0..canvas.height() as i32 {
            canvas.put_at(Point::new(0, y), Face::Char('|'));
        }
    } else {
        for x in 0..canvas.width() as i32 {
            canvas.put(x, Face::Char('-'));
        }
    }
}
