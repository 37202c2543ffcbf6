//! What widgets share for drawing on a segment panel.

use vfdash_core::{Canvas, Cell};

/// The pixels that the width of a character cell stands for.
pub(crate) const CELL_WIDTH: u32 = 6;
/// The pixels that its height stands for.
pub(crate) const CELL_HEIGHT: u32 = 16;

/// Puts cells from the left, until they end or the box does.
pub(crate) fn put_cells<'a>(canvas: &mut Canvas<'_>, cells: impl IntoIterator<Item = &'a Cell>) {
    for (x, &cell) in (0..canvas.width() as i32).zip(cells) {
        canvas.put(x, cell);
    }
}
