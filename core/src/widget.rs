//! The trait for things that draw themselves, and the space that they ask for.

use std::time::Duration;

use crate::canvas::Canvas;
use crate::room::{Axis, Room};

/// Something that draws itself in a box, such as a text or a bar.
///
/// A widget holds no state, because its screen builds it again whenever the data change. How far
/// it has moved is kept by [`Canvas::with_state`].
///
/// # Example
///
/// A dot that moves one pixel to the right each second:
///
/// ```
/// use std::time::Duration;
/// use embedded_graphics::prelude::{Point, Size};
/// use vfdash_core::{Axis, Bitmap, Canvas, Motion, Need, Picture, Room, Widget};
///
/// const SECOND: Duration = Duration::from_secs(1);
///
/// struct MovingDot;
///
/// impl Widget for MovingDot {
///     fn need(&self, axis: Axis, _room: Room) -> Need {
///         match axis {
///             Axis::Horizontal => Need::stretch(2),
///             Axis::Vertical => Need::fixed(1),
///         }
///     }
///
///     fn draw(&self, canvas: &mut Canvas<'_>) {
///         // `beat` counts seconds and asks for the next frame. Any number can be the key.
///         let key = 1;
///         let seconds = canvas.beat(key, SECOND);
///         let x = seconds % u64::from(canvas.width().max(1));
///         canvas.light(Point::new(x as i32, 0), Size::new(1, 1));
///     }
/// }
///
/// // A `Motion` draws frames without a panel, and remembers what moves between them.
/// let mut motion = Motion::default();
/// let room = Room::pixels(4, 1);
///
/// let (picture, next_frame) = motion.draw(room, Duration::ZERO, |canvas| MovingDot.draw(canvas));
/// assert_eq!(picture, Picture::Pixels(Bitmap::from_rows(&["#..."])));
/// assert_eq!(next_frame, Some(SECOND));
///
/// let (picture, _) = motion.draw(room, SECOND, |canvas| MovingDot.draw(canvas));
/// assert_eq!(picture, Picture::Pixels(Bitmap::from_rows(&[".#.."])));
/// ```
pub trait Widget: std::any::Any {
    /// How much of `room` the widget asks for in one direction. By default, an equal share of the
    /// free space.
    fn need(&self, _axis: Axis, _room: Room) -> Need {
        Need::stretch(1)
    }

    /// Draws the widget. One that moves also calls [`Canvas::redraw_in`] or [`Canvas::beat`].
    fn draw(&self, canvas: &mut Canvas<'_>);

    /// How long the widget takes to show all of its content once, as when a text scrolls. Its
    /// screen stays for that long, so that the text can be read to its end. By default, no time.
    fn cycle(&self, _room: Room) -> Duration {
        Duration::ZERO
    }
}

/// The width or the height that a widget asks for, in pixels or cells.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Need {
    /// The smallest length at which the widget is still useful.
    pub least: u32,
    /// The length that shows all of the widget.
    pub natural: u32,
    /// The widget's share of the free space, compared with its neighbours; 0 takes none.
    pub weight: u32,
}

impl Need {
    /// Asks for exactly this length.
    pub fn fixed(extent: u32) -> Self {
        Self {
            least: extent,
            natural: extent,
            weight: 0,
        }
    }

    /// Asks for at least this length, and for a share of the free space.
    pub fn stretch(least: u32) -> Self {
        Self {
            least,
            natural: least,
            weight: 1,
        }
    }

    /// The greater value of each field: what two widgets need when one lies on top of the other.
    pub fn max(self, other: Self) -> Self {
        Self {
            least: self.least.max(other.least),
            natural: self.natural.max(other.natural),
            weight: self.weight.max(other.weight),
        }
    }
}
