//! The cells of a segment panel or a character display.

use std::ops::BitOr;

use crate::character_display::CellDots;

/// One character position of a segment panel or a character display.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cell {
    /// What the cell shows.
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

/// What a [`Cell`] shows.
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
///
/// It may also have [dots](Strokes::with_dots), which a character display shows in their place.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Strokes {
    bits: u16,
    dots: Option<CellDots>,
}

impl Strokes {
    /// The usual names of the fourteen segments, in the order of [`Strokes::bits`].
    pub const NAMES: [&str; 14] = [
        "a", "b", "c", "d", "e", "f", "g1", "g2", "h", "i", "j", "k", "l", "m",
    ];
    /// No stroke.
    pub const NONE: Self = Self::from_bits(0);
    /// The top edge.
    pub const TOP: Self = Self::from_bits(1);
    /// The upper half of the right edge.
    pub const UPPER_RIGHT: Self = Self::from_bits(1 << 1);
    /// The lower half of the right edge.
    pub const LOWER_RIGHT: Self = Self::from_bits(1 << 2);
    /// The bottom edge.
    pub const BOTTOM: Self = Self::from_bits(1 << 3);
    /// The lower half of the left edge.
    pub const LOWER_LEFT: Self = Self::from_bits(1 << 4);
    /// The upper half of the left edge.
    pub const UPPER_LEFT: Self = Self::from_bits(1 << 5);
    /// Both halves of the middle bar.
    pub const MIDDLE: Self = Self::from_bits(0b11 << 6);
    /// The upper half of the centre stem.
    pub const UPPER_STEM: Self = Self::from_bits(1 << 9);
    /// The lower half of the centre stem.
    pub const LOWER_STEM: Self = Self::from_bits(1 << 12);

    /// The strokes with these space-separated [names](Self::NAMES). Other words are ignored.
    pub fn named(names: &str) -> Self {
        let mut bits = 0;
        for name in names.split(' ') {
            if let Some(bit) = Self::NAMES.iter().position(|known| *known == name) {
                bits |= 1 << bit;
            }
        }
        Self::from_bits(bits)
    }

    const fn from_bits(bits: u16) -> Self {
        Self { bits, dots: None }
    }

    /// The same strokes, with the picture that a character display shows for them.
    pub fn with_dots(self, dots: CellDots) -> Self {
        let dots = Some(dots);
        Self { dots, ..self }
    }

    /// What [`Strokes::with_dots`] has set.
    pub fn dots(self) -> Option<CellDots> {
        self.dots
    }

    /// One bit for each stroke, in the order of [`Self::NAMES`].
    pub fn bits(self) -> u16 {
        self.bits
    }
}

impl BitOr for Strokes {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self {
            bits: self.bits | other.bits,
            dots: other.dots.or(self.dots),
        }
    }
}
