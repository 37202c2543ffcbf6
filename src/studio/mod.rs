//! `vfdash studio`: the screens on emulated panels, in a browser.

mod http;
mod main_loop;
mod output;
mod picks;
mod picture;
mod request;
mod server;
mod state;
mod view;

pub use main_loop::run;
pub use picks::StudioPanelPicks;
