//! The widgets, drawn and compared with pictures.

mod layout;
mod motion;
mod pictures;
mod support;
mod typography;
