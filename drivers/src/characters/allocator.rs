//! Sharing a display's eight custom characters among bars, icons, big digits and missing letters.

use vfdash_core::{CellDots, CharacterDisplay};

use super::buffer::CellContent;
use super::rom::CharacterRom;
use super::stand_ins::stand_ins;

/// The codes below this one show the custom characters.
pub(crate) const SLOT_COUNT: usize = 8;

/// How much is lost without a shape, from the most to the least.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum ShapeImportance {
    /// A piece of a big digit, or the full block.
    Essential,
    /// The end of a horizontal bar.
    BarEnd,
    /// An icon, or a part of an image.
    Picture,
    /// With these, a graph still has its baseline, and four steps to a row.
    CoarseStep,
    /// Its stand-in only lacks the accent.
    Letter,
    FineStep,
}

impl ShapeImportance {
    /// Big digits share some pieces with graphs and bars, which can do without them.
    fn of(content: CellContent, has_big_digits: bool) -> Self {
        let CellContent::Character(character) = content else {
            return Self::Picture;
        };
        match character {
            '█' | '▐' | '▀' | '▔' | '═' => Self::Essential,
            '▂' | '▄' | '▋' if has_big_digits => Self::Essential,
            '▁' | '▂' | '▄' | '▆' => Self::CoarseStep,
            '▃' | '▅' | '▇' => Self::FineStep,
            // Big digits can be read with a smaller colon, and without the ends of their strokes.
            '▪' | '▘' | '▝' | '▖' | '▗' => Self::FineStep,
            _ if CharacterDisplay::HORIZONTAL_BARS.contains(&character) => Self::BarEnd,
            _ if character.is_alphabetic() => Self::Letter,
            _ => Self::Picture,
        }
    }
}

/// The shapes that a display is known to hold.
#[derive(Default)]
pub(crate) struct CustomCharacters {
    pub slots: [Option<CellDots>; SLOT_COUNT],
}

/// Three steps to a new picture. No slot is on show while it is redefined, since all its cells would
/// change at once.
pub(crate) struct CustomCharacterPlan {
    /// First, the codes that take those slots off the glass. Most often they are the present ones.
    pub interim_codes: Vec<u8>,
    /// Second, the slots to redefine.
    pub definitions: Vec<(u8, CellDots)>,
    /// Third, the code of each cell.
    pub codes: Vec<u8>,
}

impl CustomCharacters {
    /// `shown` has the code that is now in each cell.
    pub fn plan(
        &self,
        cells: &[CellContent],
        rom: &CharacterRom,
        shown: &[u8],
    ) -> CustomCharacterPlan {
        let mut assigned = [None; SLOT_COUNT];
        let mut new_shapes = Vec::new();
        for dots in self.choose_shapes(cells, rom) {
            match self.slot_of(dots) {
                Some(slot) => assigned[slot] = Some(dots),
                None => new_shapes.push(dots),
            }
        }

        // A shape that stays in its slot costs nothing when it is next needed.
        let mut free_slots: Vec<usize> = (0..SLOT_COUNT)
            .filter(|&slot| assigned[slot].is_none())
            .collect();
        free_slots.sort_by_key(|&slot| (shown.contains(&(slot as u8)), self.slots[slot].is_some()));
        let mut definitions = Vec::new();
        for (slot, dots) in free_slots.into_iter().zip(new_shapes) {
            assigned[slot] = Some(dots);
            definitions.push((slot as u8, dots));
        }

        let codes: Vec<u8> = cells
            .iter()
            .map(|&content| best_code(content, rom, &assigned))
            .collect();
        let is_redefined = |code: u8| definitions.iter().any(|&(slot, _)| slot == code);
        let mut interim_codes = shown.to_vec();
        for (index, interim) in interim_codes.iter_mut().enumerate() {
            if !is_redefined(*interim) {
                continue;
            }
            // The cell can take its new code at once, unless that shape is yet to be defined.
            *interim = if is_redefined(codes[index]) {
                code_without_custom(cells[index], rom)
            } else {
                codes[index]
            };
        }
        CustomCharacterPlan {
            interim_codes,
            definitions,
            codes,
        }
    }

    /// The most important shapes that the ROM lacks. Among equals, those that the display holds
    /// come first, so that an accent does not come and go while a text scrolls.
    fn choose_shapes(&self, cells: &[CellContent], rom: &CharacterRom) -> Vec<CellDots> {
        let is_part_of_digit = |content: &CellContent| {
            matches!(content, CellContent::Character('▀' | '▔' | '═' | '▐'))
        };
        let has_big_digits = cells.iter().any(is_part_of_digit);
        let mut wanted: Vec<(ShapeImportance, CellDots)> = Vec::new();
        for &content in cells {
            if rom_code(content, rom).is_none()
                && let Some(dots) = content.dots()
                && wanted.iter().all(|&(_, other)| other != dots)
            {
                wanted.push((ShapeImportance::of(content, has_big_digits), dots));
            }
        }
        wanted.sort_by_key(|&(importance, dots)| (importance, self.slot_of(dots).is_none()));
        wanted
            .into_iter()
            .take(SLOT_COUNT)
            .map(|(_, dots)| dots)
            .collect()
    }

    fn slot_of(&self, dots: CellDots) -> Option<usize> {
        self.slots.iter().position(|&held| held == Some(dots))
    }
}

/// The code for a cell on a display that has only its ROM.
pub(crate) fn code_without_custom(content: CellContent, rom: &CharacterRom) -> u8 {
    best_code(content, rom, &[])
}

/// The code of the content itself, or else of its best stand-in that is there.
fn best_code(content: CellContent, rom: &CharacterRom, slots: &[Option<CellDots>]) -> u8 {
    let code_of = |content: CellContent| {
        rom_code(content, rom).or_else(|| {
            let dots = content.dots()?;
            let slot = slots.iter().position(|&held| held == Some(dots))?;
            Some(slot as u8)
        })
    };
    if let Some(code) = code_of(content) {
        return code;
    }
    let stand_ins = match content {
        CellContent::Character(character) => stand_ins(character),
        CellContent::Dots(dots) => stand_ins_for_picture(dots),
    };
    let mut codes = stand_ins
        .chars()
        .map(CellContent::Character)
        .filter_map(code_of);
    codes.next().unwrap_or(b'?')
}

fn rom_code(content: CellContent, rom: &CharacterRom) -> Option<u8> {
    match content {
        CellContent::Character(character) => rom.code_of(character),
        CellContent::Dots(_) => None,
    }
}

/// Characters that are about as bright.
fn stand_ins_for_picture(dots: CellDots) -> &'static str {
    let lit_count: u32 = dots.0.iter().map(|row| row.count_ones()).sum();
    match lit_count {
        ..8 => "·.",
        8..26 => "*",
        _ => "█#",
    }
}
