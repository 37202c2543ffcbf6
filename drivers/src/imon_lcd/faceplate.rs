//! Where things lie on the glass of the iMON LCD.

use super::layout::{BAR_LENGTH, BAR_SEGMENTS, DISC_STEPS, SIZE};
use crate::faceplate::{Faceplate, IconPlace, Look};

const DOTS_LEFT: f32 = 24.0;
const DOTS_TOP: f32 = 11.2;
/// The centres of the columns to the left and to the right of the dots.
const LEFT_CENTRE: f32 = 12.0;
const RIGHT_CENTRE: f32 = 132.0;
const LETTER_WIDTH: f32 = 1.9;
const LETTER_HEIGHT: f32 = 2.4;
/// The top and the height of each bar.
const BAR_ROWS: [(f32, f32); 4] = [(6.8, 0.5), (8.0, 1.6), (28.6, 1.6), (30.9, 0.5)];

/// Each is an icon's name and its lettering.
type LabelRow = &'static [(&'static str, &'static str)];

/// Each row of lettering, after its centre, its top and the gap between its words.
#[rustfmt::skip]
const LABEL_ROWS: [(f32, f32, f32, LabelRow); 14] = [
    (72.0, 2.8, 5.2, &[
        ("music", "MUSIC"), ("movie", "MOVIE"), ("photo", "PHOTO"), ("cd_dvd", "CD/DVD"),
        ("tv", "TV"), ("webcast", "WEBCAST"), ("news", "NEWS"),
    ]),
    (LEFT_CENTRE, 22.0, 3.8, &[("front_left", "L"), ("center", "C"), ("front_right", "R")]),
    (LEFT_CENTRE, 26.0, 1.9, &[("side_left", "SL"), ("lfe", "LFE"), ("side_right", "SR")]),
    (LEFT_CENTRE, 30.0, 9.5, &[("rear_left", "RL"), ("rear_right", "RR")]),
    (LEFT_CENTRE, 33.4, 0.0, &[("spdif", "SPDIF")]),
    (39.3, 33.4, 1.5, &[
        ("mpg_video", "MPG"), ("divx", "DIVX"), ("xvid", "XVID"), ("wmv", "WMV"),
    ]),
    (74.1, 33.4, 1.5, &[
        ("mpg_audio", "MPG"), ("ac3", "AC3"), ("dts", "DTS"), ("wma_video", "WMA"),
    ]),
    (105.9, 33.4, 1.5, &[("mp3", "MP3"), ("ogg", "OGG"), ("wma", "WMA"), ("wav", "WAV")]),
    (RIGHT_CENTRE, 2.8, 2.4, &[("src", "SRC"), ("fit", "FIT")]),
    (RIGHT_CENTRE, 8.9, 2.4, &[("sdtv", "TV"), ("hdtv", "HDTV")]),
    (RIGHT_CENTRE, 15.0, 1.6, &[("scr1", "SCR1"), ("scr2", "SCR2")]),
    (RIGHT_CENTRE, 21.1, 2.4, &[("repeat", "REP"), ("shuffle", "SFL")]),
    (RIGHT_CENTRE, 27.2, 1.6, &[("alarm", "ALARM"), ("record", "REC")]),
    (RIGHT_CENTRE, 33.4, 2.4, &[("vol", "VOL"), ("time_label", "TIME")]),
];

pub(super) fn faceplate() -> Faceplate {
    let mut icons = disc();
    for (centre, top, gap, labels) in LABEL_ROWS {
        icons.extend(label_row(centre, top, gap, labels));
    }
    icons.extend(bars());
    Faceplate {
        size: [144.0, 38.6],
        dots: Some([DOTS_LEFT, DOTS_TOP]),
        character_dots: None,
        cells: Vec::new(),
        icons,
    }
}

fn label_row(centre: f32, top: f32, gap: f32, labels: LabelRow) -> Vec<IconPlace> {
    let width_of = |text: &str| text.len() as f32 * LETTER_WIDTH;
    let widths_with_gaps: f32 = labels.iter().map(|(_, text)| width_of(text) + gap).sum();
    let mut left = centre - (widths_with_gaps - gap) / 2.0;
    let mut places = Vec::new();
    for &(name, text) in labels {
        let area = [left, top, width_of(text), LETTER_HEIGHT];
        places.push(IconPlace::new(name, area, Look::Label(text)));
        left += width_of(text) + gap;
    }
    places
}

/// The ring of eight sectors, and the tray under it.
fn disc() -> Vec<IconPlace> {
    const DIAMETER: f32 = 13.0;
    const HALF_SECTOR_DEGREES: f32 = 19.0;
    let left = LEFT_CENTRE - DIAMETER / 2.0;
    let ring = [left, 2.8, DIAMETER, DIAMETER];
    let mut places = Vec::new();
    for (step, sectors) in (0_u8..).zip(DISC_STEPS) {
        for (&name, side) in sectors.iter().zip([0.0, 180.0]) {
            let middle = 45.0 * f32::from(step) + side;
            let look = Look::Sector(middle - HALF_SECTOR_DEGREES, middle + HALF_SECTOR_DEGREES);
            places.push(IconPlace::new(name, ring, look));
        }
    }
    let tray = [left, 17.2, DIAMETER, 0.9];
    places.push(IconPlace::new("tray", tray, Look::Block));
    places
}

fn bars() -> Vec<IconPlace> {
    const GAP: f32 = 0.5;
    let pitch = SIZE.width as f32 / f32::from(BAR_LENGTH);
    let mut places = Vec::new();
    for (segments, (top, height)) in BAR_SEGMENTS.iter().zip(BAR_ROWS) {
        for (index, name) in (0_u8..).zip(segments) {
            let left = DOTS_LEFT + pitch * f32::from(index);
            let area = [left, top, pitch - GAP, height];
            places.push(IconPlace::new(name, area, Look::BarSegment));
        }
    }
    places
}
