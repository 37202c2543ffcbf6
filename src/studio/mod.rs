//! `vfdash studio`: the screens on every kind of panel at once, in a browser.

mod http;
mod main_loop;
mod output;
mod request;
mod server;
mod state;
mod view;

pub use main_loop::run;
