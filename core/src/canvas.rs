//! What a widget draws on.

use std::any::Any;
use std::convert::Infallible;
use std::mem;
use std::time::Duration;

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;

use crate::cell::{Cell, Emphasis};
use crate::character_display::CharacterDisplay;
use crate::clipped_picture::ClippedPicture;
use crate::frame::Picture;
use crate::motion_states::{WidgetMotionStates, WidgetTreeAddress};
use crate::room::{Medium, Room};

/// The box in which one widget draws. Its top left is (0, 0), and nothing drawn outside it shows.
///
/// On a pixel panel it is an embedded-graphics `DrawTarget`. On a panel of cells use
/// [`Canvas::put`] or [`Canvas::put_at`]. Pixels on such a panel, and cells on a pixel panel, are
/// ignored.
pub struct Canvas<'a> {
    picture: ClippedPicture<'a>,
    motion: &'a mut WidgetMotionStates,
    room: Room,
    address: WidgetTreeAddress,
}

impl<'a> Canvas<'a> {
    pub(crate) fn new(
        picture: &'a mut Picture,
        motion: &'a mut WidgetMotionStates,
        room: Room,
    ) -> Self {
        Self {
            picture: ClippedPicture::new(picture, room.size),
            motion,
            room,
            address: WidgetTreeAddress::default(),
        }
    }
}

