//! The size of the DM-140GINK.

use embedded_graphics::geometry::Size;

/// Its size in pixels.
pub const SIZE: Size = Size::new(112, 16);
