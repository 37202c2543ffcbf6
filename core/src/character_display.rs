//! What a display with rows of dot-matrix characters can show.

use crate::room::Room;

/// What a character display can show beyond ASCII. Widgets choose their form by it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct CharacterDisplay {
    /// The letters and signs that it shows in one cell. Its driver has stand-ins for the pieces of
    /// bars, so those can always be used.
    pub characters: &'static str,
    /// Whether it can show any [`CellDots`], as long as there are few different ones.
    pub has_custom_characters: bool,
    /// The least and the greatest height of its big digits, in rows.
    pub big_digit_rows: Option<(u32, u32)>,
}

impl CharacterDisplay {
    /// The pieces of a bar that fills from the left: one column of dots, up to all five.
    pub const HORIZONTAL_BARS: [char; 5] = ['▏', '▍', '▋', '▊', '█'];
    /// The pieces of a bar that rises: one row of dots, up to all eight.
    pub const VERTICAL_BARS: [char; 8] = ['▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'];

    /// Whether it shows this character in one cell.
    pub fn has(&self, character: char) -> bool {
        matches!(character, ' '..='~') || self.characters.contains(character)
    }

    /// Cells in several rows are a character display. Unless told more, it has only ASCII.
    pub(crate) fn assumed_for(room: Room) -> Option<Self> {
        (room.is_cells() && room.size.height > 1).then(Self::default)
    }
}

/// The dots of one cell of a character display: its eight rows from the top, with `0x10` as the
/// leftmost dot of each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct CellDots(pub [u8; 8]);

impl CellDots {
    /// The columns of dots in a cell.
    pub const WIDTH: u32 = 5;
    /// The rows of dots in a cell.
    pub const HEIGHT: u32 = 8;
    const LEFTMOST: u8 = 0x10;

    /// The cell in which `is_lit(x, y)` decides each dot.
    pub fn from_fn(is_lit: impl Fn(u32, u32) -> bool) -> Self {
        let mut rows = [0; 8];
        for (y, row) in (0..).zip(&mut rows) {
            for x in (0..Self::WIDTH).filter(|&x| is_lit(x, y)) {
                *row |= Self::LEFTMOST >> x;
            }
        }
        Self(rows)
    }

    /// Whether this dot is lit. None outside the cell is.
    pub fn get(self, x: u32, y: u32) -> bool {
        x < Self::WIDTH && y < Self::HEIGHT && self.0[y as usize] & (Self::LEFTMOST >> x) != 0
    }
}
