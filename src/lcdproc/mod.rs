//! The server side of the LCDproc protocol, version 0.3.
//!
//! One thread (`server`) talks to all clients. It executes their `commands`, and keeps what they
//! describe in the `model`. In the main loop, the `bridge` turns that into ordinary screens
//! (`drawing`).

mod bridge;
mod client_screen;
mod commands;
mod connection;
mod drawing;
mod empty_screens;
mod first_panel;
mod kodi_activity;
mod model;
mod server;

pub use bridge::LcdprocBridge;
