//! Making and changing glyphs. A glyph is a list of columns, in which bit 0 is the top row.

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

/// Adds dark columns on both sides, until it is at least `width` wide.
pub(super) fn centre(glyph: Vec<u16>, width: usize) -> Vec<u16> {
    let free = width.saturating_sub(glyph.len());
    let left = free / 2;
    [vec![0; left], glyph, vec![0; free - left]].concat()
}

/// Removes the dark columns on both sides.
pub(super) fn trim(mut glyph: Vec<u16>) -> Vec<u16> {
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
    let mut doubled = Vec::with_capacity(2 * glyph.len());
    for column in glyph {
        let mut stretched = 0;
        for y in 0..8 {
            if column & (1 << y) != 0 {
                stretched |= 0b11 << (2 * y);
            }
        }
        doubled.extend([stretched, stretched]);
    }
    doubled
}
