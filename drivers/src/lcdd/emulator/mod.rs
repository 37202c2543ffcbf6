//! An LCDd with an HD44780, in software, for one client.

mod screen;
mod server;

pub use server::LcddEmulator;
