//! How to find, open, drive and emulate an iMON VFD.

use std::path::Path;
use std::sync::LazyLock;
use std::time::Duration;

use vfdash_core::{CharacterDisplay, Medium, Panel, PanelInfo};

use super::driver::ImonVfd;
use super::emulator::ImonVfdEmulator;
use super::protocol::SIZE;
use crate::characters::{IMON, IMON_ASCII};
use crate::emulator::Emulator;
use crate::error::Error;
use crate::model::{Model, Start};
use crate::replay::replay_any_program;
use crate::settings::{Accepts, Setting, Settings};
use crate::transport::imon::{self, ImonLink};
use crate::transport::imon_devices::{ImonDisplayType, SHARED_PRODUCT, VENDOR, find_nodes};
use crate::transport::link::Link;
use crate::transport::usb::UsbNodeFinder;

const TITLE: &str = "SoundGraph iMON VFD";
/// The kernel waits at least 5 ms after each of the six packets of a screen, and often longer.
const FRAME_TIME: Duration = Duration::from_millis(50);
const SETTINGS: &[Setting] = &[Setting::new("rom", Accepts::Choice(&["A02", "ASCII"]))];

/// All that the kernel takes for a VFD.
const USB_IDS: &[(u16, u16)] = &[
    (VENDOR, 0x0036),
    (VENDOR, 0x0037),
    (VENDOR, 0x003A),
    (VENDOR, 0x003B),
    (VENDOR, 0x003D),
    (VENDOR, 0x003E),
    (VENDOR, 0x003F),
    (VENDOR, 0x0040),
    (VENDOR, 0x0044),
    (VENDOR, 0x0046),
    (VENDOR, SHARED_PRODUCT),
];

/// Its entry among the [models](crate::models()).
pub static MODEL: Model = Model {
    settings: SETTINGS,
    usb_finder: Some(UsbNodeFinder {
        ids: USB_IDS,
        find_nodes: || find_nodes(ImonDisplayType::Vfd),
    }),
    node_prefixes: imon::NODE_PREFIXES,
    replay: replay_any_program,
    blocks: true,
    ..Model::new("imon-vfd", TITLE, info, connect, drive, emulate)
};

fn is_ascii_only(settings: &Settings) -> bool {
    settings.text("rom") == Some("ASCII")
}

fn info(settings: &Settings) -> PanelInfo {
    static ALL: LazyLock<String> = LazyLock::new(|| IMON.further_characters());
    static ONLY_BARS: LazyLock<String> = LazyLock::new(|| IMON_ASCII.further_characters());
    let mut display = CharacterDisplay::default();
    display.characters = if is_ascii_only(settings) {
        &ONLY_BARS
    } else {
        &ALL
    };

    let mut info = PanelInfo::new(MODEL.kind, SIZE, Medium::Cells { separators: false });
    info.character_display = Some(display);
    info.frame_time = FRAME_TIME;
    info
}

fn connect(path: &Path, _: &Settings) -> Result<Box<dyn Link>, Error> {
    Ok(Box::new(ImonLink::open(path)?))
}

fn drive(link: Box<dyn Link>, settings: &Settings, _: Start) -> Result<Box<dyn Panel>, Error> {
    let mut driver = ImonVfd::new(link);
    if is_ascii_only(settings) {
        driver = driver.ascii_only();
    }
    Ok(Box::new(driver))
}

fn emulate(_: &Settings) -> Result<Box<dyn Emulator>, Error> {
    Ok(Box::new(ImonVfdEmulator::default()))
}
