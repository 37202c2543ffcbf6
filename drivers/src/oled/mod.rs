//! Small OLEDs on I2C, of 128x64 or 128x32 pixels, with an SSD1306, SSD1309 or SH1106.
//!
//! The commands and their values are from Solomon Systech's SSD1306 datasheet, Oliver Kraus's u8g2
//! and Richard Hull's luma.oled.

mod commands;
mod driver;
mod emulator;
mod model;
mod options;
mod protocol;
mod settings;
mod spans;

pub use driver::Oled;
pub use emulator::OledEmulator;
pub use model::{MODEL, SH1106_MODEL, SSD1309_MODEL};
pub use options::{Controller, OledOptions, OledSize};
