//! The display of the HP 53131A counter: twelve 14-segment characters with separators, twelve
//! labels and five unit marks, which the host scans over SPI.
//!
//! Ragnar Sundblad captured and worked out the protocol (github.com/ragges/hp_display).

mod driver;
mod emulator;
mod protocol;
mod scan;

use embedded_graphics::geometry::Size;
use vfdash_core::{Medium, PanelInfo};

pub use driver::{Hp53131a, Options};
pub use emulator::{Hp53131aEmulator, find_frames};
pub use protocol::INDICATORS;
pub use scan::{ScanOptions, Scanner};

use crate::faceplate::{CellPlace, Faceplate, IconPlace, Look};
use crate::transport::open_spidev;
use crate::{Accepts, Model, Setting, Settings};

/// Its size as a `DrawTarget`: x is the position, and y one of the [`SEGMENTS`].
pub const SIZE: Size = Size::new(12, 17);
/// The segments of a position. The last three make its separator; position 11 has none.
pub const SEGMENTS: [&str; 17] = [
    "a",
    "b",
    "c",
    "d",
    "e",
    "f",
    "g1",
    "g2",
    "h",
    "i",
    "j",
    "k",
    "l",
    "m",
    "dot",
    "upper_dot",
    "tail",
];

/// Its entry among the [models](crate::models).
pub static MODEL: Model = Model {
    kind: "hp53131a",
    title: "HP 53131A",
    settings: &[
        Setting::new("speed_hz", Accepts::Number(100_000, 1_000_000)),
        Setting::new("cs_high", Accepts::Flag),
        Setting::new("transfer", Accepts::Choice(&["word", "frame"])),
        Setting::new("swap_m_hz", Accepts::Flag),
        Setting::new("dark_blink", Accepts::Flag),
    ],
    keys: Vec::new,
    usb: None,
    info,
    faceplate,
    connect: |path, settings| {
        Ok(Box::new(Scanner::start(
            open_spidev(path)?,
            settings.into(),
        )?))
    },
    drive: |link, settings, _| Ok(Box::new(Hp53131a::with_options(link, settings.into()))),
    emulate: |settings| {
        Ok(Box::new(Hp53131aEmulator::new(
            Options::from(settings).swap_m_hz,
        )))
    },
};

impl From<&Settings> for Options {
    fn from(settings: &Settings) -> Self {
        Self {
            swap_m_hz: settings.flag("swap_m_hz", false),
            dark_blink: settings.flag("dark_blink", false),
        }
    }
}

impl From<&Settings> for ScanOptions {
    fn from(settings: &Settings) -> Self {
        let usual = Self::default();
        Self {
            speed_hz: settings
                .number("speed_hz")
                .map_or(usual.speed_hz, |speed| speed as u32),
            cs_high: settings.flag("cs_high", usual.cs_high),
            frame_per_call: settings.text("transfer") == Some("frame"),
        }
    }
}

fn info() -> PanelInfo {
    let mut info = PanelInfo::new(
        MODEL.kind,
        Size::new(12, 1),
        Medium::Cells { separators: true },
    );
    info.indicators = INDICATORS
        .into_iter()
        .chain(protocol::ALIASES.map(|(alias, _)| alias))
        .collect();
    info
}

fn faceplate() -> Faceplate {
    const LABELS: [&str; 12] = [
        "PERIOD", "FREQ", "+WID", "-WID", "RISE", "FALL", "TIME", "CH1", "CH2", "CH3", "LIMIT",
        "EXTREF",
    ];
    let left = |position: usize| 4.0 + 9.6 * position as f32;
    let cell = |x| CellPlace {
        area: [left(x), 3.0, 6.4, 11.5],
        segments: &SEGMENTS[..if x == 11 { 14 } else { 17 }],
    };
    let label = |x: usize| {
        let width = 1.45 * LABELS[x].len() as f32;
        IconPlace::new(
            INDICATORS[x],
            [left(x) + 2.8 - width / 2.0, 17.4, width, 2.1],
            Look::Label(LABELS[x]),
        )
    };
    let units = [
        IconPlace::new("m", [119.6, 4.0, 3.0, 3.0], Look::Label("M")),
        IconPlace::new("hz", [123.2, 4.0, 4.4, 3.0], Look::Label("Hz")),
        IconPlace::new("u", [120.2, 10.0, 2.2, 3.0], Look::Label("u")),
        IconPlace::new("s", [123.2, 10.0, 2.2, 3.0], Look::Label("s")),
        IconPlace::new("gate", [120.6, 17.4, 6.2, 2.1], Look::Label("GATE")),
    ];
    let icons = (0..12).map(label).chain(units).collect();
    Faceplate {
        size: [131.0, 22.0],
        dots: None,
        cells: (0..12).map(cell).collect(),
        icons,
    }
}
