//! Figures that are measured at regular times.
//!
//! Implement [`Probe`], and [`sampled`] makes a source of it. Samples are taken in step with the
//! wall clock, so that all probes share their wake-ups. [`History`] and [`Rates`] help with figures
//! over time.

mod history;
mod probe;
mod rates;
mod source;

pub use history::History;
pub use probe::{Probe, Sample};
pub use rates::Rates;
pub use source::sampled;
