//! The date and the time of day.

mod clock;
mod language;
mod zone;

pub use clock::Clock;
pub use language::Language;
pub use zone::local_zone;
