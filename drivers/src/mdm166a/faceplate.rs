//! Where things lie on the glass of the MDM166A.

use super::protocol::{FIRST_BAR, SYMBOLS};
use crate::faceplate::{Faceplate, IconPlace, Look};

pub(super) fn faceplate() -> Faceplate {
    let mut icons = vec![
        IconPlace::new("play", [3.0, 3.5, 3.2, 3.6], Look::Arrows(1)),
        IconPlace::new("pause", [7.6, 3.5, 3.2, 3.6], Look::Pause),
        IconPlace::new("record", [5.2, 8.9, 3.4, 3.4], Look::Disc).red(),
        IconPlace::new("message", [3.0, 14.0, 7.8, 5.0], Look::Envelope).red(),
        IconPlace::new("at", [5.7, 16.6, 2.4, 2.0], Look::Label("@")).red(),
        IconPlace::new("mute", [115.0, 3.5, 5.0, 3.6], Look::Mute).red(),
        IconPlace::new("wlan", [117.1, 12.4, 0.8, 2.6], Look::Block),
        signal_arc("signal_1", 2.0),
        signal_arc("signal_2", 3.2),
        signal_arc("signal_3", 4.4),
        IconPlace::new("vol", [114.2, 16.4, 6.6, 2.6], Look::Label("VOL")),
    ];
    // The volume bars are stacked, and grow wider towards the top.
    for (step, name) in (0_u8..).zip(&SYMBOLS[FIRST_BAR..]) {
        let top = 18.3 - 1.15 * f32::from(step);
        let width = 1.6 + 0.25 * f32::from(step);
        icons.push(IconPlace::new(name, [123.0, top, width, 0.75], Look::Block));
    }
    Faceplate {
        size: [131.0, 22.0],
        dots: Some([14.5, 3.0]),
        character_dots: None,
        cells: Vec::new(),
        icons,
    }
}

/// One of the arcs around the tip of the antenna.
fn signal_arc(name: &'static str, radius: f32) -> IconPlace {
    let left = 117.5 - radius;
    let top = 13.0 - radius;
    let diameter = 2.0 * radius;
    let area = [left, top, diameter, diameter];
    IconPlace::new(name, area, Look::Arc(-50.0, 50.0))
}
