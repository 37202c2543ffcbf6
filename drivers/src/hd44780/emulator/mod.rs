//! An HD44780 and its PCF8574 in software.

mod controller;
mod expander;

pub use expander::Hd44780Emulator;
