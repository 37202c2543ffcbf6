use vfdash_core::Bitmap;

use super::{INDICATORS, SIZE};
use crate::emulator::require;
use crate::segment_font::FONT_14;
use crate::{Emulator, Glass, LitIcon, Violation};

/// The position that each slot lights; `None` for the four extra slots.
#[rustfmt::skip]
const POSITIONS: [Option<u32>; 16] = [
    Some(3), Some(11), Some(2), Some(10), Some(1), Some(9), Some(0), Some(8),
    None, Some(7), None, Some(6), None, Some(5), None, Some(4),
];
/// The bit number of each of the [segments](super::SEGMENTS).
const SEGMENT_SHIFTS: [u32; 17] = [7, 3, 10, 14, 15, 2, 1, 0, 5, 6, 4, 11, 13, 12, 17, 16, 18];

/// The display of an HP 53131A in software. It shows the last whole frame.
#[derive(Default)]
pub struct Hp53131aEmulator {
    swap_m_hz: bool,
    scanning: Vec<u32>,
    shown: Vec<u32>,
}

impl Hp53131aEmulator {
    /// A dark display, perhaps one on which the marks M and Hz are the other way round.
    pub fn new(swap_m_hz: bool) -> Self {
        Self {
            swap_m_hz,
            ..Self::default()
        }
    }

    fn take(&mut self, word: u32) -> Result<(), Violation> {
        let mut scanning = std::mem::take(&mut self.scanning);
        if word == 0 {
            self.shown.clear();
            return Ok(());
        }
        let (slot, position) = (scanning.len(), word.leading_zeros());
        require!(
            (word >> 20).count_ones() == 1,
            "{word:08X} does not select exactly one grid"
        );
        match POSITIONS[slot] {
            Some(due) => {
                require!(
                    position == due,
                    "slot {slot} belongs to position {due}, but {word:08X} lights {position}"
                )
            }
            None => require!(
                word & 0xF_0300 == 0,
                "{word:08X} in the extra slot {slot} holds more than a glyph"
            ),
        }
        if position != 11 {
            require!(
                word & 0x300 == 0,
                "{word:08X} has unit bits outside position 11"
            );
            require!(
                matches!(word >> 16 & 7, 0 | 2 | 3 | 6 | 7),
                "{word:08X} has an unknown separator"
            );
        }
        scanning.push(word);
        if scanning.len() == 16 {
            self.shown = scanning;
        } else {
            self.scanning = scanning;
        }
        Ok(())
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
        words
            .iter()
            .try_for_each(|&word| self.take(u32::from_be_bytes(word)))
    }

    fn finish(&self) -> Result<(), Violation> {
        require!(
            self.scanning.is_empty(),
            "the stream ends inside a frame, with a grid left lit"
        );
        Ok(())
    }

    fn glass(&self) -> Glass {
        let mut glass = Glass::new(Bitmap::new(SIZE), []);
        let (mut ordinary, mut lit) = ([0; 12], Vec::new());
        for (&word, slot_position) in self.shown.iter().zip(POSITIONS) {
            let x = word.leading_zeros();
            for (y, shift) in (0..if x == 11 { 14 } else { 17 }).zip(SEGMENT_SHIFTS) {
                if word >> shift & 1 == 1 {
                    glass.picture.set(x, y, true);
                }
            }
            if slot_position.is_some() {
                ordinary[x as usize] = word;
            }
        }
        for (&word, _) in self
            .shown
            .iter()
            .zip(POSITIONS)
            .filter(|(_, position)| position.is_none())
        {
            if word & ordinary[word.leading_zeros() as usize] & 0xFCFF != 0 {
                glass.highlights.push(word.leading_zeros());
            }
        }
        glass.highlights.sort_unstable();
        let units = if self.swap_m_hz {
            [9, 8, 16, 17, 18]
        } else {
            [8, 9, 16, 17, 18]
        };
        lit.extend(ordinary.map(|word| word >> 19 & 1 == 1));
        lit.extend(units.map(|shift| ordinary[11] >> shift & 1 == 1));
        let icons = INDICATORS
            .into_iter()
            .zip(lit)
            .filter_map(|(name, is_lit)| is_lit.then_some(name));
        glass.icons = icons.map(|name| LitIcon { name, half: false }).collect();

        let letters = FONT_14.read((0..12).map(|x| glass.picture.column(x) & 0x3FFF));
        let spelt = (0..12).zip(letters).flat_map(|(x, letter)| {
            let separator = [(0b001, '.'), (0b011, ':'), (0b101, ','), (0b111, ';')]
                .into_iter()
                .find(|&(bits, _)| glass.picture.column(x) >> 14 == bits);
            [letter].into_iter().chain(separator.map(|(_, mark)| mark))
        });
        glass.text = vec![spelt.collect()];
        glass
    }

    /// It has no memory to lose.
    fn power_cycle(&mut self) {}
}

/// The index of each whole frame in a capture that may start anywhere and have gaps.
///
/// Nothing marks a frame but the order of its grids.
pub fn find_frames(words: &[u32]) -> Vec<usize> {
    let is_frame = |frame: &[u32]| {
        frame
            .iter()
            .zip(POSITIONS)
            .all(|(word, position)| position.is_none_or(|due| word.leading_zeros() == due))
    };
    words
        .windows(16)
        .enumerate()
        .filter(|(_, frame)| is_frame(frame))
        .map(|(start, _)| start)
        .collect()
}
