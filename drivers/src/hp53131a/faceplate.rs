//! Where things lie on the glass of the HP 53131A.

use super::layout::{INDICATORS, POSITIONS, segments_at};
use crate::faceplate::{CellPlace, Faceplate, IconPlace, Look};

/// The lettering under each position.
const LABELS: [&str; POSITIONS] = [
    "PERIOD", "FREQ", "+WID", "-WID", "RISE", "FALL", "TIME", "CH1", "CH2", "CH3", "LIMIT",
    "EXTREF",
];

pub(super) fn faceplate() -> Faceplate {
    let mut cells = Vec::new();
    let mut icons = Vec::new();
    for (position, label) in LABELS.into_iter().enumerate() {
        let left = 4.0 + 9.6 * position as f32;
        cells.push(CellPlace {
            area: [left, 3.0, 6.4, 11.5],
            segments: segments_at(position),
        });
        let label_centre = left + 2.8;
        let label_width = 1.45 * label.len() as f32;
        let area = [label_centre - label_width / 2.0, 17.4, label_width, 2.1];
        let name = INDICATORS[position];
        icons.push(IconPlace::new(name, area, Look::Label(label)));
    }
    icons.extend([
        IconPlace::new("m", [119.6, 4.0, 3.0, 3.0], Look::Label("M")),
        IconPlace::new("hz", [123.2, 4.0, 4.4, 3.0], Look::Label("Hz")),
        IconPlace::new("u", [120.2, 10.0, 2.2, 3.0], Look::Label("u")),
        IconPlace::new("s", [123.2, 10.0, 2.2, 3.0], Look::Label("s")),
        IconPlace::new("gate", [120.6, 17.4, 6.2, 2.1], Look::Label("GATE")),
    ]);
    Faceplate {
        size: [131.0, 22.0],
        dots: None,
        character_dots: None,
        cells,
        icons,
    }
}
