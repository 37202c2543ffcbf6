//! The parts of the HP 53131A's display, and their names.

use embedded_graphics::geometry::Size;

/// The number of characters.
pub(super) const POSITIONS: usize = 12;
/// It has the unit marks in place of a separator.
pub(super) const LAST_POSITION: usize = POSITIONS - 1;
/// The number of segments in a character, without its separator.
pub(super) const GLYPH_SEGMENTS: usize = 14;
/// One scan of the tube has a word for each position, and four extra words.
pub(super) const WORDS_PER_FRAME: usize = 16;

/// Its size as a `DrawTarget`: x is the position, and y one of the [`SEGMENTS`].
pub const SIZE: Size = Size::new(POSITIONS as u32, SEGMENTS.len() as u32);

/// The segments of a position. The last three make its separator; position 11 has none.
#[rustfmt::skip]
pub const SEGMENTS: [&str; 17] = [
    "a", "b", "c", "d", "e", "f", "g1", "g2", "h", "i", "j", "k", "l", "m",
    "dot", "upper_dot", "tail",
];

/// The names of the labels under positions 0 to 11, then of the unit marks.
#[rustfmt::skip]
pub const INDICATORS: [&str; 17] = [
    "period", "freq", "+wid", "-wid", "rise", "fall",
    "time", "ch1", "ch2", "ch3", "limit", "extref",
    "m", "hz", "u", "s", "gate",
];

/// Other names for indicators: the alias, then the indicator.
pub(super) const ALIASES: [(&str, &str); 2] = [("pos_wid", "+wid"), ("neg_wid", "-wid")];

/// The segments that a position has.
pub(super) fn segments_at(position: usize) -> &'static [&'static str] {
    if position == LAST_POSITION {
        &SEGMENTS[..GLYPH_SEGMENTS]
    } else {
        &SEGMENTS
    }
}
