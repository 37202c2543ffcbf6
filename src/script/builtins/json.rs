//! rhai's own `to_json` follows closures round in circles, and its parser takes quadratic time.

use rhai::{Array, Dynamic, Engine, FnPtr, Map, NativeCallContext};
use serde_json::Value as Json;

use super::{Fallible, too_many_items, too_much_text};
use crate::script::limits::{ITEMS, TEXT_BYTES};

/// Up to here rhai's parser is quick. It also takes comments and trailing commas.
const LENIENT_BYTES: usize = 32 * 1024;
const MAX_DEPTH: usize = 256;

pub fn register(engine: &mut Engine) {
    engine.register_fn("parse_json", parse_json);
    engine.register_fn("to_json", |map: &mut Map| -> Fallible<String> {
        Measure::default().map(map)?;
        Ok(rhai::format_map_as_json(map))
    });
}

fn parse_json(context: NativeCallContext<'_>, text: &str) -> Fallible<Map> {
    if text.len() <= LENIENT_BYTES {
        return context.engine().parse_json(text, true);
    }
    let object = serde_json::from_str(text)
        .map_err(|error| format!("this is not a JSON object: {error}"))?;
    from_object(object, &mut 0)
}

/// `count` is the number of values so far. Lists and maps each have a limit of their own.
fn from_object(object: serde_json::Map<String, Json>, count: &mut usize) -> Fallible<Map> {
    object
        .into_iter()
        .map(|(key, item)| Ok((key.into(), from_json(item, count)?)))
        .collect()
}

fn from_json(json: Json, count: &mut usize) -> Fallible<Dynamic> {
    *count += 1;
    if *count > 2 * ITEMS {
        return Err(too_many_items());
    }
    Ok(match json {
        Json::Null => Dynamic::UNIT,
        Json::Bool(flag) => flag.into(),
        Json::Number(number) => number
            .as_i64()
            .map_or_else(|| number.as_f64().unwrap_or(0.0).into(), Dynamic::from),
        Json::String(text) => text.into(),
        Json::Array(items) => Dynamic::from_array(
            items
                .into_iter()
                .map(|it| from_json(it, count))
                .collect::<Fallible<_>>()?,
        ),
        Json::Object(object) => Dynamic::from_map(from_object(object, count)?),
    })
}

/// Goes the way that `to_json` will, and gives up as soon as the text is sure to be too long.
#[derive(Default)]
struct Measure {
    bytes: usize,
    depth: usize,
}

impl Measure {
    fn map(&mut self, map: &Map) -> Fallible<()> {
        for (key, item) in map {
            self.bytes += key.len();
            self.value(item)?;
        }
        Ok(())
    }

    fn values(&mut self, items: &[Dynamic]) -> Fallible<()> {
        items.iter().try_for_each(|item| self.value(item))
    }

    fn value(&mut self, value: &Dynamic) -> Fallible<()> {
        // A captured variable is locked while one of its own methods runs.
        if value.is_locked() || self.depth >= MAX_DEPTH {
            let cause = format!(
                "this holds itself through a closure, or is nested deeper than {MAX_DEPTH}"
            );
            return Err(format!("{cause}, so it cannot be written as JSON").into());
        }
        self.depth += 1;
        // A character and a comma, at the least.
        self.bytes += 2;
        if let Some(items) = value.read_lock::<Array>() {
            self.values(&items)?;
        } else if let Some(map) = value.read_lock::<Map>() {
            self.map(&map)?;
        } else if let Some(function) = value.read_lock::<FnPtr>() {
            self.bytes += function.fn_name().len();
            self.values(function.curry())?;
        } else if let Ok(text) = value.as_immutable_string_ref() {
            self.bytes += text.len();
        } else if let Ok(blob) = value.as_blob_ref() {
            self.bytes += blob.len();
        }
        self.depth -= 1;
        if self.bytes > TEXT_BYTES {
            Err(too_much_text())
        } else {
            Ok(())
        }
    }
}
