//! The built-in samples of data.

use vfdash_core::Field;

pub use super::replay::DEFAULT_TIME;
use super::replay::DataReplay;
use super::state_file;
use crate::project::shipped::{self, EmbeddedFile};

pub const DEFAULT_SAMPLE: &str = "full";

/// A plausible evening, nothing known at all, and everything at its limit.
pub const SAMPLES: &[EmbeddedFile] = &[
    EmbeddedFile {
        name: DEFAULT_SAMPLE,
        text: include_str!("full.json"),
    },
    EmbeddedFile {
        name: "empty",
        text: "{}",
    },
    EmbeddedFile {
        name: "extreme",
        text: include_str!("extreme.json"),
    },
];

/// The sample of that name.
pub fn load(name: &str, fields: &[Field]) -> Option<DataReplay> {
    let text = shipped::find(SAMPLES, name)?;
    // The samples are valid, which the tests show.
    state_file::parse(name, text, fields).ok()
}
