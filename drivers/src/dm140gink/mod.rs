//! The DM-140GINK: 112x16 pixels in four pages and 23 symbols, on USB.
//!
//! The protocol was worked out by Muetze1 (www.muetze1.de), and by the authors of AMD's libvfd.

mod commands;
mod driver;
mod emulator;
mod faceplate;
mod model;
mod protocol;
mod settings;
mod size;

pub use driver::{Dm140gink, Options};
pub use emulator::Dm140ginkEmulator;
pub use model::MODEL;
pub use protocol::{Layout, Page, PixelOrder, Region, SYMBOLS, Scrolling};
pub use size::SIZE;
