//! The size of the TF5100's display.

use embedded_graphics::geometry::Size;

/// Its size as a `DrawTarget`: x 0 to 7 are the large characters, 8 to 11 the small ones, and y is
/// the segment.
pub const SIZE: Size = Size::new(12, 17);
pub(super) const LARGE_CELLS: u32 = 8;
pub(super) const SMALL_CELLS: u32 = 4;
