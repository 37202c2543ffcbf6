//! How to open, drive and emulate the display of an HP 53131A.

use std::path::Path;

use embedded_graphics::geometry::Size;
use vfdash_core::{Medium, Panel, PanelInfo};

use super::commands;
use super::driver::{Hp53131a, Options};
use super::emulator::Hp53131aEmulator;
use super::faceplate::faceplate;
use super::layout::{ALIASES, INDICATORS, SIZE};
use super::replay::replay;
use super::scan::Scanner;
use super::settings::SETTINGS;
use crate::emulator::Emulator;
use crate::error::Error;
use crate::model::{Model, Start};
use crate::settings::Settings;
use crate::transport::link::Link;
use crate::transport::spi::{self, open_spidev};

/// Its entry among the [models](crate::models()).
pub static MODEL: Model = Model {
    settings: SETTINGS,
    node_prefixes: spi::NODE_PREFIXES,
    faceplate: Some(faceplate),
    run_command: commands::run,
    replay,
    ..Model::new("hp53131a", "HP 53131A", info, connect, drive, emulate)
};

fn info(_: &Settings) -> PanelInfo {
    let size = Size::new(SIZE.width, 1);
    let mut info = PanelInfo::new(MODEL.kind, size, Medium::Cells { separators: true });
    info.indicators.extend(INDICATORS);
    info.indicators.extend(ALIASES.map(|(alias, _)| alias));
    info
}

fn connect(path: &Path, settings: &Settings) -> Result<Box<dyn Link>, Error> {
    let bus = open_spidev(path)?;
    Ok(Box::new(Scanner::start(bus, settings.into())?))
}

fn drive(link: Box<dyn Link>, settings: &Settings, _: Start) -> Result<Box<dyn Panel>, Error> {
    Ok(Box::new(Hp53131a::with_options(link, settings.into())))
}

fn emulate(settings: &Settings) -> Result<Box<dyn Emulator>, Error> {
    let options = Options::from(settings);
    Ok(Box::new(Hp53131aEmulator::new(options.swap_m_hz)))
}
