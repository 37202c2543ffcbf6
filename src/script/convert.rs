//! Values to and from rhai.

use rhai::{Array, Dynamic, Map};
use vfdash_core::{Node, Value};

use super::fields::FieldGroupObject;
use super::limits::{MAX_ITEMS, MAX_NESTING, MAX_TEXT_BYTES, MAX_TEXT_MIB};

/// What a message calls a [`FieldGroupObject`].
pub const WHOLE_GROUP: &str = "a whole group of data (add a dot and a field)";

pub fn to_dynamic(value: &Value) -> Dynamic {
    match value {
        Value::Unknown => Dynamic::UNIT,
        Value::Bool(flag) => (*flag).into(),
        Value::Int(number) => (*number).into(),
        Value::Float(number) => (*number).into(),
        Value::Text(text) => (**text).into(),
        Value::List(items) => Dynamic::from_array(items.iter().map(to_dynamic).collect()),
        Value::Map(entries) => {
            let mut map = Map::new();
            for (key, item) in entries.iter() {
                map.insert(key.into(), to_dynamic(item));
            }
            Dynamic::from_map(map)
        }
    }
}

/// Fails on anything but plain data within the limits.
pub fn to_value(dynamic: &Dynamic) -> Result<Value, String> {
    let mut converter = BoundedValueConverter {
        items_left: MAX_ITEMS,
        text_bytes_left: MAX_TEXT_BYTES,
    };
    converter.convert(dynamic, 0)
}

struct BoundedValueConverter {
    items_left: usize,
    text_bytes_left: usize,
}

impl BoundedValueConverter {
    /// `depth` is the number of lists and maps around the value.
    fn convert(&mut self, dynamic: &Dynamic, depth: usize) -> Result<Value, String> {
        if depth >= MAX_NESTING {
            return Err(format!(
                "it is nested deeper than the limit of {MAX_NESTING}"
            ));
        }
        if self.items_left == 0 {
            return Err(format!("it has more than the limit of {MAX_ITEMS} items"));
        }
        self.items_left -= 1;

        if let Some(items) = dynamic.read_lock::<Array>() {
            let converted = items.iter().map(|item| self.convert(item, depth + 1));
            return converted.collect();
        }
        if let Some(map) = dynamic.read_lock::<Map>() {
            let mut entries = Vec::new();
            for (key, item) in map.iter() {
                let key = self.copy_text(key)?;
                let item = self.convert(item, depth + 1)?;
                entries.push((key, item));
            }
            return Ok(Value::map(entries));
        }
        if dynamic.is_string() || dynamic.is_char() {
            let text = dynamic.flatten_clone().to_string();
            return self.copy_text(&text).map(Value::from);
        }
        to_scalar(dynamic)
    }

    fn copy_text(&mut self, text: &str) -> Result<String, String> {
        if text.len() > self.text_bytes_left {
            return Err(format!(
                "its text is longer than the limit of {MAX_TEXT_MIB} MiB"
            ));
        }
        self.text_bytes_left -= text.len();
        Ok(text.into())
    }
}

fn to_scalar(dynamic: &Dynamic) -> Result<Value, String> {
    if let Ok(number) = dynamic.as_int() {
        Ok(number.into())
    } else if let Ok(number) = dynamic.as_float() {
        Ok(number.into())
    } else if let Ok(flag) = dynamic.as_bool() {
        Ok(flag.into())
    } else if dynamic.as_unit().is_ok() {
        Ok(Value::Unknown)
    } else {
        let found = describe_type(dynamic);
        Err(format!(
            "it holds {found}, not just numbers, text, lists and maps"
        ))
    }
}

/// The type, as a message names it.
pub fn describe_type(dynamic: &Dynamic) -> &'static str {
    match dynamic.type_name() {
        "()" => "()",
        "i64" | "f64" => "a number",
        "string" | "char" => "text",
        "bool" => "true or false",
        "array" => "a list",
        "map" => "a map",
        "Fn" => "a function",
        _ if dynamic.is::<Node>() => "a widget",
        _ if dynamic.is::<FieldGroupObject>() => WHOLE_GROUP,
        _ => "something else",
    }
}
