//! How to find, open, drive and emulate an MDM166A.

use std::path::Path;

use vfdash_core::{Medium, Panel, PanelInfo};

use super::commands;
use super::driver::Mdm166a;
use super::emulator::Mdm166aEmulator;
use super::faceplate::faceplate;
use super::protocol::{ALIASES, ClockSize, HourFormat, SYMBOLS};
use super::size::SIZE;
use crate::emulator::Emulator;
use crate::error::Error;
use crate::model::{Model, Start};
use crate::settings::{Accepts, Setting, Settings};
use crate::transport::hid::{self, HidrawLink, UsbHidMatcher};
use crate::transport::link::Link;

const FULL_REPORT_BYTES: usize = 64;

/// Its entry among the [models](crate::models()).
pub static MODEL: Model = Model {
    settings: &[
        Setting::new("short_reports", Accepts::Flag),
        Setting::new("clock_size", Accepts::Choice(&["big", "small"])),
        Setting::new("clock_hours", Accepts::Choice(&["24h", "12h"])),
    ],
    usb: Some(UsbHidMatcher {
        ids: &[(0x19C2, 0x6A11)],
        vendor_output_bytes: None,
    }),
    node_prefixes: hid::NODE_PREFIXES,
    faceplate: Some(faceplate),
    run_command: commands::run,
    ..Model::new("mdm166a", "Futaba MDM166A", info, connect, drive, emulate)
};

fn info(_: &Settings) -> PanelInfo {
    let mut info = PanelInfo::new(MODEL.kind, SIZE, Medium::Pixels);
    info.indicators.extend(SYMBOLS);
    info.indicators.extend(ALIASES.map(|(alias, _)| alias));
    info.levels = &["volume", "signal"];
    info
}

fn connect(path: &Path, settings: &Settings) -> Result<Box<dyn Link>, Error> {
    let pad_to = if settings.flag("short_reports", false) {
        0
    } else {
        FULL_REPORT_BYTES
    };
    Ok(Box::new(HidrawLink::open(path, pad_to)?))
}

fn drive(link: Box<dyn Link>, settings: &Settings, _: Start) -> Result<Box<dyn Panel>, Error> {
    let clock_size = match settings.text("clock_size") {
        Some("small") => ClockSize::Small,
        _ => ClockSize::Big,
    };
    let hour_format = match settings.text("clock_hours") {
        Some("12h") => HourFormat::Twelve,
        _ => HourFormat::TwentyFour,
    };
    let mut driver = Mdm166a::new(link);
    driver.set_resting_clock(clock_size, hour_format);
    Ok(Box::new(driver))
}

fn emulate(_: &Settings) -> Result<Box<dyn Emulator>, Error> {
    Ok(Box::new(Mdm166aEmulator::default()))
}
