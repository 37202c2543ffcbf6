//! Encoding a picture as the words of one scan of the tube.
//!
//! Each word lights one position. Its top twelve bits select the grid, and the rest the anodes.

use super::layout::{INDICATORS, LAST_POSITION, POSITIONS, SEGMENTS, WORDS_PER_FRAME};

/// The words of one scan of the tube.
pub(super) type ScanFrameWords = [u32; WORDS_PER_FRAME];

/// A frame that selects no grid.
pub(super) const DARK_FRAME: ScanFrameWords = [0; WORDS_PER_FRAME];

/// The bit of each of the [`SEGMENTS`].
#[rustfmt::skip]
const SEGMENT_BITS: [u32; SEGMENTS.len()] = [
    0x80, 0x08, 0x400, 0x4000, 0x8000, 0x04, 0x02, 0x01, 0x20, 0x40, 0x10, 0x800, 0x2000, 0x1000,
    DOT_BIT, 0x1_0000, 0x4_0000,
];
const GLYPH_MASK: u32 = 0xFCFF;
const DOT_BIT: u32 = 0x2_0000;
const LABEL_BIT: u32 = 0x8_0000;
const FIRST_GRID_BIT: u32 = 0x8000_0000;
/// M, Hz, micro, s and Gate, which belong to position 11.
const UNIT_BITS: [u32; 5] = [0x100, 0x200, 0x1_0000, 0x2_0000, 0x4_0000];
/// The slot of each position.
const SLOTS: [usize; POSITIONS] = [6, 4, 2, 0, 15, 13, 11, 9, 7, 5, 3, 1];
/// The slots that light a position a second time, in the order in which the counter fills them.
const EXTRA_SLOTS: [usize; 4] = [14, 12, 10, 8];

/// In which of a frame's slots a position's glyph is lit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum GlyphLitTimeSlots {
    /// Normal brightness.
    Own,
    /// Twice as bright.
    OwnAndExtra,
    /// The weak phase of the counter's own blink.
    ExtraOnly,
    Neither,
}

/// What one character position should show.
#[derive(Clone, Copy)]
pub(super) struct CharacterToScan {
    /// One bit for each of the [`SEGMENTS`].
    pub segments: u32,
    pub slots: GlyphLitTimeSlots,
}

pub(super) fn encode_frame(
    characters: [CharacterToScan; POSITIONS],
    indicators: [bool; INDICATORS.len()],
    swap_m_hz: bool,
) -> ScanFrameWords {
    let (labels, units) = indicators.split_at(POSITIONS);
    // An extra slot that is not needed selects the first grid, with no anodes.
    let mut words = [FIRST_GRID_BIT; WORDS_PER_FRAME];
    let mut free_extra_slots = EXTRA_SLOTS.into_iter();
    for (position, character) in characters.into_iter().enumerate() {
        let grid = FIRST_GRID_BIT >> position;
        let anodes = encode_segments(character.segments);
        let glyph = anodes & GLYPH_MASK;
        let separator = anodes & !GLYPH_MASK;

        let wants_extra_slot = matches!(
            character.slots,
            GlyphLitTimeSlots::OwnAndExtra | GlyphLitTimeSlots::ExtraOnly
        );
        let mut has_extra_slot = false;
        if wants_extra_slot
            && glyph != 0
            && let Some(slot) = free_extra_slots.next()
        {
            words[slot] = grid | glyph;
            has_extra_slot = true;
        }

        let mut word = match character.slots {
            GlyphLitTimeSlots::Neither => grid,
            GlyphLitTimeSlots::ExtraOnly if has_extra_slot => grid,
            _ => grid | glyph,
        };
        if position == LAST_POSITION {
            word |= encode_units(units, swap_m_hz);
        } else if separator != 0 {
            // The four known separators all include the dot.
            word |= separator | DOT_BIT;
        }
        if labels[position] {
            word |= LABEL_BIT;
        }
        words[SLOTS[position]] = word;
    }
    words
}

fn encode_segments(segments: u32) -> u32 {
    let mut anodes = 0;
    for (segment, bit) in SEGMENT_BITS.into_iter().enumerate() {
        if segments & (1 << segment) != 0 {
            anodes |= bit;
        }
    }
    anodes
}

fn encode_units(units: &[bool], swap_m_hz: bool) -> u32 {
    let mut unit_bits = UNIT_BITS;
    if swap_m_hz {
        unit_bits.swap(0, 1);
    }
    let mut anodes = 0;
    for (&is_lit, bit) in units.iter().zip(unit_bits) {
        if is_lit {
            anodes |= bit;
        }
    }
    anodes
}
