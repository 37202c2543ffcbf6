//! The SoundGraph iMON LCD: 96x16 pixels, 49 icons, four bars and a clock of its own, on USB.
//!
//! No maker's document is known. The protocol was worked out by the authors of MediaPortal's
//! iMONLCDg, LCDproc's `imonlcd`, vdr-plugin-imonlcd and Linux's `imon`.

mod commands;
mod driver;
mod emulator;
mod faceplate;
mod icons;
mod layout;
mod model;
mod output;
mod protocol;
mod settings;

pub use driver::ImonLcd;
pub use emulator::ImonLcdEmulator;
pub use layout::{ImonLcdVariant, SIZE};
pub use model::MODEL;
