//! Which bit of the TF5100's memory lights which segment or icon, and the text form of that map.

use std::ops::Range;

use vfdash_core::Strokes;

use super::protocol::{MEMORY_BYTES, SET_BYTES};
use super::size::{LARGE_CELLS, SMALL_CELLS};
use crate::segment_font::NAMES_17;

/// The names of the icons. Sectors and bars are in the order in which they fill.
#[rustfmt::skip]
pub const ICONS: [&str; 52] = [
    "disc_12", "disc_1", "disc_2", "disc_3", "disc_4", "disc_5",
    "disc_6", "disc_7", "disc_8", "disc_9", "disc_10", "disc_11",
    "hdd_bar_1", "hdd_bar_2", "hdd_bar_3", "hdd_bar_4",
    "hdd_bar_5", "hdd_bar_6", "hdd_bar_7", "hdd_bar_8",
    "disc_center", "hdd", "hdd_frame", "hdd_full", "power", "remote", "colon", "am", "pm", "timer",
    "satellite", "radio", "tv", "timeshift", "ac3", "mp3", "rec", "tuner1", "tuner2", "rewind",
    "skip_back", "play", "skip_forward", "forward", "pause", "mute", "repeat_left", "repeat_right",
    "dollar", "attention", "dolby", "network",
];
pub(super) const DISC_SECTORS: Range<usize> = 0..12;
pub(super) const DISK_BARS: Range<usize> = 12..20;
/// The meanings that other panels share. One may light several icons.
pub(super) const ALIASES: [(&str, &str); 6] = [
    ("record", "rec"),
    ("message", "attention"),
    ("envelope", "attention"),
    ("wlan", "network"),
    ("repeat", "repeat_left"),
    ("repeat", "repeat_right"),
];

/// What one bit lights.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum SegmentOrIcon {
    /// In the coordinates of the `DrawTarget`.
    Segment { x: u32, y: u32 },
    /// An index into [`ICONS`].
    Icon(usize),
}

/// One row of a map: a bit of the memory, and what it lights.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct SegmentMapRow {
    pub element: SegmentOrIcon,
    pub byte: usize,
    pub mask: u8,
}

impl SegmentMapRow {
    fn uses_bit(&self, byte: usize, mask: u8) -> bool {
        self.byte == byte && self.mask == mask
    }
}

/// Which bit of the 48-byte buffer lights which segment or icon.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SegmentMap {
    pub(super) rows: Vec<SegmentMapRow>,
}

impl Default for SegmentMap {
    fn default() -> Self {
        Self::parse(Self::BUILT_IN).expect("the built-in map is tested")
    }
}

impl SegmentMap {
    /// The text of the default map, as a start for one's own.
    pub const BUILT_IN: &str = include_str!("map.tsv");

    /// Reads rows of element, position, segment, byte and mask, parted by tabs, spaces, commas or
    /// semicolons. A fault comes with its line number.
    pub fn parse(text: &str) -> Result<Self, (usize, String)> {
        let mut rows: Vec<SegmentMapRow> = Vec::new();
        for (number, line) in (1..).zip(text.lines()) {
            let words = lowercase_words(line);
            let Some(first) = words.first() else {
                continue;
            };
            let is_heading = first == "element";
            if is_heading || first.starts_with('#') {
                continue;
            }
            let row = parse_row(&words).map_err(|cause| (number, cause))?;
            if rows.iter().any(|other| other.element == row.element) {
                return Err((number, "an earlier row places the same segment".into()));
            }
            if rows.iter().any(|other| other.uses_bit(row.byte, row.mask)) {
                return Err((number, "an earlier row uses the same bit".into()));
            }
            rows.push(row);
        }
        if rows.is_empty() {
            return Err((1, "the map has no rows".into()));
        }
        Ok(Self { rows })
    }

    /// The same map with sets 0 and 2 exchanged, as on later receivers.
    pub fn with_sets_swapped(mut self) -> Self {
        for row in &mut self.rows {
            let new_set = 2 - row.byte / SET_BYTES;
            row.byte = new_set * SET_BYTES + row.byte % SET_BYTES;
        }
        self
    }

    /// What the map says that a bit lights, as `large 0 a1` or `icon play`.
    pub fn describe(&self, byte: usize, mask: u8) -> Option<String> {
        let row = self.rows.iter().find(|row| row.uses_bit(byte, mask))?;
        let description = match row.element {
            SegmentOrIcon::Icon(icon) => format!("icon {}", ICONS[icon]),
            SegmentOrIcon::Segment { x, y } if x < LARGE_CELLS => {
                format!("large {x} {}", NAMES_17[y as usize])
            }
            SegmentOrIcon::Segment { x, y } => {
                format!("small {} {}", x - LARGE_CELLS, Strokes::NAMES[y as usize])
            }
        };
        Some(description)
    }
}

fn lowercase_words(line: &str) -> Vec<String> {
    let is_separator = |mark: char| mark.is_whitespace() || ",;\"".contains(mark);
    let words = line.split(is_separator).filter(|word| !word.is_empty());
    words.map(str::to_lowercase).collect()
}

fn parse_row(words: &[String]) -> Result<SegmentMapRow, String> {
    let [kind, position, segment, byte, mask, ..] = words else {
        return Err("a row has five columns: element, position, segment, byte, mask".into());
    };
    Ok(SegmentMapRow {
        element: parse_element(kind, position, segment)?,
        byte: parse_byte(byte)?,
        mask: parse_mask(mask)?,
    })
}

fn parse_element(kind: &str, position: &str, name: &str) -> Result<SegmentOrIcon, String> {
    let index_in = |names: &[&str]| {
        let index = names.iter().position(|&known| known == name);
        index.ok_or_else(|| format!("no {kind} is called `{name}`"))
    };
    match kind {
        "large" => Ok(SegmentOrIcon::Segment {
            x: parse_position(position, LARGE_CELLS)?,
            y: index_in(&NAMES_17)? as u32,
        }),
        "small" => Ok(SegmentOrIcon::Segment {
            x: LARGE_CELLS + parse_position(position, SMALL_CELLS)?,
            y: index_in(&Strokes::NAMES)? as u32,
        }),
        "icon" => Ok(SegmentOrIcon::Icon(index_in(&ICONS)?)),
        other => Err(format!("the element `{other}` is not large, small or icon")),
    }
}

fn parse_position(word: &str, cells: u32) -> Result<u32, String> {
    match word.parse() {
        Ok(position) if position < cells => Ok(position),
        _ => Err(format!(
            "the position `{word}` is not from 0 to {}",
            cells - 1
        )),
    }
}

fn parse_byte(word: &str) -> Result<usize, String> {
    match word.parse::<usize>() {
        Ok(offset) if offset < MEMORY_BYTES && !offset.is_multiple_of(SET_BYTES) => Ok(offset),
        _ => Err(format!(
            "the byte `{word}` is not from 1 to 47, or is a grid byte (16, 32)"
        )),
    }
}

fn parse_mask(word: &str) -> Result<u8, String> {
    match u8::from_str_radix(word.trim_start_matches("0x"), 16) {
        Ok(mask) if mask.is_power_of_two() => Ok(mask),
        _ => Err(format!(
            "the mask `{word}` is not one bit in hex, such as 0x40"
        )),
    }
}
