//! Padding, replacing and splitting text.
//!
//! rhai's own versions build the whole result before they look at its size.

use rhai::{Array, Dynamic, Engine, ImmutableString};

use crate::script::error::{RhaiResult, too_many_items, too_much_text};
use crate::script::limits::{MAX_ITEMS, MAX_TEXT_BYTES};

const ALL_PARTS: i64 = i64::MAX;

#[derive(Clone, Copy)]
enum StringSplitDirection {
    FromStart,
    FromEnd,
}

pub fn register(engine: &mut Engine) {
    engine.register_fn("pad", pad);
    engine.register_fn("replace", replace);
    engine.register_fn("replace", replace_character);
    engine.register_fn("to_chars", to_chars);
    engine.register_fn("split", split_at_whitespace);
    register_split(engine, "split", StringSplitDirection::FromStart);
    register_split(engine, "split_rev", StringSplitDirection::FromEnd);
}

/// The delimiter may be a text or a character, and the number of parts may be left out.
fn register_split(engine: &mut Engine, name: &str, direction: StringSplitDirection) {
    engine.register_fn(name, move |text: &str, delimiter: &str| {
        split(text, delimiter, ALL_PARTS, direction)
    });
    engine.register_fn(name, move |text: &str, delimiter: &str, parts: i64| {
        split(text, delimiter, parts, direction)
    });
    engine.register_fn(name, move |text: &str, delimiter: char| {
        split(text, &delimiter.to_string(), ALL_PARTS, direction)
    });
    engine.register_fn(name, move |text: &str, delimiter: char, parts: i64| {
        split(text, &delimiter.to_string(), parts, direction)
    });
}

/// With an empty padding, rhai's own never ends. This one leaves the text as it is.
fn pad(text: &mut ImmutableString, length: i64, padding: &str) -> RhaiResult<()> {
    if length > MAX_TEXT_BYTES as i64 {
        return Err(too_much_text());
    }
    let wanted_length = length.max(0) as usize;
    let missing = wanted_length.saturating_sub(text.chars().count());
    let padding_length = padding.chars().count();
    if missing > 0 && padding_length > 0 {
        let mut added = padding.repeat(missing / padding_length);
        added.extend(padding.chars().take(missing % padding_length));
        *text += added;
    }
    Ok(())
}

/// It also returns the text, where rhai's own returns nothing.
fn replace(text: &mut ImmutableString, old: &str, new: &str) -> RhaiResult<ImmutableString> {
    let growth_per_match = new.len().saturating_sub(old.len());
    let growth = text.matches(old).count().saturating_mul(growth_per_match);
    if growth > MAX_TEXT_BYTES {
        return Err(too_much_text());
    }
    *text = text.as_str().replace(old, new).into();
    Ok(text.clone())
}

fn replace_character(
    text: &mut ImmutableString,
    old: char,
    new: &str,
) -> RhaiResult<ImmutableString> {
    replace(text, &old.to_string(), new)
}

fn to_chars(text: &str) -> RhaiResult<Array> {
    bounded_list(text.chars())
}

fn split_at_whitespace(text: &str) -> RhaiResult<Array> {
    if text.is_empty() {
        return bounded_list([text]);
    }
    bounded_list(text.split_whitespace())
}

fn split(
    text: &str,
    delimiter: &str,
    max_parts: i64,
    direction: StringSplitDirection,
) -> RhaiResult<Array> {
    if text.is_empty() || max_parts <= 1 {
        return bounded_list([text]);
    }
    let max_parts = usize::try_from(max_parts).unwrap_or(usize::MAX);
    match direction {
        StringSplitDirection::FromStart => bounded_list(text.splitn(max_parts, delimiter)),
        StringSplitDirection::FromEnd => bounded_list(text.rsplitn(max_parts, delimiter)),
    }
}

/// Fails at the first item past the limit.
fn bounded_list(items: impl IntoIterator<Item: Into<Dynamic>>) -> RhaiResult<Array> {
    let items = items.into_iter().take(MAX_ITEMS + 1);
    let list: Array = items.map(Into::into).collect();
    if list.len() > MAX_ITEMS {
        return Err(too_many_items());
    }
    Ok(list)
}
