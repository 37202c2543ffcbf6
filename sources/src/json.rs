//! Values to and from JSON.

use serde_json::Value as Json;
use vfdash_core::Value;

use crate::text::one_line;

/// The value that this JSON describes.
pub fn to_value(json: &Json) -> Value {
    match json {
        Json::Null => Value::Unknown,
        Json::Bool(flag) => (*flag).into(),
        Json::Number(number) => match number.as_i64() {
            Some(integer) => Value::Int(integer),
            None => number.as_f64().into(),
        },
        Json::String(text) => text.as_str().into(),
        Json::Array(items) => items.iter().map(to_value).collect(),
        Json::Object(entries) => {
            Value::map(entries.iter().map(|(key, item)| (key, to_value(item))))
        }
    }
}

/// The JSON for a value; what is unknown is `null`.
pub fn from_value(value: &Value) -> Json {
    match value {
        Value::Unknown => Json::Null,
        Value::Bool(flag) => (*flag).into(),
        Value::Int(number) => (*number).into(),
        Value::Float(number) => (*number).into(),
        Value::Text(text) => (**text).into(),
        Value::List(items) => items.iter().map(from_value).collect(),
        Value::Map(entries) => entries
            .iter()
            .map(|(key, item)| (key.clone(), from_value(item)))
            .collect(),
    }
}

/// Reads JSON if the text is that, and else takes it as one line of plain text.
pub fn or_text(text: &str) -> Value {
    match serde_json::from_str(text) {
        Ok(json) => to_value(&json),
        Err(_) => one_line(text).into(),
    }
}
