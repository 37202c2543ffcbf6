//! The glyphs drawn for vfdash, and those derived from them.

use unicode_normalization::char::decompose_canonical;

pub(super) fn classic(letter: char) -> Option<Vec<u16>> {
    look_up(include_str!("classic.txt"), letter).or_else(|| accented(letter))
}

pub(super) fn rounded(letter: char) -> Option<Vec<u16>> {
    look_up(include_str!("digits.txt"), letter)
}

/// What the tiny font lacks or draws too tall for six rows, and square digits, which read better than its round ones.
pub(super) fn tiny(letter: char) -> Option<Vec<u16>> {
    #[rustfmt::skip]
const DIGITS: [&str; 10] = [
        "### #.# #.# #.# ###", ".#. ##. .#. .#. ###", "### ..# ### #.. ###", "### ..# .## ..# ###", "#.# #.# ### ..# ..#",
        "### #.. ### ..# ###", "### #.. ### #.# ###", "### ..# ..# .#. .#.", "### #.# ### #.# ###", "### #.# ### ..# ###",
    ];
    match letter {
        '0'..='9' => Some(columns(0, DIGITS[letter.to_digit(10)? as usize].split(' '))),
        '`' => Some(vec![0b01, 0b10]),
        'i' => Some(vec![0b01_1101]),
        'j' => Some(vec![0b10_0000, 0b01_1101]),
        _ => hebrew(letter),
    }
}

/// The classic letters are six rows high, which just fits the tiny font.
fn hebrew(letter: char) -> Option<Vec<u16>> {
    let glyph = classic(letter).filter(|_| ('א'..='ת').contains(&letter))?;
    Some(
        glyph
            .into_iter()
            .map(|column| column >> u16::from(letter != 'ל') & 0x3F)
            .collect(),
    )
}

fn look_up(table: &str, letter: char) -> Option<Vec<u16>> {
    table
        .lines()
        .filter(|line| !line.starts_with("//"))
        .find_map(|line| {
            let rest = line
                .strip_prefix(letter)
                .or_else(|| line.strip_prefix('='))?;
            let mut words = rest.split_whitespace().peekable();
            match words.peek()?.parse::<u32>() {
                Ok(first_row) if line.starts_with(letter) => {
                    Some(columns(first_row, words.skip(1)))
                }
                Ok(_) => None,
                Err(_) => look_up(
                    table,
                    words
                        .find_map(|pair| pair.strip_prefix(letter))?
                        .chars()
                        .next()?,
                ),
            }
        })
}

fn columns<'a>(first_row: u32, rows: impl Iterator<Item = &'a str>) -> Vec<u16> {
    let mut columns = Vec::new();
    for (y, row) in (first_row..).zip(rows) {
        columns.resize(columns.len().max(row.len()), 0);
        row.bytes()
            .zip(&mut columns)
            .for_each(|(mark, column)| *column |= u16::from(mark == b'#') << y);
    }
    columns
}

/// The first row and the rows of an accent.
fn accent(mark: char) -> Option<(u32, &'static str)> {
    Some(match mark {
        '\u{300}' => (0, "#.. .#."),
        '\u{301}' => (0, "..# .#."),
        '\u{302}' => (0, ".#. #.#"),
        '\u{303}' => (0, ".#.# #.#."),
        '\u{304}' => (0, "###"),
        '\u{306}' => (0, "#..# .##."),
        '\u{307}' => (0, ".#."),
        '\u{308}' => (0, "#.#"),
        '\u{309}' => (0, "##. .#."),
        '\u{30A}' => (0, "### #.#"),
        '\u{30B}' => (0, ".#.# .#.#"),
        '\u{30C}' => (0, "#.# .#."),
        '\u{31B}' => (1, "...#"),
        '\u{323}' => (7, ".#."),
        '\u{326}' | '\u{327}' => (7, "##."),
        '\u{328}' => (7, "...#"),
        _ => return None,
    })
}

/// Builds a letter from its base and its accents.
fn accented(letter: char) -> Option<Vec<u16>> {
    let mut parts = Vec::new();
    decompose_canonical(letter, |part| parts.push(part));
    let (&base, marks) = parts.split_first().filter(|(_, marks)| !marks.is_empty())?;
    let accents: Vec<_> = marks
        .iter()
        .map(|&mark| accent(mark))
        .collect::<Option<_>>()?;
    let has_accent_above = accents.iter().any(|&(row, _)| row == 0);
    let mut glyph = classic(if has_accent_above && matches!(base, 'i' | 'і') {
        'ı'
    } else {
        base
    })?;
    if has_accent_above && glyph.iter().any(|column| column & 0b11 != 0) {
        // A tall letter gives up its second and sixth rows to make room.
        let squashed =
            |column: u16| (column & 1) << 2 | (column & 0b1_1100) << 1 | column & 0b1100_0000;
        glyph = glyph.into_iter().map(squashed).collect();
    }
    for (row, rows) in accents {
        let rows = if rows == "#.#" && glyph.len() == 4 {
            "#..#"
        } else {
            rows
        };
        let accent = centre(columns(row, rows.split(' ')), glyph.len());
        glyph = centre(glyph, accent.len())
            .into_iter()
            .zip(accent)
            .map(|(base, accent)| base | accent)
            .collect();
    }
    Some(glyph)
}

pub(super) fn centre(glyph: Vec<u16>, width: usize) -> Vec<u16> {
    let free = width.saturating_sub(glyph.len());
    [vec![0; free / 2], glyph, vec![0; free - free / 2]].concat()
}

/// Thickens each stroke to the right, but never closes a gap of one pixel.
pub(super) fn embolden(glyph: Vec<u16>) -> Vec<u16> {
    let at = |x: usize| glyph.get(x.wrapping_sub(1)).copied().unwrap_or(0);
    (1..=glyph.len() + 1)
        .map(|x| at(x) | at(x - 1) & !at(x + 1))
        .collect()
}

pub(super) fn double(glyph: Vec<u16>) -> Vec<u16> {
    let stretched =
        |column: u16| (0..8).fold(0, |rows, y| rows | ((column >> y & 1) * 3) << (2 * y));
    glyph
        .into_iter()
        .flat_map(|column| [stretched(column); 2])
        .collect()
}

pub(super) fn seven_segment(letter: char) -> Option<Vec<u16>> {
    const DIGITS: [&str; 10] = [
        "abcdef", "bc", "abdeg", "abcdg", "bcfg", "acdfg", "acdefg", "abc", "abcdefg", "abcdfg",
    ];
    const UPPER: u16 = 0b0000_0000_0111_1100;
    const LOWER: u16 = 0b0011_1110_0000_0000;
    let segments = match letter {
        ':' | '.' | '-' => return rounded(letter),
        _ => DIGITS[letter.to_digit(10)? as usize],
    };
    let column = |x: usize| {
        let lit = |segment: char| match (segment, x) {
            ('a', 2..=6) => 0b11,
            ('g', 2..=6) => 0b11 << 7,
            ('d', 2..=6) => 0b11 << 14,
            ('f', 0 | 1) | ('b', 7 | 8) => UPPER,
            ('e', 0 | 1) | ('c', 7 | 8) => LOWER,
            _ => 0,
        };
        segments.chars().map(lit).sum()
    };
    Some((0..9).map(column).collect())
}
