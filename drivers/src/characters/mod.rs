//! What the drivers and emulators of character displays share.

mod allocator;
mod buffer;
mod font;
mod glass;
mod rom;
mod stand_ins;

pub(crate) use allocator::{
    CustomCharacterPlan, CustomCharacters, SLOT_COUNT, code_without_custom,
};
pub(crate) use buffer::{CellContent, CharacterBuffer, size_in_dots};
pub(crate) use glass::character_glass;
pub(crate) use rom::{A00, A02, ASCII, CharacterRom, IMON, IMON_ASCII, LATIN_1};
