//! The OLEDs' driver and emulator, on literal bytes and beside other drivers.

mod driver;
mod emulator;
mod other_drivers;
mod support;
