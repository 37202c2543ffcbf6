//! The size of the MDM166A.

use embedded_graphics::geometry::Size;

/// Its size in pixels.
pub const SIZE: Size = Size::new(96, 16);
