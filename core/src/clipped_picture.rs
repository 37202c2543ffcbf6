//! Painting pixels and cells into a part of a picture.

use std::iter;

use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;

use crate::cell::Cell;
use crate::frame::Picture;

/// How many pixels of a column are painted at once: one for each bit of a `u32`.
const COLUMN_BITS: u32 = u32::BITS;

/// A picture with a moved origin, of which only one rectangle can be changed.
///
/// Where a method takes `paint`, `paint(word, mask)` gives the new pixels of a word of the bitmap.
/// The bits of `mask` are the pixels to change.
pub(crate) struct ClippedPicture<'a> {
    picture: &'a mut Picture,
    /// The width of the whole picture, which is where a row of cells ends.
    row_length: usize,
    /// In the picture's coordinates, as is `clip`.
    origin: Point,
    clip: Rectangle,
}

impl<'a> ClippedPicture<'a> {
    pub fn new(picture: &'a mut Picture, size: Size) -> Self {
        let origin = Point::zero();
        Self {
            picture,
            row_length: size.width as usize,
            origin,
            clip: Rectangle::new(origin, size),
        }
    }

    pub fn region(&mut self, top_left: Point, size: Size) -> ClippedPicture<'_> {
        let origin = self.origin + top_left;
        ClippedPicture {
            picture: self.picture,
            row_length: self.row_length,
            origin,
            clip: self.clip.intersection(&Rectangle::new(origin, size)),
        }
    }

    pub fn set_cell(&mut self, position: Point, cell: Cell) {
        let point = self.origin + position;
        if let Picture::Cells(cells) = self.picture
            && self.clip.contains(point)
        {
            cells[point.y as usize * self.row_length + point.x as usize] = cell;
        }
    }

    /// Calls `change` on each cell that can be changed. A picture of pixels has none.
    pub fn change_cells(&mut self, change: impl Fn(&mut Cell)) {
        let Picture::Cells(cells) = self.picture else {
            return;
        };
        for point in self.clip.points() {
            change(&mut cells[point.y as usize * self.row_length + point.x as usize]);
        }
    }

    pub fn paint_area(&mut self, area: Rectangle, paint: impl Fn(u32, u32) -> u32 + Copy) {
        let rows = area.rows();
        let visible_rows = self.clip.translate(-self.origin).rows();
        let start = rows.start.max(visible_rows.start);
        let end = rows.end.min(visible_rows.end);
        for top in (start..end).step_by(COLUMN_BITS as usize) {
            let columns = iter::repeat_n(low_bits(end - top), area.size.width as usize);
            self.paint_columns(Point::new(area.top_left.x, top), columns, paint);
        }
    }

    /// Only the visible columns cost anything, if `columns` can skip the others.
    pub fn paint_columns(
        &mut self,
        top_left: Point,
        columns: impl IntoIterator<Item = u32>,
        paint: impl Fn(u32, u32) -> u32,
    ) {
        let Picture::Pixels(bitmap) = self.picture else {
            return;
        };
        let left = self.origin.x.saturating_add(top_left.x);
        let top = self.origin.y.saturating_add(top_left.y);
        let clip_columns = self.clip.columns();
        let clip_rows = self.clip.rows();

        let visible_left = left.max(clip_columns.start);
        let visible_top = top.max(clip_rows.start);
        let hidden_columns = visible_left.abs_diff(left) as usize;
        let hidden_rows = visible_top.abs_diff(top);
        let visible_bits = low_bits(clip_rows.end.saturating_sub(visible_top));

        let visible_columns = columns.into_iter().skip(hidden_columns);
        for (x, column) in (visible_left..clip_columns.end).zip(visible_columns) {
            let bits = column.checked_shr(hidden_rows).unwrap_or(0) & visible_bits;
            bitmap.paint_column(x as u32, visible_top as u32, bits, &paint);
        }
    }
}

/// A word whose lowest `count` bits are set. A count outside 0 to 32 is taken as the nearer end.
fn low_bits(count: i32) -> u32 {
    let count = count.clamp(0, COLUMN_BITS as i32) as u32;
    u32::MAX.checked_shr(COLUMN_BITS - count).unwrap_or(0)
}
