//! Where things lie on the glass of the DM-140GINK.

use super::protocol::{FIRST_BAR, SYMBOLS};
use crate::faceplate::{Faceplate, IconPlace, Look, icon_row};

const TOP_ROW: &[(&str, Look)] = &[
    ("dvd", Look::Label("DVD")),
    ("video", Look::Label("V")),
    ("cd", Look::Label("CD")),
    ("play", Look::Arrows(1)),
    ("rewind", Look::Arrows(-2)),
    ("pause", Look::Pause),
    ("forward", Look::Arrows(2)),
    ("mute", Look::Mute),
    ("record", Look::Label("REC")),
    ("wlan", Look::Label("WLAN")),
    ("vol", Look::Label("VOL")),
];

pub(super) fn faceplate() -> Faceplate {
    let mut icons = icon_row(4.0, 2.5, TOP_ROW);
    // The volume bars stand on one line, and grow taller to the right.
    for (step, name) in (0_u8..).zip(&SYMBOLS[FIRST_BAR..]) {
        let left = 86.0 + 2.55 * f32::from(step);
        let height = 1.0 + 0.22 * f32::from(step);
        let top = 5.5 - height;
        icons.push(IconPlace::new(name, [left, top, 1.9, height], Look::Block));
    }
    Faceplate {
        size: [120.0, 26.5],
        dots: Some([4.0, 7.5]),
        character_dots: None,
        cells: Vec::new(),
        icons,
    }
}
