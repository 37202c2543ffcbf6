//! Fonts, and text that is drawn in them.

mod accents;
mod drawn;
mod glyph;
mod large_digits;
pub(crate) mod line;
pub(crate) mod resample;
pub(crate) mod sized;
mod sized_glyph;
pub(crate) mod spelling;
pub(crate) mod typeface;
mod u8g2;
pub(crate) mod unicode;
