//! The display of the HP 53131A counter: twelve 14-segment characters with separators, twelve
//! labels and five unit marks, which the host scans over SPI.
//!
//! Ragnar Sundblad captured and worked out the protocol (github.com/ragges/hp_display).

mod commands;
mod driver;
mod emulator;
mod faceplate;
mod layout;
mod model;
mod protocol;
mod replay;
mod scan;
mod settings;

pub use driver::{Hp53131a, Options};
pub use emulator::{Hp53131aEmulator, find_frames};
pub use layout::{INDICATORS, SEGMENTS, SIZE};
pub use model::MODEL;
pub use scan::{ScanOptions, Scanner};
