//! Reading and writing JSON.
//!
//! rhai's own `to_json` follows closures round in circles, and its parser takes quadratic time.

use rhai::{Array, Dynamic, Engine, FnPtr, Map, NativeCallContext};
use serde_json::Value as Json;

use crate::script::convert::describe_type;
use crate::script::error::{RhaiResult, too_many_items, too_much_text};
use crate::script::limits::{MAX_ITEMS, MAX_TEXT_BYTES};
use crate::script::text::prints_as_type_path;

/// Up to here rhai's parser is quick. It also takes comments and trailing commas.
const MAX_RHAI_PARSER_BYTES: usize = 32 * 1024;
/// rhai counts the items of lists and those of maps apart, each up to the limit.
const MAX_PARSED_VALUES: usize = 2 * MAX_ITEMS;
const MAX_DEPTH: usize = 256;
/// A character and a comma.
const MIN_VALUE_BYTES: usize = 2;

pub fn register(engine: &mut Engine) {
    engine.register_fn("parse_json", parse_json);
    engine.register_fn("to_json", to_json);
}

fn parse_json(context: NativeCallContext<'_>, text: &str) -> RhaiResult<Map> {
    if text.len() <= MAX_RHAI_PARSER_BYTES {
        let allows_null = true;
        return context.engine().parse_json(text, allows_null);
    }
    let object = serde_json::from_str(text)
        .map_err(|error| format!("this is not a JSON object: {error}"))?;
    let mut value_count = 0;
    from_object(object, &mut value_count)
}

fn from_object(object: serde_json::Map<String, Json>, value_count: &mut usize) -> RhaiResult<Map> {
    let mut map = Map::new();
    for (key, item) in object {
        map.insert(key.into(), from_json(item, value_count)?);
    }
    Ok(map)
}

fn from_array(items: Vec<Json>, value_count: &mut usize) -> RhaiResult<Array> {
    let converted = items.into_iter().map(|item| from_json(item, value_count));
    converted.collect()
}

fn from_json(json: Json, value_count: &mut usize) -> RhaiResult<Dynamic> {
    *value_count += 1;
    if *value_count > MAX_PARSED_VALUES {
        return Err(too_many_items());
    }
    Ok(match json {
        Json::Null => Dynamic::UNIT,
        Json::Bool(flag) => flag.into(),
        Json::Number(number) => match number.as_i64() {
            Some(whole) => whole.into(),
            None => number.as_f64().unwrap_or(0.0).into(),
        },
        Json::String(text) => text.into(),
        Json::Array(items) => Dynamic::from_array(from_array(items, value_count)?),
        Json::Object(object) => Dynamic::from_map(from_object(object, value_count)?),
    })
}

fn to_json(map: &mut Map) -> RhaiResult<String> {
    JsonSizeEstimate::default().add_map(map)?;
    Ok(rhai::format_map_as_json(map))
}

/// Visits the values that `to_json` will, and fails as soon as the text is sure to be too long.
#[derive(Default)]
struct JsonSizeEstimate {
    min_bytes: usize,
    depth: usize,
}

impl JsonSizeEstimate {
    fn add_map(&mut self, map: &Map) -> RhaiResult<()> {
        for (key, item) in map {
            self.min_bytes += key.len();
            self.add_value(item)?;
        }
        Ok(())
    }

    fn add_list(&mut self, items: &[Dynamic]) -> RhaiResult<()> {
        for item in items {
            self.add_value(item)?;
        }
        Ok(())
    }

    fn add_value(&mut self, value: &Dynamic) -> RhaiResult<()> {
        // A captured variable is locked while one of its own methods runs.
        if value.is_locked() || self.depth >= MAX_DEPTH {
            let message = format!(
                "this holds itself through a closure, or is nested deeper than {MAX_DEPTH}, \
                 so it cannot be written as JSON"
            );
            return Err(message.into());
        }
        if prints_as_type_path(value) {
            let found = describe_type(value);
            return Err(format!("this holds {found}, so it cannot be written as JSON").into());
        }
        self.depth += 1;
        self.min_bytes += MIN_VALUE_BYTES;
        if let Some(items) = value.read_lock::<Array>() {
            self.add_list(&items)?;
        } else if let Some(map) = value.read_lock::<Map>() {
            self.add_map(&map)?;
        } else if let Some(function) = value.read_lock::<FnPtr>() {
            self.min_bytes += function.fn_name().len();
            self.add_list(function.curry())?;
        } else if let Ok(text) = value.as_immutable_string_ref() {
            self.min_bytes += text.len();
        } else if let Ok(blob) = value.as_blob_ref() {
            self.min_bytes += blob.len();
        }
        self.depth -= 1;
        if self.min_bytes > MAX_TEXT_BYTES {
            return Err(too_much_text());
        }
        Ok(())
    }
}
