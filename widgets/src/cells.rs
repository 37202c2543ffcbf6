//! What widgets share for drawing in cells.

use embedded_graphics::prelude::*;
use vfdash_core::{Canvas, Cell, CellDots};

/// The pixels that the width of a character cell stands for.
pub(crate) const CELL_WIDTH: u32 = 6;
/// The pixels that its height stands for on a segment panel.
pub(crate) const SEGMENT_CELL_HEIGHT: u32 = 16;
/// The pixels that its height stands for on a character display.
pub(crate) const ROW_HEIGHT: u32 = CellDots::HEIGHT;

/// Puts cells into one row from the left, until they end or the box does.
pub(crate) fn put_cells<'a>(
    canvas: &mut Canvas<'_>,
    row: i32,
    cells: impl IntoIterator<Item = &'a Cell>,
) {
    for (x, &cell) in (0..canvas.width() as i32).zip(cells) {
        canvas.put_at(Point::new(x, row), cell);
    }
}
