//! The D-Bus interface through which other programs talk to a running vfdash.

mod client;
pub mod handler;
pub mod server;

pub use client::send_request;
