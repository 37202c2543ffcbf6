//! `vfdash run`: a session in real time, on real panels.

mod control;
mod control_request;
mod event;
mod lcdproc_clients;
mod main_loop;
mod panel_reconciler;
mod rest;
mod sleep;

pub use control::send_request;
pub use control_request::ControlRequest;
pub use main_loop::{RunOptions, run};
