//! The Futaba MDM166A: 96x16 pixels, 25 symbols and a clock of its own, on USB.
//!
//! The protocol is from Futaba's datasheet (revision J) and the notes of Muetze1 (www.muetze1.de).

mod driver;
mod emulator;
mod plan;
mod protocol;

use embedded_graphics::geometry::Size;
use vfdash_core::{Medium, PanelInfo};

pub use driver::Mdm166a;
pub use emulator::{Firmware, Mdm166aEmulator};
pub use protocol::{Brightness, ClockSize, HourFormat, SYMBOLS, TestPattern};

use crate::faceplate::{Faceplate, IconPlace, Look};
use crate::transport::{Hid, UsbMatch};
use crate::{Accepts, Model, Setting};

/// Its size in pixels.
pub const SIZE: Size = Size::new(96, 16);

/// Its entry among the [models](crate::models).
pub static MODEL: Model = Model {
    kind: "mdm166a",
    title: "Futaba MDM166A",
    settings: &[
        Setting::new("short_reports", Accepts::Flag),
        Setting::new("clock_size", Accepts::Choice(&["big", "small"])),
        Setting::new("clock_hours", Accepts::Choice(&["24h", "12h"])),
    ],
    keys: Vec::new,
    usb: Some(UsbMatch {
        ids: &[(0x19C2, 0x6A11)],
        vendor_output: None,
    }),
    info,
    faceplate,
    connect: |path, settings| {
        Ok(Box::new(Hid::open(
            path,
            if settings.flag("short_reports", false) {
                0
            } else {
                64
            },
        )?))
    },
    drive: |link, settings, _| {
        let mut driver = Mdm166a::new(link);
        driver.set_resting_clock(
            if settings.text("clock_size") == Some("small") {
                ClockSize::Small
            } else {
                ClockSize::Big
            },
            if settings.text("clock_hours") == Some("12h") {
                HourFormat::Twelve
            } else {
                HourFormat::TwentyFour
            },
        );
        Ok(Box::new(driver))
    },
    emulate: |_| Ok(Box::new(Mdm166aEmulator::default())),
};

fn info() -> PanelInfo {
    let mut info = PanelInfo::new(MODEL.kind, SIZE, Medium::Pixels);
    info.indicators = SYMBOLS
        .into_iter()
        .chain(protocol::ALIASES.map(|(alias, _)| alias))
        .collect();
    info.levels = &["volume", "signal"];
    info
}

fn faceplate() -> Faceplate {
    let wave = |name, radius: f32| {
        IconPlace::new(
            name,
            [117.5 - radius, 13.0 - radius, 2.0 * radius, 2.0 * radius],
            Look::Arc(-50.0, 50.0),
        )
    };
    let mut icons = vec![
        IconPlace::new("play", [3.0, 3.5, 3.2, 3.6], Look::Arrows(1)),
        IconPlace::new("pause", [7.6, 3.5, 3.2, 3.6], Look::Pause),
        IconPlace::new("record", [5.2, 8.9, 3.4, 3.4], Look::Disc).red(),
        IconPlace::new("message", [3.0, 14.0, 7.8, 5.0], Look::Envelope).red(),
        IconPlace::new("at", [5.7, 16.6, 2.4, 2.0], Look::Label("@")).red(),
        IconPlace::new("mute", [115.0, 3.5, 5.0, 3.6], Look::Mute).red(),
        IconPlace::new("wlan", [117.1, 12.4, 0.8, 2.6], Look::Block),
        wave("signal_1", 2.0),
        wave("signal_2", 3.2),
        wave("signal_3", 4.4),
        IconPlace::new("vol", [114.2, 16.4, 6.6, 2.6], Look::Label("VOL")),
    ];
    for (step, name) in (0_u8..).zip(&SYMBOLS[protocol::FIRST_BAR..]) {
        let (top, width) = (18.3 - 1.15 * f32::from(step), 1.6 + 0.25 * f32::from(step));
        icons.push(IconPlace::new(name, [123.0, top, width, 0.75], Look::Block));
    }
    Faceplate {
        size: [131.0, 22.0],
        dots: Some([14.5, 3.0]),
        cells: Vec::new(),
        icons,
    }
}
