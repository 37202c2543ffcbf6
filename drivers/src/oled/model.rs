//! How to open, drive and emulate each of the three OLEDs.

use std::path::Path;
use std::time::Duration;

use vfdash_core::{Medium, Panel, PanelInfo};

use super::commands;
use super::driver::Oled;
use super::emulator::OledEmulator;
use super::options::Controller;
use super::protocol::{OledCommand, command_message};
use super::settings::{SETTINGS, chosen_address, chosen_options, chosen_size};
use crate::emulator::Emulator;
use crate::error::Error;
use crate::model::Model;
use crate::replay::replay_any_program;
use crate::settings::Settings;
use crate::transport::i2c::{self, I2cAdvice, I2cLink};
use crate::transport::link::Link;

/// Four whole pages at 100 kHz, a Raspberry Pi's default: two scrolling lines of 16 pixels.
const FRAME_TIME: Duration = Duration::from_millis(50);

const ADVICE: I2cAdvice = I2cAdvice {
    no_answer: "check the wires for power, SDA and SCL, and `address` in the config: \
        a module has either 0x3c or 0x3d",
    kernel_driver: "use the panel through that driver, as `framebuffer:/dev/fbN`, \
        or remove its `dtoverlay` line from config.txt and restart",
};

/// A model holds plain functions, which cannot capture the controller.
macro_rules! oled_model {
    ($kind:literal, $title:literal, $controller:expr) => {
        Model {
            settings: SETTINGS,
            node_prefixes: i2c::NODE_PREFIXES,
            run_command: commands::run,
            replay: replay_any_program,
            blocks: true,
            ..Model::new(
                $kind,
                $title,
                |settings| info($kind, settings),
                connect,
                |link, settings, _| drive($controller, link, settings),
                |settings| emulate($controller, settings),
            )
        }
    };
}

/// The SSD1306's entry among the [models](crate::models()).
pub static MODEL: Model = oled_model!("ssd1306", "SSD1306 OLED", Controller::Ssd1306);
/// The SSD1309's entry.
pub static SSD1309_MODEL: Model = oled_model!("ssd1309", "SSD1309 OLED", Controller::Ssd1309);
/// The SH1106's entry.
pub static SH1106_MODEL: Model = oled_model!("sh1106", "SH1106 OLED", Controller::Sh1106);

fn info(kind: &'static str, settings: &Settings) -> PanelInfo {
    let mut info = PanelInfo::new(kind, chosen_size(settings).pixels(), Medium::Pixels);
    info.frame_time = FRAME_TIME;
    info.burns_in = true;
    info
}

fn connect(path: &Path, settings: &Settings) -> Result<Box<dyn Link>, Error> {
    let mut link = I2cLink::open(path, chosen_address(settings), &ADVICE)?;
    // Only a write tells whether anything is at the address.
    link.send(&command_message(&[OledCommand::DoNothing]))?;
    Ok(Box::new(link))
}

fn drive(
    controller: Controller,
    link: Box<dyn Link>,
    settings: &Settings,
) -> Result<Box<dyn Panel>, Error> {
    let options = chosen_options(controller, settings)?;
    Ok(Box::new(Oled::new(link, options)))
}

fn emulate(controller: Controller, settings: &Settings) -> Result<Box<dyn Emulator>, Error> {
    let options = chosen_options(controller, settings)?;
    Ok(Box::new(OledEmulator::new(options)))
}