impl Canvas<'_> {
    /// The size of the canvas, and whether that is in pixels or cells.
    pub fn room(&self) -> Room {
        self.room
    }

    /// The width of the canvas, in pixels or cells.
    pub fn width(&self) -> u32 {
        self.room.size.width
    }

    /// The height of the canvas, in pixels or cells.
    pub fn height(&self) -> u32 {
        self.room.size.height
    }

    /// What the panel can show, if it is a character display.
    pub fn character_display(&self) -> Option<CharacterDisplay> {
        self.motion.character_display
    }

    /// A canvas for a part of this one, such as the box of a child. What lies outside this one is
    /// clipped.
    pub fn region(&mut self, top_left: Point, size: Size) -> Canvas<'_> {
        Canvas {
            picture: self.picture.region(top_left, size),
            motion: self.motion,
            room: Room { size, ..self.room },
            address: self.address,
        }
    }

    /// The time of this frame, since the program started.
    pub fn uptime(&self) -> Duration {
        self.motion.uptime
    }

    /// How long the panel takes for a frame; zero if it keeps up with anything. Frames with motion
    /// come no closer than this, so a widget moves evenly if it goes equally far in each.
    pub fn frame_time(&self) -> Duration {
        self.motion.grid.frame_time
    }

    /// The nearest length that is a whole number of [frames](Canvas::frame_time), and at least one.
    pub fn whole_frames(&self, length: Duration) -> Duration {
        self.motion.grid.whole_frames(length)
    }

    /// Calls `draw` with a state that lasts from frame to frame, even when the widget is built
    /// again.
    ///
    /// The state belongs to the widget's place in the tree, for as long as `is_mine` accepts it. A
    /// widget that finds none there may have moved, so it goes on from another `T` that `is_mine`
    /// accepts, or else from the default. A state that a frame does not use is dropped.
    pub fn with_state<T: Any + Clone + Default + Send + Sync, R>(
        &mut self,
        is_mine: impl Fn(&T) -> bool,
        draw: impl FnOnce(&mut Canvas<'_>, &mut T) -> R,
    ) -> R {
        let mut state = self.motion.restore_state(self.address, is_mine);
        let position = self.motion.reserve_state();
        let result = draw(self, &mut state);
        self.motion.save_state(position, self.address, state);
        result
    }

    /// Draws the child that has this place in its parent's list.
    pub(crate) fn draw_at_place(&mut self, place: usize, draw: impl FnOnce(&mut Canvas<'_>)) {
        let outer_address = self.address;
        self.address.enter_place(place);
        draw(self);
        self.address = outer_address;
    }

    /// Draws one of several pages that share this canvas. The motion on the page starts again
    /// when `key` changes. With a key of 0, it is part of the page around it.
    ///
    /// Returns the longest [`Canvas::hold_for`] of the widgets on the page.
    pub fn draw_page(&mut self, key: u64, draw: impl FnOnce(&mut Canvas<'_>)) -> Duration {
        let outer_address = self.address;
        let outer_hold = mem::take(&mut self.motion.longest_hold);
        if key != 0 {
            self.address.enter_page(key);
        }
        draw(self);
        self.address = outer_address;
        let page_hold = self.motion.longest_hold;
        self.hold_for(outer_hold);
        page_hold
    }

    /// Asks that the current [page](Canvas::draw_page) stays for `wait` more, because not all of
    /// it has been shown yet.
    pub fn hold_for(&mut self, wait: Duration) {
        self.motion.longest_hold = self.motion.longest_hold.max(wait);
    }

    /// How long this key has been used in every frame. Widgets that share a key move together.
    /// For motion that goes on while the content changes, see [`Canvas::with_state`].
    pub fn age(&mut self, key: u64) -> Duration {
        self.motion.age(key)
    }

    /// Asks for another frame after `wait`, because the picture will look different then.
    pub fn redraw_in(&mut self, wait: Duration) {
        self.motion.redraw_in(wait);
    }

    /// Returns the number of whole periods in the [age](Canvas::age) of this key, and asks for
    /// another frame when the next period begins.
    pub fn beat(&mut self, key: u64, period: Duration) -> u64 {
        let age = self.age(key).as_nanos();
        let period = self.whole_frames(period).as_nanos().max(1);
        let until_next = period - age % period;
        self.redraw_in(Duration::from_nanos(until_next as u64));
        (age / period) as u64
    }

    /// Lights columns of up to 32 pixels, from left to right. Each set bit of a column lights a
    /// pixel, and bit 0 is the top one.
    pub fn light_columns(&mut self, top_left: Point, columns: impl IntoIterator<Item = u32>) {
        self.picture.paint_columns(top_left, columns, set_bits);
    }

    /// Lights a rectangle of pixels.
    pub fn light(&mut self, top_left: Point, size: Size) {
        let area = Rectangle::new(top_left, size);
        self.picture.paint_area(area, set_bits);
    }

    /// Makes every lit pixel of the canvas dark, and every dark pixel lit.
    pub fn invert(&mut self) {
        self.picture.paint_area(self.bounding_box(), flip_bits);
    }

    /// Darkens every pixel or cell of the canvas.
    pub fn erase(&mut self) {
        self.picture.paint_area(self.bounding_box(), clear_bits);
        self.picture.change_cells(|cell| *cell = Cell::default());
    }

    /// Sets one cell in the top row. `x` counts from the left of the canvas.
    pub fn put(&mut self, x: i32, cell: impl Into<Cell>) {
        self.put_at(Point::new(x, 0), cell);
    }

    /// Sets one cell in any row.
    pub fn put_at(&mut self, position: Point, cell: impl Into<Cell>) {
        self.picture.set_cell(position, cell.into());
    }

    /// Gives this emphasis to every cell of the canvas that is not blinking.
    pub fn emphasise(&mut self, emphasis: Emphasis) {
        self.picture.change_cells(|cell| {
            if matches!(cell.emphasis, Emphasis::Plain | Emphasis::Highlight) {
                cell.emphasis = emphasis;
            }
        });
    }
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
        const TOP_PIXEL_ONLY: [u32; 1] = [1];

        if self.room.medium == Medium::Pixels {
            for Pixel(point, color) in pixels {
                let paint = |word, mask| paint_bits(word, mask, color);
                self.picture.paint_columns(point, TOP_PIXEL_ONLY, paint);
            }
        }
        Ok(())
    }

    fn fill_solid(&mut self, area: &Rectangle, color: BinaryColor) -> Result<(), Infallible> {
        let paint = |word, mask| paint_bits(word, mask, color);
        self.picture.paint_area(*area, paint);
        Ok(())
    }
}

#[inline]
fn set_bits(word: u32, mask: u32) -> u32 {
    word | mask
}

#[inline]
fn clear_bits(word: u32, mask: u32) -> u32 {
    word & !mask
}

#[inline]
fn flip_bits(word: u32, mask: u32) -> u32 {
    word ^ mask
}

#[inline]
fn paint_bits(word: u32, mask: u32, color: BinaryColor) -> u32 {
    match color {
        BinaryColor::On => set_bits(word, mask),
        BinaryColor::Off => clear_bits(word, mask),
    }
}
