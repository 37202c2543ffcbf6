use std::any::Any;
use std::convert::Infallible;
use std::time::Duration;

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;

use crate::motion::Address;
use crate::{Cell, Emphasis, Medium, Motion, Picture, Room};

/// A widget's own box: its top left is (0, 0), and nothing drawn outside it shows.
///
/// On a pixel panel it is an embedded-graphics `DrawTarget`. On a segment panel use
/// [`Canvas::put`]. What is drawn in the other medium is dropped.
pub struct Canvas<'a> {
    picture: &'a mut Picture,
    motion: &'a mut Motion,
    room: Room,
    /// In the picture's coordinates, as is `clip`.
    origin: Point,
    clip: Rectangle,
    address: Address,
}

impl<'a> Canvas<'a> {
    pub(crate) fn new(picture: &'a mut Picture, motion: &'a mut Motion, room: Room) -> Self {
        let origin = Point::zero();
        Self {
            picture,
            motion,
            room,
            origin,
            clip: Rectangle::new(origin, room.size),
            address: Address::default(),
        }
    }
}

impl Canvas<'_> {
    /// Its size and medium.
    pub fn room(&self) -> Room {
        self.room
    }

    /// Its width, in pixels or cells.
    pub fn width(&self) -> u32 {
        self.room.size.width
    }

    /// Its height, in pixels or cells.
    pub fn height(&self) -> u32 {
        self.room.size.height
    }

    /// A canvas for a child. The part of it that lies outside this one is clipped.
    pub fn region(&mut self, top_left: Point, size: Size) -> Canvas<'_> {
        let origin = self.origin + top_left;
        Canvas {
            picture: self.picture,
            motion: self.motion,
            room: Room {
                size,
                medium: self.room.medium,
            },
            origin,
            clip: self.clip.intersection(&Rectangle::new(origin, size)),
            address: self.address,
        }
    }

    /// The time of this frame, since the program started.
    pub fn uptime(&self) -> Duration {
        self.motion.uptime
    }

    /// Draws with a state that lasts from frame to frame, also when the widget is built anew.
    ///
    /// The state belongs to the widget's place in the tree, for as long as `is_mine` accepts it. A
    /// widget that finds none there may have moved, so it goes on from another `T` that `is_mine`
    /// accepts, or else from a new one. A state that a frame does not use is dropped.
    pub fn with_state<T: Any + Clone + Default + Send + Sync, R>(
        &mut self,
        is_mine: impl Fn(&T) -> bool,
        draw: impl FnOnce(&mut Canvas<'_>, &mut T) -> R,
    ) -> R {
        let own = self.motion.claim_state(self.address, &is_mine);
        let mut state = own
            .or_else(|| self.motion.copy_state(self.address.page, &is_mine))
            .unwrap_or_default();
        let position = self.motion.reserve_state();
        let result = draw(self, &mut state);
        self.motion.store_state(position, self.address, state);
        result
    }

    /// Draws the child that has this place in its parent's list.
    pub(crate) fn draw_at_place(&mut self, place: usize, draw: impl FnOnce(&mut Canvas<'_>)) {
        let outer_place = self.address.place;
        self.address.place = outer_place.rotate_left(13) ^ (place as u64).wrapping_add(1);
        draw(self);
        self.address.place = outer_place;
    }

    /// Draws one of several pages that share this box. The motion on it starts over when `key`
    /// changes; a key of 0 stands for the page around it.
    ///
    /// Returns the longest [`Canvas::hold_for`] of the widgets on it.
    pub fn draw_page(&mut self, key: u64, draw: impl FnOnce(&mut Canvas<'_>)) -> Duration {
        let outer_page = self.address.page;
        let outer_hold = std::mem::take(&mut self.motion.hold);
        if key != 0 {
            self.address.page = outer_page.rotate_left(17) ^ key;
        }
        draw(self);
        self.address.page = outer_page;
        let hold = self.motion.hold;
        self.hold_for(outer_hold);
        hold
    }

    /// Asks that the page stays for so long, because not all of it has been shown yet.
    pub fn hold_for(&mut self, wait: Duration) {
        self.motion.hold = self.motion.hold.max(wait);
    }

    /// How long something has been drawn under this key in every frame. All that share a key keep
    /// in step. For motion that goes on while the content changes, see [`Canvas::with_state`].
    pub fn age(&mut self, key: u64) -> Duration {
        self.motion.age(key)
    }

    /// Says that the picture will look different after `wait`.
    pub fn redraw_in(&mut self, wait: Duration) {
        self.motion.redraw_in(wait);
    }

    /// Counts whole periods of [`Canvas::age`], and asks for a redraw at the next.
    pub fn beat(&mut self, key: u64, period: Duration) -> u64 {
        let (age, period) = (self.age(key).as_nanos(), period.as_nanos().max(1));
        self.redraw_in(Duration::from_nanos((period - age % period) as u64));
        (age / period) as u64
    }

    /// Lights columns of up to 32 pixels, from left to right. Bit 0 of each is its top.
    pub fn light_columns(&mut self, top_left: Point, columns: impl IntoIterator<Item = u32>) {
        self.paint_columns(top_left, columns, |word, mask| word | mask);
    }

    /// Lights a rectangle.
    pub fn light(&mut self, top_left: Point, size: Size) {
        self.paint(Rectangle::new(top_left, size), |word, mask| word | mask);
    }

    /// Exchanges lit and dark pixels in the whole box.
    pub fn invert(&mut self) {
        self.paint(self.bounding_box(), |word, mask| word ^ mask);
    }

    /// Darkens the whole box, in either medium.
    pub fn erase(&mut self) {
        self.paint(self.bounding_box(), |word, mask| word & !mask);
        self.cells().fill(Cell::default());
    }

    /// Sets one cell of a segment panel.
    pub fn put(&mut self, x: i32, cell: impl Into<Cell>) {
        let at = self.origin + Point::new(x, 0);
        if let Picture::Cells(cells) = self.picture
            && self.clip.contains(at)
        {
            cells[at.x as usize] = cell.into();
        }
    }

    /// Gives every cell in the box this emphasis, unless it blinks already.
    pub fn emphasise(&mut self, emphasis: Emphasis) {
        for cell in self.cells() {
            if matches!(cell.emphasis, Emphasis::Plain | Emphasis::Highlight) {
                cell.emphasis = emphasis;
            }
        }
    }

    fn cells(&mut self) -> &mut [Cell] {
        match self.picture {
            Picture::Cells(cells) if !self.clip.is_zero_sized() => {
                &mut cells[self.clip.top_left.x as usize..][..self.clip.size.width as usize]
            }
            _ => &mut [],
        }
    }

    fn paint(&mut self, area: Rectangle, paint: impl Fn(u32, u32) -> u32 + Copy) {
        let (rows, clip) = (area.rows(), self.clip.translate(-self.origin).rows());
        let (first, end) = (rows.start.max(clip.start), rows.end.min(clip.end));
        for top in (first..end).step_by(32) {
            let columns = std::iter::repeat_n(low_bits(end - top), area.size.width as usize);
            self.paint_columns(Point::new(area.top_left.x, top), columns, paint);
        }
    }

    /// Only the columns that show cost anything, if `columns` can skip.
    fn paint_columns(
        &mut self,
        top_left: Point,
        columns: impl IntoIterator<Item = u32>,
        paint: impl Fn(u32, u32) -> u32,
    ) {
        let Picture::Pixels(bitmap) = self.picture else {
            return;
        };
        let (x, y) = (
            self.origin.x.saturating_add(top_left.x),
            self.origin.y.saturating_add(top_left.y),
        );
        let (across, down) = (self.clip.columns(), self.clip.rows());
        let (left, top) = (x.max(across.start), y.max(down.start));
        let mask = low_bits(down.end.saturating_sub(top));
        for (x, bits) in (left..across.end).zip(columns.into_iter().skip(left.abs_diff(x) as usize))
        {
            bitmap.paint_column(
                x as u32,
                top as u32,
                bits.checked_shr(top.abs_diff(y)).unwrap_or(0) & mask,
                &paint,
            );
        }
    }
}

fn low_bits(count: i32) -> u32 {
    u32::MAX
        .checked_shr(32 - count.clamp(0, 32) as u32)
        .unwrap_or(0)
}

impl OriginDimensions for Canvas<'_> {
    fn size(&self) -> Size {
        self.room.size
    }
}

impl DrawTarget for Canvas<'_> {
    type Color = BinaryColor;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<BinaryColor>>>(
        &mut self,
        pixels: I,
    ) -> Result<(), Infallible> {
        if self.room.medium == Medium::Pixels {
            for Pixel(point, color) in pixels {
                self.paint_columns(point, [1], |word, mask| {
                    if color.is_on() {
                        word | mask
                    } else {
                        word & !mask
                    }
                });
            }
        }
        Ok(())
    }

    fn fill_solid(&mut self, area: &Rectangle, color: BinaryColor) -> Result<(), Infallible> {
        self.paint(*area, |word, mask| {
            if color.is_on() {
                word | mask
            } else {
                word & !mask
            }
        });
        Ok(())
    }
}
