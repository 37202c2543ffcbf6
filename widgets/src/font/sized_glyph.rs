//! One character at one size, without the space after it.

use std::sync::OnceLock;

use super::glyph::TallColumn;
use super::resample::{resample, resampled_width};

#[derive(Debug)]
pub(super) struct SizedGlyph {
    source: Vec<TallColumn>,
    /// The heights of line from which and to which `source` is still to be scaled.
    scaling: Option<(u32, u32)>,
    /// Not a `OnceCell`, with which the public text widgets would not be `UnwindSafe`.
    scaled: OnceLock<Vec<TallColumn>>,
}

impl From<Vec<TallColumn>> for SizedGlyph {
    fn from(source: Vec<TallColumn>) -> Self {
        Self {
            source,
            scaling: None,
            scaled: OnceLock::new(),
        }
    }
}

impl SizedGlyph {
    /// It is scaled only when it is first drawn.
    pub fn enlarged(source: Vec<TallColumn>, from_height: u32, to_height: u32) -> Self {
        Self {
            scaling: Some((from_height, to_height)),
            ..source.into()
        }
    }

    pub fn width(&self) -> u32 {
        match self.scaling {
            Some((from, to)) => resampled_width(&self.source, from, to),
            None => self.source.len() as u32,
        }
    }

    /// Bit 0 is the top row.
    pub fn columns(&self) -> &[TallColumn] {
        match self.scaling {
            Some((from, to)) => self.scaled.get_or_init(|| resample(&self.source, from, to)),
            None => &self.source,
        }
    }
}
