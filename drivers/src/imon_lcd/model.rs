//! How to find, open, drive and emulate an iMON LCD.

use std::path::Path;
use std::time::Duration;

use vfdash_core::{Medium, Panel, PanelInfo};

use super::commands;
use super::emulator::ImonLcdEmulator;
use super::faceplate::faceplate;
use super::layout::{ALIASES, BAR_SEGMENTS, DISC_STEPS, ICONS, METERS, SIZE};
use super::output::IMON_OUTPUT;
use super::settings::{SETTINGS, configured_driver, detect, variant};
use crate::emulator::Emulator;
use crate::error::Error;
use crate::model::{Model, Start};
use crate::settings::Settings;
use crate::transport::imon::{self, ImonLink};
use crate::transport::imon_devices::{ImonDisplayType, SHARED_PRODUCT, VENDOR, find_nodes};
use crate::transport::link::Link;
use crate::transport::usb::UsbNodeFinder;

const TITLE: &str = "SoundGraph iMON LCD";
/// The kernel waits at least 5 ms after each of the 28 packets of a picture.
const FRAME_TIME: Duration = Duration::from_millis(150);

/// Its entry among the [models](crate::models()).
pub static MODEL: Model = Model {
    settings: SETTINGS,
    usb_finder: Some(UsbNodeFinder {
        ids: &[
            (VENDOR, 0x0038),
            (VENDOR, 0x0039),
            (VENDOR, 0x0045),
            (VENDOR, SHARED_PRODUCT),
        ],
        find_nodes: || find_nodes(ImonDisplayType::Lcd),
    }),
    detect,
    node_prefixes: imon::NODE_PREFIXES,
    faceplate: Some(faceplate),
    run_command: commands::run,
    // Kodi sends the iMON's icons to a driver whose description starts like this one.
    lcdproc_info: "SoundGraph iMON LCD driver of vfdash",
    lcdproc_output: IMON_OUTPUT,
    blocks: true,
    ..Model::new("imon-lcd", TITLE, info, connect, drive, emulate)
};

fn info(_: &Settings) -> PanelInfo {
    let mut info = PanelInfo::new(MODEL.kind, SIZE, Medium::Pixels);
    info.indicators.extend(ICONS);
    info.indicators.extend(ALIASES.map(|(alias, _)| alias));
    // It has no such icons, but they turn and stop the disc.
    info.indicators.extend(["play", "pause"]);
    info.indicators.extend(BAR_SEGMENTS.as_flattened());
    info.levels = METERS;
    info.spinner = DISC_STEPS;
    info.frame_time = FRAME_TIME;
    info
}

fn connect(path: &Path, _: &Settings) -> Result<Box<dyn Link>, Error> {
    Ok(Box::new(ImonLink::open(path)?))
}

fn drive(link: Box<dyn Link>, settings: &Settings, _: Start) -> Result<Box<dyn Panel>, Error> {
    Ok(Box::new(configured_driver(link, settings)))
}

fn emulate(settings: &Settings) -> Result<Box<dyn Emulator>, Error> {
    let emulator = match variant(settings) {
        Some(variant) => ImonLcdEmulator::new(variant),
        None => ImonLcdEmulator::default(),
    };
    Ok(Box::new(emulator))
}
