//! Fonts for starburst characters, and the way back from segments to text.
//!
//! ```text
//!  ----a----    -a1- -a2-
//!  f h i j b    f h i j b
//!  -g1- -g2-    g1  g3  g2
//!  e m l k c    e m l k c
//!  ----d----    -d1- -d2-
//! ```

use std::sync::LazyLock;

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use vfdash_core::{Face, Strokes};

/// The segments of a 17-segment cell, in bit order.
pub(crate) const NAMES_17: [&str; 17] = [
    "a1", "a2", "b", "c", "d1", "d2", "e", "f", "g1", "g2", "g3", "h", "i", "j", "k", "l", "m",
];

/// Where two characters look alike, the first is what the shape is read as. The shapes of
/// `CEFILMNOQRSTUY1` are those that the HP 53131A draws itself.
#[rustfmt::skip]
const GLYPHS: &[(char, &str)] = &[
    (' ', ""), ('0', "a b c d e f"), ('1', "i l"), ('2', "a b d e g1 g2"), ('3', "a b c d g1 g2"),
    ('4', "b c f g1 g2"), ('5', "a c d f g1 g2"), ('6', "a c d e f g1 g2"), ('7', "a b c"),
    ('8', "a b c d e f g1 g2"), ('9', "a b c d f g1 g2"),
    ('A', "a b c e f g1 g2"), ('B', "a b c d g2 i l"), ('C', "a d e f"), ('D', "a b c d i l"),
    ('E', "a d e f g1 g2"), ('F', "a e f g1 g2"), ('G', "a c d e f g2"), ('H', "b c e f g1 g2"),
    ('I', "a d i l"), ('J', "b c d e"), ('K', "e f g1 j k"), ('L', "d e f"), ('M', "b c e f h j"),
    ('N', "b c e f h k"), ('O', "a b c d e f"), ('P', "a b e f g1 g2"), ('Q', "a b c d e f k"),
    ('R', "a b e f g1 g2 k"), ('S', "a c d g2 h"), ('T', "a i l"), ('U', "b c d e f"),
    ('V', "e f j m"), ('W', "b c e f k m"), ('X', "h j k m"), ('Y', "h j l"), ('Z', "a d j m"),
    ('!', "b c j"), ('"', "f i"), ('#', "b c d g1 g2 i l"), ('$', "a c d f g1 g2 i l"),
    ('%', "c f g1 g2 h j k m"), ('&', "a d e g1 h j k"), ('\'', "i"), ('(', "j k"), (')', "h m"),
    ('*', "g1 g2 h i j k l m"), ('+', "g1 g2 i l"), (',', "m"), ('-', "g1 g2"), ('.', "l"),
    ('/', "j m"), (':', "a d"), (';', "a m"), ('<', "d j k"), ('=', "d g1 g2"), ('>', "d h m"),
    ('?', "a b g2 l"), ('@', "a b d e f g2 i"), ('[', "a d e f g1"), ('\\', "h k"),
    (']', "a b c d g2"), ('^', "k m"), ('_', "d"), ('`', "h"), ('{', "a d g1 h m"), ('|', "e f"),
    ('}', "a d g2 j k"), ('~', "a"), ('°', "a f g1 i"),
];

/// What the split bars and the centre piece draw better.
#[rustfmt::skip]
const GLYPHS_17: &[(char, &str)] = &[
    (':', "g3"), ('.', "d1"), (';', "g3 m"), ('!', "i g3 d2"), ('[', "a2 d2 i g3 l"),
    (']', "a1 d1 i g3 l"), ('{', "a2 d2 g1 i g3 l"), ('}', "a1 d1 g2 i g3 l"), ('°', "a1 f g1 i"),
    ('%', "a1 f g1 i j g3 m l g2 c d2"),
];

/// The shape of each character in one kind of cell.
pub(crate) struct SegmentFont {
    glyphs: Vec<SegmentGlyph>,
    from_strokes: fn(Strokes) -> u32,
}

struct SegmentGlyph {
    letter: char,
    /// One bit for each segment.
    segments: u32,
}

pub(crate) static FONT_14: LazyLock<SegmentFont> =
    LazyLock::new(|| SegmentFont::new(|strokes| strokes.bits().into(), &[]));
pub(crate) static FONT_17: LazyLock<SegmentFont> =
    LazyLock::new(|| SegmentFont::new(widen, GLYPHS_17));

impl SegmentFont {
    /// The shapes of [`GLYPHS`], except for the characters that `overrides` has in 17 segments.
    fn new(from_strokes: fn(Strokes) -> u32, overrides: &[(char, &str)]) -> Self {
        let mut glyphs = Vec::with_capacity(GLYPHS.len());
        for &(letter, names) in GLYPHS {
            let segments = match overrides.iter().find(|(other, _)| *other == letter) {
                Some((_, names_17)) => bits_17(names_17),
                None => from_strokes(Strokes::named(names)),
            };
            glyphs.push(SegmentGlyph { letter, segments });
        }
        Self {
            glyphs,
            from_strokes,
        }
    }

