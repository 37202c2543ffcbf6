//! The builder, and the command line. Each command has a file, with its arguments.

mod arguments;
mod builder;
mod check;
mod decode;
mod dispatch;
mod doctor;
mod errors;
mod export;
mod new;
mod output;
mod panel;
mod panel_builder;
mod remote;
mod render;
mod run;
mod setup;
mod state;
mod studio;

pub use builder::Vfdash;
pub use panel_builder::PanelBuilder;
