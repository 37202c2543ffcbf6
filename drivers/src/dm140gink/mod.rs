//! The DM-140GINK: 112x16 pixels in four pages and 23 symbols, on USB.
//!
//! The protocol was worked out by Muetze1 (www.muetze1.de), and by the authors of AMD's libvfd.

mod driver;
mod emulator;
mod protocol;

use embedded_graphics::geometry::Size;
use vfdash_core::{Medium, PanelInfo};

pub use driver::{Dm140gink, Options};
pub use emulator::Dm140ginkEmulator;
pub use protocol::{Layout, Page, PixelOrder, Region, SYMBOLS, Scrolling};

use crate::faceplate::{Faceplate, IconPlace, Look, icon_row};
use crate::transport::{Hid, UsbMatch};
use crate::{Accepts, Model, Setting, Settings, Start};

/// Its size in pixels.
pub const SIZE: Size = Size::new(112, 16);

/// Its entry among the [models](crate::models).
pub static MODEL: Model = Model {
    kind: "dm140gink",
    title: "DM-140GINK",
    settings: &[
        Setting::new("pixel_order", Accepts::Choice(&["bands", "columns"])),
        Setting::new("always_page_3", Accepts::Flag),
    ],
    keys: Vec::new,
    usb: Some(UsbMatch {
        ids: &[(0x040B, 0x7001), (0x1509, 0x925D)],
        vendor_output: Some(8),
    }),
    info,
    faceplate,
    connect: |path, _| Ok(Box::new(Hid::open(path, 8)?)),
    drive: |link, settings, start| {
        let options = Options {
            resynchronise: start == Start::AfterFault,
            ..Options::from(settings)
        };
        Ok(Box::new(Dm140gink::with_options(link, options)))
    },
    emulate: |settings| {
        let options = Options::from(settings);
        Ok(Box::new(Dm140ginkEmulator::new(
            options.pixel_order,
            options.always_page_3,
        )))
    },
};

impl From<&Settings> for Options {
    fn from(settings: &Settings) -> Self {
        let by_columns = settings.text("pixel_order") == Some("columns");
        Self {
            pixel_order: if by_columns {
                PixelOrder::Columns
            } else {
                PixelOrder::Bands
            },
            always_page_3: settings.flag("always_page_3", false),
            resynchronise: false,
        }
    }
}

fn info() -> PanelInfo {
    let mut info = PanelInfo::new(MODEL.kind, SIZE, Medium::Pixels);
    info.indicators = SYMBOLS
        .into_iter()
        .chain(protocol::ALIASES.map(|(alias, _)| alias))
        .collect();
    info.levels = &["volume"];
    info
}

fn faceplate() -> Faceplate {
    let mut icons = icon_row(
        4.0,
        2.5,
        &[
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
        ],
    );
    for (step, name) in (0_u8..).zip(&SYMBOLS[protocol::FIRST_BAR..]) {
        let (left, height) = (86.0 + 2.55 * f32::from(step), 1.0 + 0.22 * f32::from(step));
        icons.push(IconPlace::new(
            name,
            [left, 5.5 - height, 1.9, height],
            Look::Block,
        ));
    }
    Faceplate {
        size: [120.0, 26.5],
        dots: Some([4.0, 7.5]),
        cells: Vec::new(),
        icons,
    }
}
