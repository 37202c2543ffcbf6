/// The words of one scan of the tube.
pub(super) type Words = [u32; 16];

/// The bit of each of the [segments](super::SEGMENTS).
#[rustfmt::skip]
const SEGMENT_BITS: [u32; 17] = [
    0x80, 0x08, 0x400, 0x4000, 0x8000, 0x04, 0x02, 0x01, 0x20, 0x40, 0x10, 0x800, 0x2000, 0x1000,
    DOT, 0x1_0000, 0x4_0000,
];
const GLYPH: u32 = 0xFCFF;
const DOT: u32 = 0x2_0000;
const LABEL: u32 = 0x8_0000;
/// M, Hz, micro, s and Gate, which belong to position 11.
const UNIT_BITS: [u32; 5] = [0x100, 0x200, 0x1_0000, 0x2_0000, 0x4_0000];
/// The slot of each position.
const SLOTS: [usize; 12] = [6, 4, 2, 0, 15, 13, 11, 9, 7, 5, 3, 1];
/// The slots that light a position a second time, in the order in which the counter fills them.
const EXTRA_SLOTS: [usize; 4] = [14, 12, 10, 8];

/// How often a frame lights a position's glyph.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Exposure {
    #[default]
    Once,
    Twice,
    /// In its extra slot alone: the weak phase of the counter's own blink.
    ExtraOnly,
    Never,
}

#[derive(Clone, Copy)]
pub(super) struct Position {
    /// One bit for each of the [segments](super::SEGMENTS).
    pub segments: u32,
    pub exposure: Exposure,
}

pub(super) fn frame(
    positions: [Position; 12],
    mut indicators: [bool; 17],
    swap_m_hz: bool,
) -> Words {
    if swap_m_hz {
        indicators.swap(12, 13);
    }
    let bits = |table: &[u32], is_lit: &dyn Fn(usize) -> bool| -> u32 {
        table
            .iter()
            .enumerate()
            .filter(|&(index, _)| is_lit(index))
            .map(|(_, bit)| bit)
            .sum()
    };
    let grid = |x: usize| 0x8000_0000_u32 >> x;
    let (mut words, mut extra_slots) = ([grid(0); 16], EXTRA_SLOTS.into_iter());
    for (x, position) in positions.into_iter().enumerate() {
        let segments = bits(&SEGMENT_BITS, &|segment| {
            position.segments >> segment & 1 == 1
        });
        let (glyph, separator) = (segments & GLYPH, segments & !GLYPH);
        let marks = match x {
            11 => bits(&UNIT_BITS, &|unit| indicators[12 + unit]),
            // The four known separators all include the dot.
            _ if separator != 0 => separator | DOT,
            _ => 0,
        };
        let wants_extra =
            glyph != 0 && matches!(position.exposure, Exposure::Twice | Exposure::ExtraOnly);
        let extra = wants_extra.then(|| extra_slots.next()).flatten();
        if let Some(slot) = extra {
            words[slot] = grid(x) | glyph;
        }
        let glyph = match position.exposure {
            Exposure::Never => 0,
            Exposure::ExtraOnly if extra.is_some() => 0,
            _ => glyph,
        };
        words[SLOTS[x]] = grid(x) | glyph | marks | if indicators[x] { LABEL } else { 0 };
    }
    words
}
