//! The log on standard error, fit for a terminal or for journald.

mod logger;
mod quiet;
mod repeats;
pub mod status_area;

pub use logger::{ON_SAVE, start};
pub use quiet::{quietly, with_max_level, without_panic_messages};
