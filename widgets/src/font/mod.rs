//! Fonts, and text that is drawn in them.

mod accents;
mod drawn;
mod glyph;
pub(crate) mod line;
pub(crate) mod typeface;
mod u8g2;
pub(crate) mod unicode;
