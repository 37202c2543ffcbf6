//! An SSD1306, SSD1309 or SH1106 in software.

mod chip;
mod instruction;
mod memory;
mod messages;

pub use messages::OledEmulator;
