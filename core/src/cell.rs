//! The characters of a segment panel.

use std::ops::BitOr;

/// One character position of a segment panel.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cell {
    /// What the cell's segments show.
    pub face: Face,
    /// The mark to the right of the cell, on a panel that has such marks.
    pub separator: Option<Separator>,
    /// Whether the cell is brighter or blinks.
    pub emphasis: Emphasis,
}

impl Cell {
    /// The cells that spell `text`. With `separators`, each of `.,:;` shares the cell before it.
    pub fn spell(text: &str, separators: bool) -> Vec<Cell> {
        let mut cells: Vec<Cell> = Vec::new();
        for letter in text.chars() {
            if separators && let Some(separator) = Separator::from_char(letter) {
                add_separator(&mut cells, separator);
            } else if letter == ' ' {
                cells.push(Face::Blank.into());
            } else {
                cells.push(Face::Char(letter).into());
            }
        }
        cells
    }
}

/// Puts a separator into the last cell, or into a blank one if that is not possible.
fn add_separator(cells: &mut Vec<Cell>, separator: Separator) {
    match cells.last_mut() {
        Some(last) if last.separator.is_none() => last.separator = Some(separator),
        _ => cells.push(Cell {
            separator: Some(separator),
            ..Cell::default()
        }),
    }
}

impl From<Face> for Cell {
    fn from(face: Face) -> Self {
        Self {
            face,
            ..Self::default()
        }
    }
}

/// What the segments of a [`Cell`] show.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Face {
    /// Nothing.
    #[default]
    Blank,
    /// A character, in the panel's own font.
    Char(char),
    /// A drawing, such as a piece of a bar.
    Strokes(Strokes),
}

/// A punctuation mark between two characters of a segment panel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Separator {
    /// `.`
    Dot,
    /// `:`
    Colon,
    /// `,`
    Comma,
    /// `;`
    Semicolon,
}

impl Separator {
    fn from_char(mark: char) -> Option<Self> {
        match mark {
            '.' => Some(Self::Dot),
            ':' => Some(Self::Colon),
            ',' => Some(Self::Comma),
            ';' => Some(Self::Semicolon),
            _ => None,
        }
    }
}

/// How a [`Cell`] stands out. Each panel does the best that it can.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Emphasis {
    /// The cell looks like any other.
    #[default]
    Plain,
    /// The cell is brighter than the rest.
    Highlight,
    /// The cell blinks, and is in its bright phase.
    BlinkOn,
    /// The cell blinks, and is in its dim or dark phase.
    BlinkOff,
}

/// A set of the strokes of a fourteen-segment character. Combine them with `|`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Strokes(u16);

impl Strokes {
    /// The usual names of the fourteen segments, in the order of [`Strokes::bits`].
    pub const NAMES: [&str; 14] = [
        "a", "b", "c", "d", "e", "f", "g1", "g2", "h", "i", "j", "k", "l", "m",
    ];
    /// No stroke.
    pub const NONE: Self = Self(0);
    /// The top edge.
    pub const TOP: Self = Self(1);
    /// The upper half of the right edge.
    pub const UPPER_RIGHT: Self = Self(1 << 1);
    /// The lower half of the right edge.
    pub const LOWER_RIGHT: Self = Self(1 << 2);
    /// The bottom edge.
    pub const BOTTOM: Self = Self(1 << 3);
    /// The lower half of the left edge.
    pub const LOWER_LEFT: Self = Self(1 << 4);
    /// The upper half of the left edge.
    pub const UPPER_LEFT: Self = Self(1 << 5);
    /// Both halves of the middle bar.
    pub const MIDDLE: Self = Self(0b11 << 6);
    /// The upper half of the centre stem.
    pub const UPPER_STEM: Self = Self(1 << 9);
    /// The lower half of the centre stem.
    pub const LOWER_STEM: Self = Self(1 << 12);

    /// The strokes with these space-separated [names](Self::NAMES). Other words are ignored.
    pub fn named(names: &str) -> Self {
        let mut bits = 0;
        for name in names.split(' ') {
            if let Some(bit) = Self::NAMES.iter().position(|known| *known == name) {
                bits |= 1 << bit;
            }
        }
        Self(bits)
    }

    /// One bit for each stroke, in the order of [`Self::NAMES`].
    pub fn bits(self) -> u16 {
        self.0
    }
}

impl BitOr for Strokes {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}
