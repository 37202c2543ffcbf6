//! How to find, open, drive and emulate a DM-140GINK.

use std::path::Path;

use vfdash_core::{Medium, Panel, PanelInfo};

use super::commands;
use super::driver::{Dm140gink, Options};
use super::emulator::Dm140ginkEmulator;
use super::faceplate::faceplate;
use super::protocol::{ALIASES, SYMBOLS};
use super::settings::SETTINGS;
use super::size::SIZE;
use crate::emulator::Emulator;
use crate::error::Error;
use crate::model::{Model, Start};
use crate::settings::Settings;
use crate::transport::hid::{self, HidrawLink, UsbHidMatcher};
use crate::transport::link::Link;

const REPORT_BYTES: usize = 8;

/// Its entry among the [models](crate::models()).
pub static MODEL: Model = Model {
    settings: SETTINGS,
    usb: Some(UsbHidMatcher {
        ids: &[(0x040B, 0x7001), (0x1509, 0x925D)],
        vendor_output_bytes: Some(REPORT_BYTES as u32),
    }),
    node_prefixes: hid::NODE_PREFIXES,
    faceplate: Some(faceplate),
    run_command: commands::run,
    ..Model::new("dm140gink", "DM-140GINK", info, connect, drive, emulate)
};

fn info(_: &Settings) -> PanelInfo {
    let mut info = PanelInfo::new(MODEL.kind, SIZE, Medium::Pixels);
    info.indicators.extend(SYMBOLS);
    info.indicators.extend(ALIASES.map(|(alias, _)| alias));
    info.levels = &["volume"];
    info
}

fn connect(path: &Path, _: &Settings) -> Result<Box<dyn Link>, Error> {
    Ok(Box::new(HidrawLink::open(path, REPORT_BYTES)?))
}

fn drive(link: Box<dyn Link>, settings: &Settings, start: Start) -> Result<Box<dyn Panel>, Error> {
    let mut options = Options::from(settings);
    options.resynchronise = start == Start::AfterFault;
    Ok(Box::new(Dm140gink::with_options(link, options)))
}

fn emulate(settings: &Settings) -> Result<Box<dyn Emulator>, Error> {
    let options = Options::from(settings);
    let emulator = Dm140ginkEmulator::new(options.pixel_order, options.always_page_3);
    Ok(Box::new(emulator))
}
