//! A live, scriptable status display for vacuum fluorescent front panels.
//!
//! This crate is the `vfdash` program. Another crate can run it with sources, widgets and panels of
//! its own: see [`Vfdash`].

mod builder;
mod commands;
mod config;
mod feeds;
mod files;
mod lcdproc;
mod log;
mod memory;
mod preview;
mod project;
mod restart;
mod runtime;
mod samples;
mod script;
mod session;
mod simulation;
mod studio;
mod wait;
mod watchdog;

pub use builder::Vfdash;
pub use script::Call;
pub use simulation::Simulation;
pub use {
    embedded_graphics, vfdash_core as core, vfdash_drivers as drivers, vfdash_widgets as widgets,
};
