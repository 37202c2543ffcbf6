//! The emulator of the HP 53131A's display. It decodes words with tables of its own.

use vfdash_core::Bitmap;

use super::layout::{
    GLYPH_SEGMENTS, INDICATORS, LAST_POSITION, POSITIONS, SEGMENTS, SIZE, WORDS_PER_FRAME,
    segments_at,
};
use crate::emulator::{Emulator, Glass, Violation, require};
use crate::segment_font::FONT_14;

/// The position that each slot lights; `None` for the four extra slots.
#[rustfmt::skip]
const SLOT_POSITIONS: [Option<usize>; WORDS_PER_FRAME] = [
    Some(3), Some(11), Some(2), Some(10), Some(1), Some(9), Some(0), Some(8),
    None, Some(7), None, Some(6), None, Some(5), None, Some(4),
];
/// The bit number of each of the [`SEGMENTS`].
const SEGMENT_SHIFTS: [u32; SEGMENTS.len()] =
    [7, 3, 10, 14, 15, 2, 1, 0, 5, 6, 4, 11, 13, 12, 17, 16, 18];
/// The bit numbers of M, Hz, micro, s and Gate, in the word of position 11.
const UNIT_SHIFTS: [u32; 5] = [8, 9, 16, 17, 18];
const LABEL_SHIFT: u32 = 19;

const GRID_MASK: u32 = 0xFFF0_0000;
const GLYPH_MASK: u32 = 0xFCFF;
const M_HZ_MASK: u32 = 0x300;
const SEPARATOR_MASK: u32 = 0x7_0000;
/// No separator, then the bits of `.`, `:`, `,` and `;`.
const KNOWN_SEPARATORS: [u32; 5] = [0, 0x2_0000, 0x3_0000, 0x6_0000, 0x7_0000];

/// The display of an HP 53131A in software. It shows the last whole frame.
#[derive(Default)]
pub struct Hp53131aEmulator {
    swap_m_hz: bool,
    /// The words of the frame that is being received.
    partial_frame: Vec<u32>,
    /// Empty while the tube is dark.
    shown_frame: Vec<u32>,
}

impl Hp53131aEmulator {
    /// A dark display, perhaps one on which the marks M and Hz are the other way round.
    pub fn new(swap_m_hz: bool) -> Self {
        Self {
            swap_m_hz,
            ..Self::default()
        }
    }

    fn feed_word(&mut self, word: u32) -> Result<(), Violation> {
        // A zero word or a violation discards the words so far.
        let mut frame = std::mem::take(&mut self.partial_frame);
        if word == 0 {
            self.shown_frame.clear();
            return Ok(());
        }
        check_word(word, frame.len())?;
        frame.push(word);
        if frame.len() == WORDS_PER_FRAME {
            self.shown_frame = frame;
        } else {
            self.partial_frame = frame;
        }
        Ok(())
    }

    /// Every segment that any slot lights.
    fn picture(&self) -> Bitmap {
        let mut picture = Bitmap::new(SIZE);
        for &word in &self.shown_frame {
            let position = position_of(word);
            let shifts = &SEGMENT_SHIFTS[..segments_at(position).len()];
            for (y, &shift) in (0..).zip(shifts) {
                if is_bit_set(word, shift) {
                    picture.set(position as u32, y, true);
                }
            }
        }
        picture
    }

    /// For each position, the word in its own slot.
    fn words_by_position(&self) -> [u32; POSITIONS] {
        let mut words = [0; POSITIONS];
        for (&word, slot_position) in self.shown_frame.iter().zip(SLOT_POSITIONS) {
            if let Some(position) = slot_position {
                words[position] = word;
            }
        }
        words
    }

    /// The positions that have a segment lit in their own slot and again in an extra one.
    fn highlights(&self, own_words: &[u32; POSITIONS]) -> Vec<u32> {
        let mut highlights = Vec::new();
        for (&word, slot_position) in self.shown_frame.iter().zip(SLOT_POSITIONS) {
            let position = position_of(word);
            let is_extra_slot = slot_position.is_none();
            if is_extra_slot && word & own_words[position] & GLYPH_MASK != 0 {
                highlights.push(position as u32);
            }
        }
        highlights.sort_unstable();
        highlights
    }

