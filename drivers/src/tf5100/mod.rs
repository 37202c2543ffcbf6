//! The front panel of the Topfield TF5100PVR: eight large characters, four small ones, 52 icons,
//! keys and a calendar, on a serial line.
//!
//! Lauri Pirttiaho worked out the protocol (hackaday.io project 181070). The segment map, the keys
//! and the brightness command are those of sibling receivers, as FireBirdLib and Duckbox drive them.

mod driver;
mod emulator;
mod keys;
mod map;
mod plan;
mod protocol;
mod replies;

use embedded_graphics::geometry::Size;
use vfdash_core::{Medium, PanelInfo, Strokes};

pub use driver::{Options, Tf5100};
pub use emulator::Tf5100Emulator;
pub use map::{ICONS, SegmentMap};
pub use replies::{Calendar, Reply, ReplyParser};

use crate::faceplate::{CellPlace, Faceplate, IconPlace, Look, icon_row};
use crate::segment_font::NAMES_17;
use crate::transport::Serial;
use crate::{Accepts, Error, Model, Setting, Settings};

/// Its size as a `DrawTarget`: x 0 to 7 are the large characters, 8 to 11 the small; y is the segment.
pub const SIZE: Size = Size::new(12, 17);
const LARGE_CELLS: u32 = 8;

/// Its entry among the [models](crate::models).
pub static MODEL: Model = Model {
    kind: "tf5100",
    title: "Topfield TF5100",
    settings: &[
        Setting::new("swap_sets", Accepts::Flag),
        Setting::new(
            "map",
            Accepts::File(|text| SegmentMap::parse(text).map(drop)),
        ),
        Setting::new("take_control", Accepts::Flag),
        Setting::new("ir_filters", Accepts::Flag),
        Setting::new("dimming", Accepts::Flag),
        Setting::new("answer_power_key", Accepts::Flag),
    ],
    keys: keys::names,
    usb: None,
    info,
    faceplate,
    connect: |path, _| Ok(Box::new(Serial::open(path, 19200)?)),
    drive: |link, settings, _| Ok(Box::new(Tf5100::with_options(link, settings.try_into()?))),
    emulate: |settings| {
        Ok(Box::new(Tf5100Emulator::new(
            Options::try_from(settings)?.map,
        )))
    },
};

impl TryFrom<&Settings> for Options {
    type Error = Error;

    fn try_from(settings: &Settings) -> Result<Self, Error> {
        let own_map = settings.text("map").map(SegmentMap::parse).transpose();
        let map = own_map
            .map_err(|(line, cause)| Error::Invalid(format!("line {line} of the map: {cause}")))?;
        let map = map.unwrap_or_default();
        Ok(Self {
            map: if settings.flag("swap_sets", false) {
                map.with_sets_swapped()
            } else {
                map
            },
            take_control: settings.flag("take_control", false),
            ir_filters: settings.flag("ir_filters", false),
            dimming: settings.flag("dimming", false),
            answer_power_key: settings.flag("answer_power_key", true),
        })
    }
}

fn info() -> PanelInfo {
    let mut info = PanelInfo::new(
        MODEL.kind,
        Size::new(LARGE_CELLS, 1),
        Medium::Cells { separators: false },
    );
    info.indicators = ICONS
        .into_iter()
        .chain(map::ALIASES.map(|(alias, _)| alias))
        .collect();
    info.indicators.dedup();
    info.levels = &["disc", "disk"];
    info.has_digits = true;
    info
}

fn faceplate() -> Faceplate {
    use Look::{Arrows, Label};
    let large = (0_u8..8).map(|x| CellPlace {
        area: [36.0 + 9.4 * f32::from(x), 7.5, 7.0, 11.5],
        segments: &NAMES_17,
    });
    let small = [4.0, 10.4, 18.6, 25.0].map(|left| CellPlace {
        area: [left, 10.0, 4.8, 8.0],
        segments: &Strokes::NAMES,
    });
    let mut icons = icon_row(
        4.0,
        2.5,
        &[
            ("power", Label("PWR")),
            ("remote", Label("IR")),
            ("timer", Label("TIMER")),
        ],
    );
    #[rustfmt::skip]
    icons.extend(icon_row(36.0, 2.5, &[
        ("rec", Label("REC")), ("tuner1", Label("T1")), ("tuner2", Label("T2")), ("rewind", Arrows(-2)),
        ("skip_back", Arrows(-1)), ("play", Arrows(1)), ("skip_forward", Arrows(3)), ("forward", Arrows(2)),
        ("pause", Look::Pause), ("mute", Look::Mute), ("repeat_left", Label("A")), ("repeat_right", Label("B")),
        ("dollar", Label("$")), ("attention", Label("!")),
    ]));
    #[rustfmt::skip]
    icons.extend(icon_row(4.0, 21.0, &[
        ("am", Label("AM")), ("pm", Label("PM")), ("satellite", Label("SAT")), ("radio", Label("RADIO")),
        ("tv", Label("TV")), ("timeshift", Label("SHIFT")), ("ac3", Label("AC3")), ("mp3", Label("MP3")),
        ("dolby", Label("DD")), ("network", Label("NET")), ("hdd", Label("HDD")),
    ]));
    icons.push(IconPlace::new("colon", [16.4, 11.8, 1.0, 4.4], Look::Colon));
    icons.push(IconPlace::new(
        "disc_center",
        [118.7, 9.2, 3.6, 3.6],
        Look::Disc,
    ));
    for (sector, name) in (0_u8..).zip(&ICONS[map::DISC_SECTORS]) {
        let middle = 30.0 * f32::from(sector);
        icons.push(IconPlace::new(
            name,
            [114.0, 4.5, 13.0, 13.0],
            Look::Arc(middle - 12.0, middle + 12.0),
        ));
    }
    icons.push(IconPlace::new(
        "hdd_frame",
        [102.0, 20.6, 16.2, 3.8],
        Look::Outline,
    ));
    for (bar, name) in (0_u8..).zip(&ICONS[map::DISK_BARS]) {
        icons.push(IconPlace::new(
            name,
            [102.9 + 1.85 * f32::from(bar), 21.4, 1.4, 2.2],
            Look::Block,
        ));
    }
    icons.push(IconPlace::new(
        "hdd_full",
        [119.3, 21.0, 8.7, 3.0],
        Label("FULL"),
    ));
    Faceplate {
        size: [131.0, 26.5],
        dots: None,
        cells: large.chain(small).collect(),
        icons,
    }
}
