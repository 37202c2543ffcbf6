use std::ops::BitOr;

/// One character position of a segment panel.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cell {
    /// What its segments show.
    pub face: Face,
    /// The mark to its right, on a panel that has such marks.
    pub separator: Option<Separator>,
    /// How it stands out.
    pub emphasis: Emphasis,
}

impl Cell {
    /// The cells that spell `text`. With `separators`, each of `.,:;` shares the cell before it.
    pub fn spell(text: &str, separators: bool) -> Vec<Cell> {
        let mut cells: Vec<Cell> = Vec::new();
        for letter in text.chars() {
            match (
                Separator::from_char(letter).filter(|_| separators),
                cells.last_mut(),
            ) {
                (Some(mark), Some(last)) if last.separator.is_none() => last.separator = Some(mark),
                (Some(mark), _) => cells.push(Cell {
                    separator: Some(mark),
                    ..Cell::default()
                }),
                (None, _) => cells.push(
                    if letter == ' ' {
                        Face::Blank
                    } else {
                        Face::Char(letter)
                    }
                    .into(),
                ),
            }
        }
        cells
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

/// A mark between two characters.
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
    const ALL: [Self; 4] = [Self::Dot, Self::Colon, Self::Comma, Self::Semicolon];

    /// The separator for a character, if there is one.
    pub(crate) fn from_char(mark: char) -> Option<Self> {
        Self::ALL
            .into_iter()
            .find(|separator| separator.as_char() == mark)
    }

    /// Its character.
    pub(crate) fn as_char(self) -> char {
        match self {
            Self::Dot => '.',
            Self::Colon => ':',
            Self::Comma => ',',
            Self::Semicolon => ';',
        }
    }
}

/// How a [`Cell`] stands out. Each panel does the best that it can.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Emphasis {
    /// Not at all.
    #[default]
    Plain,
    /// Brighter than the rest.
    Highlight,
    /// The strong phase of a blink.
    BlinkOn,
    /// The weak phase of a blink.
    BlinkOff,
}

/// A set of the fourteen strokes of a starburst character. Combine them with `|`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Strokes(u16);

impl Strokes {
    /// The usual segment names, in bit order.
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
    pub const MIDDLE: Self = Self(3 << 6);
    /// The upper half of the centre stem.
    pub const UPPER_STEM: Self = Self(1 << 9);
    /// The lower half of the centre stem.
    pub const LOWER_STEM: Self = Self(1 << 12);

    /// The strokes with these space-separated [names](Self::NAMES). Other words are ignored.
    pub fn named(names: &str) -> Self {
        let bits = names
            .split(' ')
            .filter_map(|name| Self::NAMES.iter().position(|known| *known == name));
        Self(bits.map(|bit| 1 << bit).fold(0, BitOr::bitor))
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