    fn lit_indicators(&self, own_words: &[u32; POSITIONS]) -> Vec<&'static str> {
        let (labels, units) = INDICATORS.split_at(POSITIONS);
        let mut lit = Vec::new();
        for (&name, &word) in labels.iter().zip(own_words) {
            if is_bit_set(word, LABEL_SHIFT) {
                lit.push(name);
            }
        }
        let mut unit_shifts = UNIT_SHIFTS;
        if self.swap_m_hz {
            unit_shifts.swap(0, 1);
        }
        for (&name, shift) in units.iter().zip(unit_shifts) {
            if is_bit_set(own_words[LAST_POSITION], shift) {
                lit.push(name);
            }
        }
        lit
    }
}

impl Emulator for Hp53131aEmulator {
    fn feed(&mut self, bytes: &[u8]) -> Result<(), Violation> {
        let (words, rest) = bytes.as_chunks();
        require!(
            rest.is_empty(),
            "{} bytes are no whole number of 32-bit words",
            bytes.len()
        );
        for &word in words {
            self.feed_word(u32::from_be_bytes(word))?;
        }
        Ok(())
    }

    fn finish(&self) -> Result<(), Violation> {
        require!(
            self.partial_frame.is_empty(),
            "the stream ends inside a frame, with a grid left lit"
        );
        Ok(())
    }

    fn glass(&self) -> Glass {
        let own_words = self.words_by_position();
        let mut glass = Glass::new(self.picture(), self.lit_indicators(&own_words));
        glass.highlights = self.highlights(&own_words);
        glass.text = vec![read_text(&glass.picture)];
        glass
    }

    /// It has no memory to lose.
    fn power_cycle(&mut self) {}
}

/// The position whose grid a word selects. The highest bit is position 0.
fn position_of(word: u32) -> usize {
    word.leading_zeros() as usize
}

fn is_bit_set(word: u32, shift: u32) -> bool {
    word & (1 << shift) != 0
}

/// Refuses a word that the counter would never send in this slot.
fn check_word(word: u32, slot: usize) -> Result<(), Violation> {
    require!(
        (word & GRID_MASK).count_ones() == 1,
        "{word:08X} does not select exactly one grid"
    );
    let position = position_of(word);
    match SLOT_POSITIONS[slot] {
        Some(expected) => require!(
            position == expected,
            "slot {slot} belongs to position {expected}, but {word:08X} lights {position}"
        ),
        None => require!(
            word & !(GRID_MASK | GLYPH_MASK) == 0,
            "{word:08X} in the extra slot {slot} holds more than a glyph"
        ),
    }
    if position != LAST_POSITION {
        require!(
            word & M_HZ_MASK == 0,
            "{word:08X} has unit bits outside position 11"
        );
        require!(
            KNOWN_SEPARATORS.contains(&(word & SEPARATOR_MASK)),
            "{word:08X} has an unknown separator"
        );
    }
    Ok(())
}

/// The characters in a picture, each followed by its separator.
fn read_text(picture: &Bitmap) -> String {
    const GLYPH_ROWS: u32 = (1 << GLYPH_SEGMENTS) - 1;
    let glyphs = (0..SIZE.width).map(|x| picture.column(x) & GLYPH_ROWS);
    let mut text = String::new();
    for (x, letter) in (0..).zip(FONT_14.read(glyphs)) {
        text.push(letter);
        // From the highest bit: the tail, the upper dot and the dot.
        match picture.column(x) >> GLYPH_SEGMENTS {
            0b001 => text.push('.'),
            0b011 => text.push(':'),
            0b101 => text.push(','),
            0b111 => text.push(';'),
            _ => {}
        }
    }
    text
}

/// The index of each whole frame in a capture that may start anywhere and have gaps.
///
/// Nothing marks a frame but the order of its grids.
pub fn find_frames(words: &[u32]) -> Vec<usize> {
    let mut starts = Vec::new();
    for (start, window) in words.windows(WORDS_PER_FRAME).enumerate() {
        if has_grids_in_frame_order(window) {
            starts.push(start);
        }
    }
    starts
}

fn has_grids_in_frame_order(words: &[u32]) -> bool {
    let mut slots = words.iter().zip(SLOT_POSITIONS);
    slots.all(|(&word, expected)| expected.is_none_or(|position| position_of(word) == position))
}
