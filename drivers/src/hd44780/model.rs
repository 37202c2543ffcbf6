//! How to open, drive and emulate an HD44780.

use std::path::Path;
use std::time::Duration;

use vfdash_core::{Medium, Panel, PanelInfo};

use super::commands;
use super::driver::Hd44780;
use super::emulator::Hd44780Emulator;
use super::protocol::PinMessage;
use super::settings::{SETTINGS, chosen_address, chosen_options};
use crate::emulator::Emulator;
use crate::error::Error;
use crate::model::{Model, Start};
use crate::replay::replay_any_program;
use crate::settings::Settings;
use crate::transport::i2c::{self, I2cAdvice, I2cLink};
use crate::transport::link::Link;

const TITLE: &str = "HD44780 character display";
/// All 80 cells at 100 kHz, the PCF8574's rated speed.
const FRAME_TIME: Duration = Duration::from_millis(50);

const ADVICE: I2cAdvice = I2cAdvice {
    no_answer: "check the wires for power, SDA and SCL, and `address` in the config: \
        most boards have 0x27, or with a PCF8574A 0x3f",
    kernel_driver: "remove its `dtoverlay` line from config.txt and restart",
};

/// Its entry among the [models](crate::models()).
pub static MODEL: Model = Model {
    settings: SETTINGS,
    node_prefixes: i2c::NODE_PREFIXES,
    run_command: commands::run,
    replay: replay_any_program,
    blocks: true,
    ..Model::new("hd44780", TITLE, info, connect, drive, emulate)
};

fn info(settings: &Settings) -> PanelInfo {
    let options = chosen_options(settings);
    let mut info = PanelInfo::new(
        MODEL.kind,
        options.grid,
        Medium::Cells { separators: false },
    );
    info.character_display = Some(options.rom.character_display());
    info.frame_time = FRAME_TIME;
    info
}

fn connect(path: &Path, settings: &Settings) -> Result<Box<dyn Link>, Error> {
    let mut link = I2cLink::open(path, chosen_address(settings), &ADVICE)?;
    // Only a write tells whether anything is at the address. With the backlight on, it would flash
    // at night.
    link.send(
        &PinMessage::new(chosen_options(settings).wiring, false)
            .idle()
            .bytes,
    )?;
    Ok(Box::new(link))
}

fn drive(link: Box<dyn Link>, settings: &Settings, _: Start) -> Result<Box<dyn Panel>, Error> {
    Ok(Box::new(Hd44780::new(link, chosen_options(settings))))
}

fn emulate(settings: &Settings) -> Result<Box<dyn Emulator>, Error> {
    Ok(Box::new(Hd44780Emulator::new(chosen_options(settings))))
}
