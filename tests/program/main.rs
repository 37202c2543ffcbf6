//! The program, used as its users use it.

mod appliance;
mod commands;
mod control;
mod docs;
mod kernel;
mod lcdproc;
mod lcdproc_peers;
mod odd_players;
mod players;
mod plugins;
mod released;
mod reload;
mod screens;
mod scripts;
mod segment_panels;
mod soak;
mod sound;
mod studio;
#[path = "../support/mod.rs"]
mod support;
mod system;
