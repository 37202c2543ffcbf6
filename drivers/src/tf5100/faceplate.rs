//! Where things lie on the glass of the TF5100.

use vfdash_core::Strokes;

use super::map::{DISC_SECTORS, DISK_BARS, ICONS};
use super::size::LARGE_CELLS;
use crate::faceplate::{CellPlace, Faceplate, IconPlace, Look, icon_row};
use crate::segment_font::NAMES_17;

const TOP_LEFT_ROW: &[(&str, Look)] = &[
    ("power", Look::Label("PWR")),
    ("remote", Look::Label("IR")),
    ("timer", Look::Label("TIMER")),
];

const TOP_RIGHT_ROW: &[(&str, Look)] = &[
    ("rec", Look::Label("REC")),
    ("tuner1", Look::Label("T1")),
    ("tuner2", Look::Label("T2")),
    ("rewind", Look::Arrows(-2)),
    ("skip_back", Look::Arrows(-1)),
    ("play", Look::Arrows(1)),
    ("skip_forward", Look::Arrows(3)),
    ("forward", Look::Arrows(2)),
    ("pause", Look::Pause),
    ("mute", Look::Mute),
    ("repeat_left", Look::Label("A")),
    ("repeat_right", Look::Label("B")),
    ("dollar", Look::Label("$")),
    ("attention", Look::Label("!")),
];

const BOTTOM_ROW: &[(&str, Look)] = &[
    ("am", Look::Label("AM")),
    ("pm", Look::Label("PM")),
    ("satellite", Look::Label("SAT")),
    ("radio", Look::Label("RADIO")),
    ("tv", Look::Label("TV")),
    ("timeshift", Look::Label("SHIFT")),
    ("ac3", Look::Label("AC3")),
    ("mp3", Look::Label("MP3")),
    ("dolby", Look::Label("DD")),
    ("network", Look::Label("NET")),
    ("hdd", Look::Label("HDD")),
];

pub(super) fn faceplate() -> Faceplate {
    let mut icons = icon_row(4.0, 2.5, TOP_LEFT_ROW);
    icons.extend(icon_row(36.0, 2.5, TOP_RIGHT_ROW));
    icons.extend(icon_row(4.0, 21.0, BOTTOM_ROW));
    icons.push(IconPlace::new("colon", [16.4, 11.8, 1.0, 4.4], Look::Colon));
    icons.extend(disc());
    icons.extend(disk_gauge());
    Faceplate {
        size: [131.0, 26.5],
        dots: None,
        character_dots: None,
        cells: cells(),
        icons,
    }
}

/// The large characters, then the small ones.
fn cells() -> Vec<CellPlace> {
    let mut cells = Vec::new();
    for position in 0..LARGE_CELLS {
        let left = 36.0 + 9.4 * position as f32;
        cells.push(CellPlace {
            area: [left, 7.5, 7.0, 11.5],
            segments: &NAMES_17,
        });
    }
    for left in [4.0, 10.4, 18.6, 25.0] {
        cells.push(CellPlace {
            area: [left, 10.0, 4.8, 8.0],
            segments: &Strokes::NAMES,
        });
    }
    cells
}

/// The centre of the disc, and the twelve sectors around it.
fn disc() -> Vec<IconPlace> {
    const DEGREES_PER_SECTOR: f32 = 30.0;
    const HALF_LIT_DEGREES: f32 = 12.0;

    let centre = IconPlace::new("disc_center", [118.7, 9.2, 3.6, 3.6], Look::Disc);
    let mut icons = vec![centre];
    for (sector, name) in (0_u8..).zip(&ICONS[DISC_SECTORS]) {
        let middle = DEGREES_PER_SECTOR * f32::from(sector);
        let arc = Look::Arc(middle - HALF_LIT_DEGREES, middle + HALF_LIT_DEGREES);
        icons.push(IconPlace::new(name, [114.0, 4.5, 13.0, 13.0], arc));
    }
    icons
}

/// The frame of the gauge, the bars in it, and the label beside it.
fn disk_gauge() -> Vec<IconPlace> {
    let frame = IconPlace::new("hdd_frame", [102.0, 20.6, 16.2, 3.8], Look::Outline);
    let mut icons = vec![frame];
    for (bar, name) in (0_u8..).zip(&ICONS[DISK_BARS]) {
        let left = 102.9 + 1.85 * f32::from(bar);
        icons.push(IconPlace::new(name, [left, 21.4, 1.4, 2.2], Look::Block));
    }
    let label = IconPlace::new("hdd_full", [119.3, 21.0, 8.7, 3.0], Look::Label("FULL"));
    icons.push(label);
    icons
}
