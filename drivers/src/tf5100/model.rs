//! How to open, drive and emulate a TF5100.

use std::path::Path;

use embedded_graphics::geometry::Size;
use vfdash_core::{Medium, Panel, PanelInfo};

use super::driver::{Options, Tf5100};
use super::emulator::Tf5100Emulator;
use super::faceplate::faceplate;
use super::map::{ALIASES, ICONS};
use super::settings::SETTINGS;
use super::size::LARGE_CELLS;
use super::{commands, keys};
use crate::emulator::Emulator;
use crate::error::Error;
use crate::model::{Model, Start};
use crate::settings::Settings;
use crate::transport::link::Link;
use crate::transport::serial::{self, SerialLink};

const BAUD_RATE: u32 = 19200;

/// Its entry among the [models](crate::models()).
pub static MODEL: Model = Model {
    settings: SETTINGS,
    keys: keys::names,
    node_prefixes: serial::NODE_PREFIXES,
    faceplate: Some(faceplate),
    run_command: commands::run,
    ..Model::new("tf5100", "Topfield TF5100", info, connect, drive, emulate)
};

fn info(_: &Settings) -> PanelInfo {
    let size = Size::new(LARGE_CELLS, 1);
    let mut info = PanelInfo::new(MODEL.kind, size, Medium::Cells { separators: false });
    info.indicators.extend(ICONS);
    info.indicators.extend(ALIASES.map(|(alias, _)| alias));
    // An alias that lights several icons is listed once for each.
    info.indicators.dedup();
    info.levels = &["disc", "disk"];
    info.has_digits = true;
    info
}

fn connect(path: &Path, _: &Settings) -> Result<Box<dyn Link>, Error> {
    Ok(Box::new(SerialLink::open(path, BAUD_RATE)?))
}

fn drive(link: Box<dyn Link>, settings: &Settings, _: Start) -> Result<Box<dyn Panel>, Error> {
    let options = Options::try_from(settings)?;
    Ok(Box::new(Tf5100::with_options(link, options)))
}

fn emulate(settings: &Settings) -> Result<Box<dyn Emulator>, Error> {
    let options = Options::try_from(settings)?;
    Ok(Box::new(Tf5100Emulator::new(options.map)))
}
