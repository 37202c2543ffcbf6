//! Shapes and text from embedded-graphics as widgets.

use std::convert::Infallible;

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use vfdash_core::{Axis, Bitmap, Canvas, Need, Room, Widget};

use crate::cells::{CELL_WIDTH, ROW_HEIGHT, SEGMENT_CELL_HEIGHT};
use crate::image::draw_bitmap_in_cells;
use crate::needs::picture_need;

/// Any embedded-graphics `Drawable` as a widget.
///
/// Its coordinates start at the top left of its box, and it asks for the room up to the last pixel
/// that it draws. Colours are reduced to lit and dark. A segment panel shows it in coarse strokes.
///
/// ```
/// use embedded_graphics::{pixelcolor::BinaryColor, prelude::*, primitives::*};
/// use vfdash_widgets::{Drawing, snapshot};
///
/// let outline = PrimitiveStyle::with_stroke(BinaryColor::On, 1);
/// let circle = Circle::new(Point::zero(), 5).into_styled(outline);
///
/// assert_eq!(snapshot::pixels(Drawing(circle), 7, 5), [
///     ".###...",
///     "##.##..",
///     "#...#..",
///     "##.##..",
///     ".###...",
/// ]);
/// ```
///
/// In a row or a column, it takes only the space that it draws in:
///
/// ```
/// # use embedded_graphics::{pixelcolor::BinaryColor, prelude::*, primitives::*};
/// # use vfdash_widgets::Drawing;
/// use vfdash_core::{Axis, Node, Room};
///
/// let filled = PrimitiveStyle::with_fill(BinaryColor::On);
/// let widget = Node::from(Drawing(Circle::new(Point::zero(), 9).into_styled(filled)));
///
/// assert_eq!(widget.need(Axis::Horizontal, Room::pixels(96, 16)).natural, 9);
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Drawing<D>(pub D);

impl<D: Drawable<Color: Into<BinaryColor>>> Drawing<D> {
    fn draw_on(&self, target: &mut impl DrawTarget<Color = BinaryColor, Error = Infallible>) {
        let Ok(_) = self.0.draw(&mut target.color_converted());
    }

    /// The size up to its last pixel in this box.
    fn extent(&self, room: Room) -> Size {
        let size = if room.is_cells() {
            let height = SEGMENT_CELL_HEIGHT.max(room.size.height * ROW_HEIGHT);
            Size::new(room.size.width * CELL_WIDTH, height)
        } else {
            room.size
        };
        let mut target = MeasuringDrawTarget {
            size,
            extent: Size::zero(),
        };
        self.draw_on(&mut target);
        target.extent
    }
}

impl<D: Drawable<Color: Into<BinaryColor>> + 'static> Widget for Drawing<D> {
    fn need(&self, axis: Axis, room: Room) -> Need {
        picture_need(self.extent(room), axis, room)
    }

    fn draw(&self, canvas: &mut Canvas<'_>) {
        if canvas.room().is_cells() {
            let mut bitmap = Bitmap::new(self.extent(canvas.room()));
            self.draw_on(&mut bitmap);
            draw_bitmap_in_cells(canvas, &bitmap);
        } else {
            self.draw_on(canvas);
        }
    }
}

/// A target that only measures, since not every `Drawable` knows its size.
struct MeasuringDrawTarget {
    size: Size,
    extent: Size,
}

impl OriginDimensions for MeasuringDrawTarget {
    fn size(&self) -> Size {
        self.size
    }
}

impl DrawTarget for MeasuringDrawTarget {
    type Color = BinaryColor;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<BinaryColor>>>(
        &mut self,
        pixels: I,
    ) -> Result<(), Infallible> {
        let area = self.bounding_box();
        for Pixel(point, _) in pixels {
            if area.contains(point) {
                let up_to_point = Size::new(point.x as u32 + 1, point.y as u32 + 1);
                self.extent = self.extent.component_max(up_to_point);
            }
        }
        Ok(())
    }
}
