//! The log on standard error, fit for a terminal or for journald.

mod logger;
pub mod status_area;

pub use logger::{ON_SAVE, start, without_panic_messages, without_problems};
