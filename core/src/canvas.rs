use std::convert::Infallible;
use std::time::Duration;

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;

use crate::{Cell, Emphasis, Medium, Picture, Room, earliest};

/// The clocks of one screen's moving parts. It outlives the widget trees, so a marquee keeps its
/// place when the script runs again.
#[derive(Debug, Default)]
pub struct Motion {
    uptime: Duration,
    /// When each key of the last frame was first drawn.
    previous: Vec<(u64, Duration)>,
    current: Vec<(u64, Duration)>,
    next_change: Option<Duration>,
}

impl Motion {
    /// Draws one frame at `uptime`. Returns it, and the uptime at which it will look different.
    pub fn draw(
        &mut self,
        room: Room,
        uptime: Duration,
        draw: impl FnOnce(&mut Canvas<'_>),
    ) -> (Picture, Option<Duration>) {
        self.uptime = uptime;
        self.next_change = None;
        std::mem::swap(&mut self.previous, &mut self.current);
        self.current.clear();
        let mut picture = Picture::blank(room);
        let clip = Rectangle::new(Point::zero(), room.size);
        draw(&mut Canvas { picture: &mut picture, motion: self, room, origin: Point::zero(), clip });
        (picture, self.next_change)
    }
}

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
            room: Room { size, medium: self.room.medium },
            origin,
            clip: self.clip.intersection(&Rectangle::new(origin, size)),
        }
    }

    /// How long something has been drawn under this key in every frame. Derive the key from the
    /// content, and new content starts at zero.
    pub fn age(&mut self, key: u64) -> Duration {
        let motion = &mut *self.motion;
        let find = |keys: &[(u64, Duration)]| keys.iter().find(|known| known.0 == key).map(|known| known.1);
        let since = find(&motion.current).unwrap_or_else(|| {
            let since = find(&motion.previous).unwrap_or(motion.uptime);
            motion.current.push((key, since));
            since
        });
        motion.uptime.saturating_sub(since)
    }

    /// Says that the picture will look different after `wait`.
    pub fn redraw_in(&mut self, wait: Duration) {
        let due = self.motion.uptime.saturating_add(wait.max(Duration::from_millis(1)));
        self.motion.next_change = earliest(self.motion.next_change, Some(due));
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
        let Picture::Pixels(bitmap) = self.picture else { return };
        let (x, y) = (self.origin.x.saturating_add(top_left.x), self.origin.y.saturating_add(top_left.y));
        let (across, down) = (self.clip.columns(), self.clip.rows());
        let (left, top) = (x.max(across.start), y.max(down.start));
        let mask = low_bits(down.end.saturating_sub(top));
        for (x, bits) in (left..across.end).zip(columns.into_iter().skip(left.abs_diff(x) as usize)) {
            bitmap.paint_column(x as u32, top as u32, bits.checked_shr(top.abs_diff(y)).unwrap_or(0) & mask, &paint);
        }
    }
}

fn low_bits(count: i32) -> u32 {
    u32::MAX.checked_shr(32 - count.clamp(0, 32) as u32).unwrap_or(0)
}

impl OriginDimensions for Canvas<'_> {
    fn size(&self) -> Size {
        self.room.size
    }
}

impl DrawTarget for Canvas<'_> {
    type Color = BinaryColor;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<BinaryColor>>>(&mut self, pixels: I) -> Result<(), Infallible> {
        if self.room.medium == Medium::Pixels {
            for Pixel(point, color) in pixels {
                self.paint_columns(point, [1], |word, mask| if color.is_on() { word | mask } else { word & !mask });
            }
        }
        Ok(())
    }

    fn fill_solid(&mut self, area: &Rectangle, color: BinaryColor) -> Result<(), Infallible> {
        self.paint(*area, |word, mask| if color.is_on() { word | mask } else { word & !mask });
        Ok(())
    }
}
