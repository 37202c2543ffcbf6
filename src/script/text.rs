//! A script's values as text.

use std::fmt::{self, Display, Write};
use std::ops::{Range, RangeInclusive};

use rhai::{Array, Dynamic, FnPtr, Map};

use super::convert::describe_type;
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

/// As [`bounded_text`], but a value that has no text, such as a widget, is described in words.
pub fn value_text(value: &Dynamic) -> String {
    let Some(part) = find_part_without_text(value) else {
        return bounded_text(value);
    };
    if value.is_array() || value.is_map() {
        format!("{} that holds {part}", describe_type(value))
    } else {
        part.into()
    }
}

fn find_part_without_text(value: &Dynamic) -> Option<&'static str> {
    if let Some(items) = value.read_lock::<Array>() {
        return items.iter().find_map(find_part_without_text);
    }
    if let Some(map) = value.read_lock::<Map>() {
        return map.values().find_map(find_part_without_text);
    }
    // rhai prints all that a closure holds. That can include itself, so it is not searched.
    let holds_values = value
        .read_lock::<FnPtr>()
        .is_some_and(|function| function.is_curried());
    if holds_values || prints_as_type_path(value) {
        return Some(describe_type(value));
    }
    None
}

/// Whether rhai would print the path of the value's Rust type, as it does for a widget.
pub fn prints_as_type_path(value: &Dynamic) -> bool {
    let is_range = value.is::<Range<i64>>() || value.is::<RangeInclusive<i64>>();
    !is_range && value.type_name().contains("::")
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
