//! Letters of the classic font that are built from a base letter and accents.

use unicode_normalization::char::decompose_canonical;

use super::glyph;

/// The two rows in which accents above a letter are drawn.
const ACCENT_ROWS: u16 = 0b11;
const DIAERESIS: &str = "#.#";
/// For letters that are four columns wide, on which the narrow one cannot be centred.
const WIDE_DIAERESIS: &str = "#..#";

struct AccentShape {
    first_row: u32,
    /// Rows of `#` and `.`, with spaces between them.
    rows: &'static str,
}

impl AccentShape {
    fn of(combining_mark: char) -> Option<Self> {
        let (first_row, rows) = match combining_mark {
            '\u{300}' => (0, "#.. .#."),
            '\u{301}' => (0, "..# .#."),
            '\u{302}' => (0, ".#. #.#"),
            '\u{303}' => (0, ".#.# #.#."),
            '\u{304}' => (0, "###"),
            '\u{306}' => (0, "#..# .##."),
            '\u{307}' => (0, ".#."),
            '\u{308}' => (0, DIAERESIS),
            '\u{309}' => (0, "##. .#."),
            '\u{30A}' => (0, "### #.#"),
            '\u{30B}' => (0, ".#.# .#.#"),
            '\u{30C}' => (0, "#.# .#."),
            '\u{31B}' => (1, "...#"),
            '\u{323}' => (7, ".#."),
            '\u{326}' | '\u{327}' => (7, "##."),
            '\u{328}' => (7, "...#"),
            _ => return None,
        };
        Some(Self { first_row, rows })
    }

    fn add_to(&self, base: Vec<u16>) -> Vec<u16> {
        let rows = if self.rows == DIAERESIS && base.len() == WIDE_DIAERESIS.len() {
            WIDE_DIAERESIS
        } else {
            self.rows
        };
        let accent = glyph::from_rows(self.first_row, rows.split(' '));
        let accent = glyph::centre(accent, base.len());
        let mut columns = glyph::centre(base, accent.len());
        for (column, accent_column) in columns.iter_mut().zip(accent) {
            *column |= accent_column;
        }
        columns
    }
}

/// Builds a letter from its base and its accents. `None` if it has no accent, or an unknown part.
pub(super) fn compose(letter: char, find_base: fn(char) -> Option<Vec<u16>>) -> Option<Vec<u16>> {
    let mut parts = Vec::new();
    decompose_canonical(letter, |part| parts.push(part));
    let (&base, marks) = parts.split_first()?;
    if marks.is_empty() {
        return None;
    }
    let mut accents = Vec::new();
    for &mark in marks {
        accents.push(AccentShape::of(mark)?);
    }

    let has_accent_above = accents.iter().any(|accent| accent.first_row == 0);
    // The accent replaces the dot of a Latin or Cyrillic i.
    let loses_dot = has_accent_above && matches!(base, 'i' | 'і');
    let mut columns = find_base(if loses_dot { 'ı' } else { base })?;
    let is_tall = columns.iter().any(|column| column & ACCENT_ROWS != 0);
    if has_accent_above && is_tall {
        for column in &mut columns {
            *column = shorten(*column);
        }
    }
    for accent in accents {
        columns = accent.add_to(columns);
    }
    Some(columns)
}

/// Removes the second and sixth rows of a tall letter, to make room for an accent above it.
fn shorten(column: u16) -> u16 {
    let top = column & 0b0000_0001;
    let middle = column & 0b0001_1100;
    let bottom = column & 0b1100_0000;
    (top << 2) | (middle << 1) | bottom
}