    /// Lower case is drawn as upper case, and what has no shape as `?`.
    pub fn segments(&self, face: Face) -> u32 {
        match face {
            Face::Blank => 0,
            Face::Strokes(strokes) => (self.from_strokes)(strokes),
            Face::Char(letter) => {
                let shape = self.shape_of(letter.to_ascii_uppercase());
                shape.or_else(|| self.shape_of('?')).unwrap_or(0)
            }
        }
    }

    /// Reads a line of cells. A shape that is no character, such as part of a bar, reads as `▒`.
    pub fn read(&self, cells: impl Iterator<Item = u32>) -> Vec<char> {
        let mut line: Vec<char> = cells.map(|segments| self.letter_of(segments)).collect();
        for index in 0..line.len() {
            if line[index] == '0' && is_letter_o(&line, index) {
                line[index] = 'O';
            }
        }
        line
    }

    fn shape_of(&self, letter: char) -> Option<u32> {
        let glyph = self.glyphs.iter().find(|glyph| glyph.letter == letter)?;
        Some(glyph.segments)
    }

    fn letter_of(&self, segments: u32) -> char {
        let glyph = self.glyphs.iter().find(|glyph| glyph.segments == segments);
        glyph.map_or('▒', |glyph| glyph.letter)
    }
}

/// O and 0 are one shape: it is the letter where it touches a letter and no digit. More of the
/// same shape in between do not count.
fn is_letter_o(line: &[char], index: usize) -> bool {
    let before = line[..index].iter().rfind(|&&other| other != '0');
    let after = line[index..].iter().find(|&&other| other != '0');
    let neighbours = [*before.unwrap_or(&' '), *after.unwrap_or(&' ')];
    let touches_letter = neighbours.iter().any(char::is_ascii_alphabetic);
    let touches_digit = neighbours.iter().any(char::is_ascii_digit);
    touches_letter && !touches_digit
}

/// The bits of the segments of [`NAMES_17`] that are named, with spaces between them.
fn bits_17(names: &str) -> u32 {
    let mut bits = 0;
    for name in names.split(' ') {
        if let Some(bit) = NAMES_17.iter().position(|known| *known == name) {
            bits |= 1 << bit;
        }
    }
    bits
}

/// The same strokes in a 17-segment cell, joined through its centre piece.
fn widen(strokes: Strokes) -> u32 {
    /// For each of the fourteen strokes, its bits among [`NAMES_17`].
    const WIDER: [u32; 14] = [
        0b11,      // a: a1 and a2
        1 << 2,    // b
        1 << 3,    // c
        0b11 << 4, // d: d1 and d2
        1 << 6,    // e
        1 << 7,    // f
        1 << 8,    // g1
        1 << 9,    // g2
        1 << 11,   // h
        1 << 12,   // i
        1 << 13,   // j
        1 << 14,   // k
        1 << 15,   // l
        1 << 16,   // m
    ];
    /// The segment g3.
    const CENTRE: u32 = 1 << 10;
    /// The first six strokes, a to f, are the outline. All the others end at the centre.
    const OUTLINE_STROKES: u32 = 6;

    let mut bits = 0;
    for (stroke, wider) in WIDER.iter().enumerate() {
        if strokes.bits() & (1 << stroke) != 0 {
            bits |= wider;
        }
    }
    let meeting_in_the_centre = (strokes.bits() >> OUTLINE_STROKES).count_ones();
    if meeting_in_the_centre >= 2 {
        bits |= CENTRE;
    }
    bits
}

/// The pixels of one position on a segment panel's `DrawTarget`: y is the number of a segment's
/// bit.
pub(crate) fn segment_pixels(
    position: u32,
    segments: u32,
) -> impl Iterator<Item = Pixel<BinaryColor>> {
    (0..NAMES_17.len() as i32).map(move |y| {
        let is_lit = segments & (1 << y) != 0;
        Pixel(Point::new(position as i32, y), is_lit.into())
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_printable_character_has_a_shape_of_its_own() {
        for font in [&*FONT_14, &*FONT_17] {
            for letter in (' '..='~').filter(|letter| !matches!(letter, 'O' | 'o')) {
                let read = font.read([font.segments(Face::Char(letter))].into_iter());
                assert_eq!(read, [letter.to_ascii_uppercase()]);
            }
        }
    }

    #[test]
    fn the_ring_is_read_by_its_neighbours() {
        let text = "OFF 10 MOON 00 20C";
        let segments = |letter| FONT_14.segments(Face::Char(letter));
        let read = FONT_14.read(text.chars().map(segments));
        assert_eq!(String::from_iter(read), text);
    }
}
