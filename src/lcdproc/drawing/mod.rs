//! A client's screen as a tree of ordinary widgets.

mod grid;
mod icon;
pub mod layout;
mod text;
