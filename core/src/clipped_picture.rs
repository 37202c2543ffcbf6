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
    /// In the picture's coordinates, as is `clip`.
    origin: Point,
    clip: Rectangle,
}

impl<'a> ClippedPicture<'a> {
    pub fn new(picture: &'a mut Picture, size: Size) -> Self {
        let origin = Point::zero();
        Self {
            picture,
            origin,
            clip: Rectangle::new(origin, size),
        }
    }

    pub fn region(&mut self, top_left: Point, size: Size) -> ClippedPicture<'_> {
        let origin = self.origin + top_left;
        ClippedPicture {
            picture: self.picture,
            origin,
            clip: self.clip.intersection(&Rectangle::new(origin, size)),
        }
    }

    pub fn set_cell(&mut self, x: i32, cell: Cell) {
        let point = self.origin + Point::new(x, 0);
        if let Picture::Cells(cells) = self.picture
            && self.clip.contains(point)
        {
            cells[point.x as usize] = cell;
        }
    }

    /// The cells that can be changed. A picture of pixels has none.
    pub fn cells_mut(&mut self) -> &mut [Cell] {
        match self.picture {
            Picture::Cells(cells) if !self.clip.is_zero_sized() => {
                let start = self.clip.top_left.x as usize;
                let end = start + self.clip.size.width as usize;
                &mut cells[start..end]
            }
            _ => &mut [],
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
