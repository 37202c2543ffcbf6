//! A script's values as text.

use std::fmt::{self, Display, Write};

use super::limits::MAX_TEXT_BYTES;

/// The number with no `.0`, and with no rounding error in the last places.
pub fn float_text(number: f64) -> String {
    match number.abs() {
        0.0 => "0".into(),
        1e-4..1e18 => {
            let text = format!("{number:.6}");
            text.trim_end_matches('0').trim_end_matches('.').into()
        }
        _ => format!("{number:.2e}"),
    }
}

/// The value as text, cut off at the limit.
pub fn bounded_text(value: &impl Display) -> String {
    let mut writer = BoundedTextWriter::default();
    // An error only says that the text was cut off.
    let _ = write!(writer, "{value}");
    writer.text
}

#[derive(Default)]
struct BoundedTextWriter {
    text: String,
}

impl Write for BoundedTextWriter {
    fn write_str(&mut self, piece: &str) -> fmt::Result {
        let bytes_left = MAX_TEXT_BYTES - self.text.len();
        let end = piece.floor_char_boundary(bytes_left);
        self.text.push_str(&piece[..end]);
        if piece.len() > bytes_left {
            return Err(fmt::Error);
        }
        Ok(())
    }
}
