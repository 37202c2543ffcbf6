//! The glyphs that were drawn for vfdash.

use super::large_digits::DIGIT_SEGMENTS;
use super::{accents, glyph};

const TINY_DIGITS: [&str; 10] = [
    "### #.# #.# #.# ###",
    ".#. ##. .#. .#. ###",
    "### ..# ### #.. ###",
    "### ..# .## ..# ###",
    "#.# #.# ### ..# ..#",
    "### #.. ### ..# ###",
    "### #.. ### #.# ###",
    "### ..# ..# .#. .#.",
    "### #.# ### #.# ###",
    "### #.# ### ..# ###",
];

pub(super) fn classic(letter: char) -> Option<Vec<u16>> {
    look_up(include_str!("classic.txt"), letter).or_else(|| accents::compose(letter, classic))
}

pub(super) fn rounded(letter: char) -> Option<Vec<u16>> {
    look_up(include_str!("digits.txt"), letter)
}

/// What U8g2's tiny font lacks or draws too tall for six rows, and square digits, which are easier
/// to read than its round ones.
pub(super) fn tiny(letter: char) -> Option<Vec<u16>> {
    match letter {
        '0'..='9' => {
            let rows = TINY_DIGITS[letter.to_digit(10)? as usize];
            Some(glyph::from_rows(0, rows.split(' ')))
        }
        '`' => Some(vec![0b01, 0b10]),
        'i' => Some(vec![0b01_1101]),
        'j' => Some(vec![0b10_0000, 0b01_1101]),
        'א'..='ת' => tiny_hebrew(letter),
        _ => None,
    }
}

/// The classic Hebrew letters are six rows high, which just fits the tiny font.
fn tiny_hebrew(letter: char) -> Option<Vec<u16>> {
    const SIX_ROWS: u16 = 0b11_1111;
    // Only lamed uses the top row.
    let rows_up = if letter == 'ל' { 0 } else { 1 };
    let mut columns = classic(letter)?;
    for column in &mut columns {
        *column = (*column >> rows_up) & SIX_ROWS;
    }
    Some(columns)
}

pub(super) fn seven_segment(letter: char) -> Option<Vec<u16>> {
    const WIDTH: usize = 9;
    const UPPER_SIDE: u16 = 0b0000_0000_0111_1100;
    const LOWER_SIDE: u16 = 0b0011_1110_0000_0000;
    if matches!(letter, ':' | '.' | '-') {
        return rounded(letter);
    }
    let segments = DIGIT_SEGMENTS[letter.to_digit(10)? as usize];
    let mut columns = vec![0; WIDTH];
    for (x, column) in columns.iter_mut().enumerate() {
        for segment in segments.chars() {
            *column |= match (segment, x) {
                ('a', 2..=6) => 0b11,
                ('g', 2..=6) => 0b11 << 7,
                ('d', 2..=6) => 0b11 << 14,
                ('f', 0 | 1) | ('b', 7 | 8) => UPPER_SIDE,
                ('e', 0 | 1) | ('c', 7 | 8) => LOWER_SIDE,
                _ => 0,
            };
        }
    }
    Some(columns)
}

/// Finds a glyph in a font file. The top of `classic.txt` describes the format.
fn look_up(table: &str, letter: char) -> Option<Vec<u16>> {
    for line in table.lines() {
        if line.starts_with("//") {
            continue;
        }
        if let Some(columns) = parse_glyph(line, letter) {
            return Some(columns);
        }
        if let Some(twin) = parse_twin(line, letter)
            && let Some(columns) = look_up(table, twin)
        {
            return Some(columns);
        }
    }
    None
}

/// The glyph on this line, if it is that of `letter`.
fn parse_glyph(line: &str, letter: char) -> Option<Vec<u16>> {
    let mut words = line.strip_prefix(letter)?.split_whitespace();
    let first_row = words.next()?.parse().ok()?;
    Some(glyph::from_rows(first_row, words))
}

/// The character that looks the same as `letter`, if this line names one.
fn parse_twin(line: &str, letter: char) -> Option<char> {
    let mut pairs = line.strip_prefix('=')?.split_whitespace().peekable();
    // With a row number, the line is the glyph of `=` itself.
    if pairs.peek()?.parse::<u32>().is_ok() {
        return None;
    }
    let twin = pairs.find_map(|pair| pair.strip_prefix(letter))?;
    twin.chars().next()
}
