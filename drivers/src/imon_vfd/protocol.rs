//! All that the kernel's node takes: one code for each cell, in a single write.

use embedded_graphics::geometry::Size;

/// Its columns and rows.
pub const SIZE: Size = Size::new(16, 2);
pub(super) const CELL_COUNT: usize = (SIZE.width * SIZE.height) as usize;
