//! The settings of an OLED, and the options that they choose.

use super::options::{Controller, MAX_COLUMN_OFFSET, OledOptions, OledSize};
use crate::error::Error;
use crate::settings::{Accepts, Setting, Settings};

/// The controllers have no others. Allowing more would let a slip write to some other chip.
const ADDRESSES: &[u8] = &[0x3C, 0x3D];

pub(super) const SETTINGS: &[Setting] = &[
    Setting::new("size", Accepts::Choice(&["128x64", "128x32"])),
    Setting::new("address", Accepts::I2cAddress(ADDRESSES)),
    Setting::new("rotate", Accepts::HalfTurn),
    Setting::new(
        "column_offset",
        Accepts::Number(0, MAX_COLUMN_OFFSET as i64),
    ),
];

pub(super) fn chosen_address(settings: &Settings) -> u8 {
    match settings.number("address") {
        Some(address) => address as u8,
        None => ADDRESSES[0],
    }
}

pub(super) fn chosen_size(settings: &Settings) -> OledSize {
    match settings.text("size") {
        Some("128x32") => OledSize::Rows32,
        _ => OledSize::Rows64,
    }
}

pub(super) fn chosen_options(
    controller: Controller,
    settings: &Settings,
) -> Result<OledOptions, Error> {
    let is_turned = settings.flag("rotate", false) || settings.number("rotate") == Some(180.0);
    let options = OledOptions::new(controller)
        .with_size(chosen_size(settings))
        .turned(is_turned);
    match settings.number("column_offset") {
        Some(offset) => options.with_column_offset(offset as u8),
        None => Ok(options),
    }
}
