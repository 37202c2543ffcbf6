//! What the program's tests and the `peers` benchmark share.

// Each test program uses its own part of this.
#![allow(dead_code)]

pub mod browser;
pub mod desktop;
pub mod fake_logind;
pub mod fake_player;
pub mod guest;
pub mod http;
pub mod i2c_adapter;
pub mod imports;
pub mod isolation;
pub mod kodi;
pub mod lcd_client;
pub mod lcdd;
pub mod lcdproc_server;
pub mod machine;
pub mod mpd;
pub mod observed_panel;
pub mod paths;
pub mod process;
pub mod radio;
pub mod serial_panel;
pub mod simulation;
pub mod skip;
pub mod test_env;
pub mod time;
pub mod usage;
pub mod usb_gadget;
pub mod wait;
pub mod wire_log;
