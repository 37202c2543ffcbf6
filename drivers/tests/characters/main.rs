//! The drivers of character displays, against their bytes and their emulators.

mod custom_characters;
mod hd44780;
mod imon_vfd;
mod lcdd;
mod support;
