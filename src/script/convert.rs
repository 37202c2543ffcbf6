//! Values to and from rhai.

use rhai::{Array, Dynamic, Map};
use vfdash_core::Value;

use super::limits::{DEPTH, ITEMS, TEXT_BYTES};

pub fn to_dynamic(value: &Value) -> Dynamic {
    match value {
        Value::Unknown => Dynamic::UNIT,
        Value::Bool(flag) => (*flag).into(),
        Value::Int(number) => (*number).into(),
        Value::Float(number) => (*number).into(),
        Value::Text(text) => (**text).into(),
        Value::List(items) => Dynamic::from_array(items.iter().map(to_dynamic).collect()),
        Value::Map(entries) => Dynamic::from_map(
            entries
                .iter()
                .map(|(key, it)| (key.into(), to_dynamic(it)))
                .collect(),
        ),
    }
}

pub fn to_value(dynamic: &Dynamic) -> Result<Value, String> {
    Allowance {
        items: ITEMS,
        bytes: TEXT_BYTES,
    }
    .convert(dynamic, DEPTH)
}

struct Allowance {
    items: usize,
    bytes: usize,
}

impl Allowance {
    fn convert(&mut self, dynamic: &Dynamic, depth: usize) -> Result<Value, String> {
        let depth = depth
            .checked_sub(1)
            .ok_or_else(|| format!("it is nested deeper than the limit of {DEPTH}"))?;
        self.items = self
            .items
            .checked_sub(1)
            .ok_or_else(|| format!("it has more than the limit of {ITEMS} items"))?;
        if let Some(items) = dynamic.read_lock::<Array>() {
            return items.iter().map(|item| self.convert(item, depth)).collect();
        }
        if let Some(entries) = dynamic.read_lock::<Map>() {
            let entries = entries
                .iter()
                .map(|(key, item)| Ok((self.text(key)?, self.convert(item, depth)?)));
            return Ok(Value::map(entries.collect::<Result<Vec<_>, String>>()?));
        }
        if dynamic.is_string() || dynamic.is_char() {
            return self
                .text(&dynamic.flatten_clone().to_string())
                .map(Value::from);
        }
        let plain = dynamic
            .as_int()
            .map(Value::from)
            .or(dynamic.as_float().map(Value::from));
        let plain = plain
            .or(dynamic.as_bool().map(Value::from))
            .or(dynamic.as_unit().map(|()| Value::Unknown));
        plain.map_err(|_| {
            format!(
                "it holds {}, not just numbers, text, lists and maps",
                describe(dynamic)
            )
        })
    }

    fn text(&mut self, text: &str) -> Result<String, String> {
        self.bytes = self
            .bytes
            .checked_sub(text.len())
            .ok_or("its text is longer than the limit of 4 MiB")?;
        Ok(text.into())
    }
}

/// The type, as a message names it.
pub fn describe(dynamic: &Dynamic) -> &'static str {
    match dynamic.type_name() {
        "()" => "()",
        "i64" | "f64" => "a number",
        "string" | "char" => "text",
        "bool" => "true or false",
        "array" => "a list",
        "map" => "a map",
        "Fn" => "a function",
        _ if dynamic.is::<vfdash_core::Node>() => "a widget",
        _ if dynamic.is::<super::engine::FieldGroup>() => {
            "a whole group of data (add a dot and a field)"
        }
        _ => "something else",
    }
}
