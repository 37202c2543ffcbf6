//! Character displays with an HD44780 or a compatible controller, behind a PCF8574 on I2C.

mod commands;
mod driver;
mod emulator;
mod model;
mod options;
mod protocol;
mod settings;

pub use driver::Hd44780;
pub use emulator::Hd44780Emulator;
pub use model::MODEL;
pub use options::{Hd44780Options, Rom, Wiring};
