use std::convert::Infallible;

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use vfdash_core::{Axis, Bitmap, Canvas, Need, Room, Widget};

use crate::{CELL_WIDTH, Image};

/// The pixels that the height of a segment character stands for.
const CELL_HEIGHT: u32 = 16;

/// Any embedded-graphics `Drawable` as a widget.
///
/// Its coordinates start at the top left of its box, and it asks for the room up to the last pixel
/// that it draws. Colours are reduced to lit and dark. A segment panel shows it in coarse strokes.
///
/// ```
/// use embedded_graphics::{pixelcolor::BinaryColor, prelude::*, primitives::*};
/// use vfdash_core::{Axis, Node, Room};
/// use vfdash_widgets::Drawing;
///
/// let circle = Circle::new(Point::zero(), 9).into_styled(PrimitiveStyle::with_fill(BinaryColor::On));
///
/// let widget = Node::from(Drawing(circle));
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
            Size::new(room.size.width * CELL_WIDTH, CELL_HEIGHT)
        } else {
            room.size
        };
        let mut ruler = Ruler {
            size,
            extent: Size::zero(),
        };
        self.draw_on(&mut ruler);
        ruler.extent
    }
}

impl<D: Drawable<Color: Into<BinaryColor>> + 'static> Widget for Drawing<D> {
    fn need(&self, axis: Axis, room: Room) -> Need {
        let extent = self.extent(room);
        let in_cells = Size::new(extent.width.div_ceil(CELL_WIDTH), 1);
        Need::fixed(axis.of(if room.is_cells() { in_cells } else { extent }))
    }

    fn draw(&self, canvas: &mut Canvas<'_>) {
        if canvas.room().is_cells() {
            let mut bitmap = Bitmap::new(self.extent(canvas.room()));
            self.draw_on(&mut bitmap);
            Image::from(bitmap).draw(canvas);
        } else {
            self.draw_on(canvas);
        }
    }
}

/// A target that only measures, since not every `Drawable` knows its size.
struct Ruler {
    size: Size,
    extent: Size,
}

impl OriginDimensions for Ruler {
    fn size(&self) -> Size {
        self.size
    }
}

impl DrawTarget for Ruler {
    type Color = BinaryColor;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<BinaryColor>>>(
        &mut self,
        pixels: I,
    ) -> Result<(), Infallible> {
        let area = self.bounding_box();
        for Pixel(point, _) in pixels {
            if area.contains(point) {
                self.extent = self
                    .extent
                    .component_max(Size::new(point.x as u32 + 1, point.y as u32 + 1));
            }
        }
        Ok(())
    }
}
