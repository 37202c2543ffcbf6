use std::ops::Range;

use vfdash_core::Strokes;

use super::LARGE_CELLS;
use crate::segment_font::NAMES_17;

/// The names of the icons. Sectors and bars are in the order in which they fill.
#[rustfmt::skip]
pub const ICONS: [&str; 52] = [
    "disc_12", "disc_1", "disc_2", "disc_3", "disc_4", "disc_5", "disc_6", "disc_7", "disc_8", "disc_9", "disc_10", "disc_11",
    "hdd_bar_1", "hdd_bar_2", "hdd_bar_3", "hdd_bar_4", "hdd_bar_5", "hdd_bar_6", "hdd_bar_7", "hdd_bar_8",
    "disc_center", "hdd", "hdd_frame", "hdd_full", "power", "remote", "colon", "am", "pm", "timer",
    "satellite", "radio", "tv", "timeshift", "ac3", "mp3", "rec", "tuner1", "tuner2", "rewind", "skip_back", "play",
    "skip_forward", "forward", "pause", "mute", "repeat_left", "repeat_right", "dollar", "attention", "dolby", "network",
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
pub(super) enum Element {
    /// In the coordinates of the `DrawTarget`.
    Segment { x: u32, y: u32 },
    /// An index into [`ICONS`].
    Icon(usize),
}

/// Which bit of the 48-byte buffer lights which segment or icon.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SegmentMap(pub(super) Vec<(Element, usize, u8)>);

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
        let mut rows: Vec<(Element, usize, u8)> = Vec::new();
        for (number, line) in (1..).zip(text.lines()) {
            let words = line.split(|mark: char| mark.is_whitespace() || ",;\"".contains(mark));
            let words: Vec<_> = words
                .filter(|word| !word.is_empty())
                .map(str::to_lowercase)
                .collect();
            if words
                .first()
                .is_none_or(|first| first.starts_with('#') || first == "element")
            {
                continue;
            }
            let row = parse_row(&words).map_err(|cause| (number, cause))?;
            if rows.iter().any(|other| other.0 == row.0) {
                return Err((number, "an earlier row places the same segment".into()));
            }
            if rows
                .iter()
                .any(|other| (other.1, other.2) == (row.1, row.2))
            {
                return Err((number, "an earlier row uses the same bit".into()));
            }
            rows.push(row);
        }
        if rows.is_empty() {
            Err((1, "the map has no rows".into()))
        } else {
            Ok(Self(rows))
        }
    }

    /// The same map with sets 0 and 2 exchanged, as on later receivers.
    pub fn with_sets_swapped(mut self) -> Self {
        for (_, byte, _) in &mut self.0 {
            *byte = (2 - *byte / 16) * 16 + *byte % 16;
        }
        self
    }

    /// What the map says that a bit lights, as `large 0 a1` or `icon play`.
    pub fn describe(&self, byte: usize, mask: u8) -> Option<String> {
        Some(
            match self.0.iter().find(|row| (row.1, row.2) == (byte, mask))?.0 {
                Element::Icon(icon) => format!("icon {}", ICONS[icon]),
                Element::Segment { x, y } if x < LARGE_CELLS => {
                    format!("large {x} {}", NAMES_17[y as usize])
                }
                Element::Segment { x, y } => {
                    format!("small {} {}", x - LARGE_CELLS, Strokes::NAMES[y as usize])
                }
            },
        )
    }
}

fn parse_row(words: &[String]) -> Result<(Element, usize, u8), String> {
    let [element, position, segment, byte, mask, ..] = words else {
        return Err("a row has five columns: element, position, segment, byte, mask".into());
    };
    let index = |names: &[&str]| {
        names
            .iter()
            .position(|name| name == segment)
            .ok_or_else(|| format!("no {element} is called `{segment}`"))
    };
    let cell = |first: u32, count: u32, names: &[&str]| {
        let x = position.parse::<u32>().ok().filter(|&x| x < count);
        let x =
            x.ok_or_else(|| format!("the position `{position}` is not from 0 to {}", count - 1))?;
        Ok::<_, String>(Element::Segment {
            x: first + x,
            y: index(names)? as u32,
        })
    };
    let element = match element.as_str() {
        "large" => cell(0, LARGE_CELLS, &NAMES_17)?,
        "small" => cell(LARGE_CELLS, 4, &Strokes::NAMES)?,
        "icon" => Element::Icon(index(&ICONS)?),
        other => return Err(format!("the element `{other}` is not large, small or icon")),
    };
    let offset = byte
        .parse()
        .ok()
        .filter(|&offset: &usize| offset < 48 && !offset.is_multiple_of(16));
    let bit = u8::from_str_radix(mask.trim_start_matches("0x"), 16)
        .ok()
        .filter(|bit| bit.is_power_of_two());
    Ok((
        element,
        offset.ok_or_else(|| {
            format!("the byte `{byte}` is not from 1 to 47, or is a grid byte (16, 32)")
        })?,
        bit.ok_or_else(|| format!("the mask `{mask}` is not one bit in hex, such as 0x40"))?,
    ))
}
