//! The Futaba MDM166A: 96x16 pixels, 25 symbols and a clock of its own, on USB.
//!
//! The protocol is from Futaba's datasheet (revision J) and the notes of Muetze1 (www.muetze1.de).

mod commands;
mod driver;
mod emulator;
mod faceplate;
mod model;
mod plan;
mod protocol;
mod size;

pub use driver::Mdm166a;
pub use emulator::{Firmware, Mdm166aEmulator};
pub use model::MODEL;
pub use protocol::{Brightness, ClockSize, HourFormat, SYMBOLS, TestPattern};
pub use size::SIZE;
