//! The server side of the LCDproc protocol, version 0.3.
//!
//! One thread (`server`) speaks to all clients and keeps what they describe (`model`). The loop's
//! end (`bridge`) turns that into ordinary screens (`picture`).

mod bridge;
mod commands;
mod menus;
mod model;
mod output;
mod picture;
mod screens;
mod server;
mod tokens;
mod widgets;

pub use bridge::LcdprocBridge;
