//! Whatever display a running LCDd drives, with vfdash as its client.

mod client;
mod commands;
mod driver;
mod emulator;
mod model;
mod protocol;
mod settings;
mod translation;

pub use driver::{Lcdd, LcddOptions};
pub use emulator::LcddEmulator;
pub use model::MODEL;
pub use protocol::{OWN_SERVER_REPLY, client_name};
