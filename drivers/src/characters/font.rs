//! The dots of each character, and the way back from dots to a character.

use std::collections::HashMap;
use std::sync::LazyLock;

use unicode_normalization::UnicodeNormalization;
use vfdash_core::{CellDots, Strokes};

/// Latin-1 and Latin Extended-A, and the Romanian letters with a comma.
const ACCENTED_LETTERS: [std::ops::RangeInclusive<char>; 2] = ['À'..='ž', 'Ș'..='ț'];

/// A combining mark, its first row, and its rows.
const ACCENTS: [(char, usize, &str); 13] = [
    ('\u{300}', 0, ".#... ..#.."),
    ('\u{301}', 0, "...#. ..#.."),
    ('\u{302}', 0, "..#.. .#.#."),
    ('\u{303}', 0, ".##.# #..#."),
    ('\u{304}', 0, ".###."),
    ('\u{306}', 0, "#...# .###."),
    ('\u{307}', 0, "..#.."),
    ('\u{308}', 0, ".#.#."),
    ('\u{30A}', 0, ".###. .#.#."),
    ('\u{30B}', 0, ".#..# #..#."),
    ('\u{30C}', 0, ".#.#. ..#.."),
    ('\u{326}', 7, ".##.."),
    ('\u{328}', 7, "...##"),
];
const CEDILLA: char = '\u{327}';
const COMMA_BELOW: char = '\u{326}';

/// For each of [`Strokes::NAMES`], its first row and its rows.
const STROKES: [(usize, &str); 14] = [
    (0, "#####"),
    (0, "....# ....# ....# ....#"),
    (3, "....# ....# ....# ....#"),
    (6, "#####"),
    (3, "#.... #.... #.... #...."),
    (0, "#.... #.... #.... #...."),
    (3, "###.."),
    (3, "..###"),
    (1, "#.... .#... ..#.."),
    (0, "..#.. ..#.. ..#.. ..#.."),
    (1, "....# ...#. ..#.."),
    (3, "..#.. ...#. ....#"),
    (3, "..#.. ..#.. ..#.. ..#.."),
    (3, "..#.. .#... #...."),
];

static FONT: LazyLock<CellFont> = LazyLock::new(CellFont::load);

#[derive(Default)]
struct CellFont {
    dots: HashMap<char, CellDots>,
    characters: HashMap<CellDots, char>,
}

impl CellFont {
    fn load() -> Self {
        let mut font = Self::default();
        font.add(' ', CellDots::default());
        for line in include_str!("font.txt").lines() {
            if let Some((character, dots)) = parse_line(line) {
                font.add(character, dots);
            }
        }
        for letter in ACCENTED_LETTERS.into_iter().flatten() {
            if let Some(dots) = font.compose(letter) {
                font.add(letter, dots);
            }
        }
        font
    }

    fn add(&mut self, character: char, dots: CellDots) {
        self.dots.insert(character, dots);
        self.characters.entry(dots).or_insert(character);
    }

    /// `None` unless it is a known letter with one known accent.
    fn compose(&self, letter: char) -> Option<CellDots> {
        let parts: Vec<char> = letter.nfd().collect();
        let &[base, mark] = parts.as_slice() else {
            return None;
        };
        // One row is too little to tell these two apart.
        let mark = if mark == CEDILLA { COMMA_BELOW } else { mark };
        let &(_, first_row, rows) = ACCENTS.iter().find(|(known, ..)| *known == mark)?;
        let is_above = first_row == 0;
        let base = if is_above && base == 'i' { 'ı' } else { base };
        let mut dots = *self.dots.get(&base)?;
        if is_above {
            dots = clear_two_top_rows(dots);
        }
        Some(overlay(dots, parse_rows(first_row, rows)))
    }
}

/// A tall letter loses its second row. It moves down into the row of the cursor, as `g` does.
fn clear_two_top_rows(dots: CellDots) -> CellDots {
    match dots.0 {
        [0, 0, ..] => dots,
        [0, b, c, d, e, f, g, _] => CellDots([0, 0, b, c, d, e, f, g]),
        [a, _, c, d, e, f, g, _] => CellDots([0, 0, a, c, d, e, f, g]),
    }
}

fn overlay(mut dots: CellDots, other: CellDots) -> CellDots {
    for (row, other_row) in dots.0.iter_mut().zip(other.0) {
        *row |= other_row;
    }
    dots
}

/// `None` for a comment.
fn parse_line(line: &str) -> Option<(char, CellDots)> {
    let (character, rest) = line.split_once(' ')?;
    let (first_row, rows) = rest.split_once(' ')?;
    let dots = parse_rows(first_row.parse().ok()?, rows);
    Some((character.parse().ok()?, dots))
}

fn parse_rows(first_row: usize, rows: &str) -> CellDots {
    let mut dots = CellDots::default();
    for (row, text) in dots.0[first_row..].iter_mut().zip(rows.split(' ')) {
        for dot in text.chars() {
            *row = (*row << 1) | u8::from(dot == '#');
        }
    }
    dots
}

pub(super) fn dots_of(character: char) -> Option<CellDots> {
    FONT.dots.get(&character).copied()
}

pub(super) fn character_with(dots: CellDots) -> Option<char> {
    FONT.characters.get(&dots).copied()
}

/// In no particular order.
pub(super) fn all_characters() -> impl Iterator<Item = char> {
    FONT.dots.keys().copied()
}

/// For a widget that knows only segment panels.
pub(super) fn dots_of_strokes(strokes: Strokes) -> CellDots {
    let mut dots = CellDots::default();
    for (bit, (first_row, rows)) in STROKES.into_iter().enumerate() {
        if strokes.bits() & (1 << bit) != 0 {
            dots = overlay(dots, parse_rows(first_row, rows));
        }
    }
    dots
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_of_the_font_is_a_character_that_fits_its_cell() {
        let lines = include_str!("font.txt").lines();
        for line in lines.filter(|line| !line.starts_with("//")) {
            let (character, dots) = parse_line(line).expect(line);
            let words: Vec<_> = line.split(' ').collect();
            let first_row: usize = words[1].parse().unwrap();
            assert!(first_row + words[2..].len() <= 8, "{line}");
            assert!(words[2..].iter().all(|row| row.len() == 5), "{line}");
            assert_eq!(dots_of(character), Some(dots), "{line}");
        }
    }

    #[test]
    fn every_character_of_ascii_and_latin_1s_letters_has_a_shape_of_its_own() {
        for character in (' '..='~').chain('À'..='ÿ') {
            let dots = dots_of(character).unwrap();
            assert_eq!(character_with(dots), Some(character));
        }
    }

    #[test]
    fn an_accent_lies_above_its_letter() {
        assert_eq!(
            dots_of('é'),
            Some(parse_rows(0, "...#. ..#.. .###. #...# ##### #.... .###."))
        );
        assert_eq!(
            dots_of('Ä'),
            Some(parse_rows(
                0,
                ".#.#. ..... .###. #...# #...# ##### #...# #...#"
            ))
        );
    }
}
