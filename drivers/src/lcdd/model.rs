//! How to reach, drive and emulate an LCDd.

use std::path::Path;
use std::time::Duration;

use vfdash_core::{Medium, Panel, PanelInfo};

use super::commands;
use super::driver::Lcdd;
use super::emulator::LcddEmulator;
use super::protocol::{DEFAULT_PORT, KEYS};
use super::settings::{SETTINGS, character_display, chosen_grid, chosen_options, detect};
use crate::emulator::Emulator;
use crate::error::Error;
use crate::model::{Model, Start};
use crate::settings::Settings;
use crate::transport::link::Link;
use crate::transport::tcp::{TcpAddress, TcpLink};

const TITLE: &str = "LCDd";
/// LCDd draws eight times a second.
const FRAME_TIME: Duration = Duration::from_millis(125);

/// Its entry among the [models](crate::models()).
pub static MODEL: Model = Model {
    settings: SETTINGS,
    keys: || KEYS.map(|(name, _)| name).into(),
    default_port: Some(DEFAULT_PORT),
    detect,
    run_command: commands::run,
    blocks: true,
    ..Model::new("lcdd", TITLE, info, connect, drive, emulate)
};

fn info(settings: &Settings) -> PanelInfo {
    let medium = Medium::Cells { separators: false };
    let mut info = PanelInfo::new(MODEL.kind, chosen_grid(settings), medium);
    info.character_display = Some(character_display(settings));
    info.frame_time = FRAME_TIME;
    info
}

fn connect(path: &Path, _: &Settings) -> Result<Box<dyn Link>, Error> {
    let address =
        TcpAddress::parse(&path.to_string_lossy(), DEFAULT_PORT).map_err(Error::Invalid)?;
    let fix = "start LCDd, or check `Bind` and `Port` in its LCDd.conf";
    Ok(Box::new(TcpLink::open(&address, fix)?))
}

fn drive(link: Box<dyn Link>, settings: &Settings, _: Start) -> Result<Box<dyn Panel>, Error> {
    Ok(Box::new(Lcdd::connect(link, chosen_options(settings))?))
}

fn emulate(settings: &Settings) -> Result<Box<dyn Emulator>, Error> {
    Ok(Box::new(LcddEmulator::new(chosen_grid(settings))))
}
