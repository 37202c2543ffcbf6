//! The settings of an HD44780, and the options that they choose.

use super::options::{Hd44780Options, Rom, Wiring};
use crate::settings::{Accepts, Setting, Settings};

/// Those of a PCF8574, and of a PCF8574A. Allowing more would let a slip write to some other chip.
const ADDRESSES: &[u8] = &[
    0x20, 0x21, 0x22, 0x23, 0x24, 0x25, 0x26, 0x27, 0x38, 0x39, 0x3A, 0x3B, 0x3C, 0x3D, 0x3E, 0x3F,
];
const DEFAULT_ADDRESS: u8 = 0x27;
const SIZES: &[&str] = &[
    "8x1", "16x1", "20x1", "40x1", "8x2", "12x2", "16x2", "20x2", "24x2", "40x2", "16x4", "20x4",
];

pub(super) const SETTINGS: &[Setting] = &[
    Setting::new("size", Accepts::Choice(SIZES)),
    Setting::new("address", Accepts::I2cAddress(ADDRESSES)),
    Setting::new("rom", Accepts::Choice(&["A00", "A02"])),
    Setting::new("wiring", Accepts::Choice(&["backpack", "lcdproc"])),
];

pub(super) fn chosen_address(settings: &Settings) -> u8 {
    settings
        .number("address")
        .map_or(DEFAULT_ADDRESS, |address| address as u8)
}

pub(super) fn chosen_options(settings: &Settings) -> Hd44780Options {
    let mut options = Hd44780Options::default();
    if let Some(grid) = settings.size("size") {
        options.grid = grid;
    }
    if settings.text("rom") == Some("A02") {
        options.rom = Rom::A02;
    }
    if settings.text("wiring") == Some("lcdproc") {
        options.wiring = Wiring::Lcdproc;
    }
    options
}
