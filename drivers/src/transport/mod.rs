//! The connections from a driver to a panel.

mod descriptor;
pub(crate) mod hid;
mod holder;
pub(crate) mod i2c;
mod i2c_buses;
pub(crate) mod imon;
pub(crate) mod imon_devices;
pub(crate) mod link;
pub(crate) mod node;
pub(crate) mod serial;
pub(crate) mod spi;
pub(crate) mod tcp;
pub(crate) mod usb;
pub(crate) mod virtual_panel;
pub(crate) mod wire_log;

pub use link::Link;
pub use spi::{SpiBus, SpiConfig, SpiRecord};
pub use tcp::TcpAddress;
pub use usb::Detached;
pub use virtual_panel::Virtual;
pub use wire_log::{Logged, WireEntry, WireLog, parse_wire_line};
