//! Making and changing glyphs. A glyph is a list of columns, in which bit 0 is the top row.

use std::ops::Range;

use embedded_graphics::prelude::*;
use vfdash_core::Bitmap;

/// A column of a glyph of any size. The fonts of up to 16 pixels are made of `u16`s.
pub(super) type TallColumn = u128;

/// A glyph from rows of `#` and `.`, with the first of them at `first_row`.
pub(super) fn from_rows<'a>(first_row: u32, rows: impl Iterator<Item = &'a str>) -> Vec<u16> {
    let mut columns = Vec::new();
    for (y, row) in (first_row..).zip(rows) {
        if columns.len() < row.len() {
            columns.resize(row.len(), 0);
        }
        for (column, mark) in columns.iter_mut().zip(row.bytes()) {
            if mark == b'#' {
                *column |= 1 << y;
            }
        }
    }
    columns
}

/// For a picture of up to 128 rows.
pub(super) fn from_bitmap(picture: &Bitmap) -> Vec<TallColumn> {
    let size = picture.size();
    let column = |x| {
        let pixels = (0..size.height).map(|y| TallColumn::from(picture.get(x, y)) << y);
        pixels.sum()
    };
    (0..size.width).map(column).collect()
}

/// Adds dark columns on both sides, until it is at least `width` wide.
pub(super) fn centre<C: Copy + Default>(glyph: Vec<C>, width: usize) -> Vec<C> {
    let free = width.saturating_sub(glyph.len());
    let left = free / 2;
    let dark = |count| vec![C::default(); count];
    [dark(left), glyph, dark(free - left)].concat()
}

/// Removes the dark columns on both sides.
pub(super) fn trim(mut glyph: Vec<TallColumn>) -> Vec<TallColumn> {
    while glyph.last() == Some(&0) {
        glyph.pop();
    }
    let dark_columns = glyph.iter().take_while(|&&column| column == 0).count();
    glyph.split_off(dark_columns)
}

/// Thickens each stroke to the right, but never closes a gap of one pixel.
pub(super) fn embolden(glyph: Vec<u16>) -> Vec<u16> {
    let column_at = |x: usize| glyph.get(x).copied().unwrap_or(0);
    let mut bold = Vec::with_capacity(glyph.len() + 1);
    let mut left = 0;
    for x in 0..=glyph.len() {
        let column = column_at(x);
        let right = column_at(x + 1);
        bold.push(column | (left & !right));
        left = column;
    }
    bold
}

/// Makes a glyph of eight rows twice as wide and twice as high.
pub(super) fn double(glyph: Vec<u16>) -> Vec<u16> {
    narrow(enlarge(&widen(glyph), 2))
}

/// Makes each pixel a square of `factor` pixels each way.
pub(super) fn enlarge(glyph: &[TallColumn], factor: u32) -> Vec<TallColumn> {
    let mut enlarged = Vec::with_capacity(glyph.len() * factor as usize);
    for column in glyph {
        let mut stretched = 0;
        for y in 0..TallColumn::BITS {
            stretched |= ((column >> (y / factor)) & 1) << y;
        }
        enlarged.extend(std::iter::repeat_n(stretched, factor as usize));
    }
    enlarged
}

pub(super) fn move_down(glyph: Vec<TallColumn>, rows: u32) -> Vec<TallColumn> {
    glyph.into_iter().map(|column| column << rows).collect()
}

/// A rectangle of that width over those rows.
pub(super) fn outline(width: u32, rows: Range<u32>) -> Vec<TallColumn> {
    let top_and_bottom = (1 << rows.start) | (1 << (rows.end - 1));
    let side = rows.fold(0, |column, y| column | (1 << y));
    let column = |x| {
        let is_side = x == 0 || x == width - 1;
        if is_side { side } else { top_and_bottom }
    };
    (0..width).map(column).collect()
}

/// Moves the rows above `row` down by one, over it.
pub(super) fn remove_row(glyph: &mut [TallColumn], row: u32) {
    let above: TallColumn = (1 << row) - 1;
    let below = !above << 1;
    for column in glyph {
        *column = ((*column & above) << 1) | (*column & below);
    }
}

pub(super) fn widen(glyph: Vec<u16>) -> Vec<TallColumn> {
    glyph.into_iter().map(TallColumn::from).collect()
}

/// For a glyph of up to 16 rows.
pub(super) fn narrow(glyph: Vec<TallColumn>) -> Vec<u16> {
    glyph.into_iter().map(|column| column as u16).collect()
}
