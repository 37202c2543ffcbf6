//! rhai's own versions build the whole result before they look at its size.

use rhai::{Array, Dynamic, Engine, ImmutableString};

use super::{Fallible, too_many_items, too_much_text};
use crate::script::limits::{ITEMS, TEXT_BYTES};

pub fn register(engine: &mut Engine) {
    engine.register_fn("pad", pad);
    engine.register_fn("replace", replace);
    engine.register_fn(
        "replace",
        |text: &mut ImmutableString, old: char, new: &str| replace(text, &old.to_string(), new),
    );
    engine.register_fn("to_chars", |text: &str| list(text.chars()));
    engine.register_fn("split", |text: &str| {
        if text.is_empty() {
            list([text])
        } else {
            list(text.split_whitespace())
        }
    });
    for (name, from_end) in [("split", false), ("split_rev", true)] {
        engine.register_fn(name, move |text: &str, at: &str| {
            split(text, at, i64::MAX, from_end)
        });
        engine.register_fn(name, move |text: &str, at: &str, parts: i64| {
            split(text, at, parts, from_end)
        });
        engine.register_fn(name, move |text: &str, at: char| {
            split(text, &at.to_string(), i64::MAX, from_end)
        });
        engine.register_fn(name, move |text: &str, at: char, parts: i64| {
            split(text, &at.to_string(), parts, from_end)
        });
    }
}

/// With an empty padding, rhai's own never ends. This one leaves the text as it is.
fn pad(text: &mut ImmutableString, length: i64, padding: &str) -> Fallible<()> {
    if length > TEXT_BYTES as i64 {
        return Err(too_much_text());
    }
    let missing = (length.max(0) as usize).saturating_sub(text.chars().count());
    let padding_length = padding.chars().count();
    if missing > 0 && padding_length > 0 {
        let rest: String = padding.chars().take(missing % padding_length).collect();
        *text += padding.repeat(missing / padding_length) + rest.as_str();
    }
    Ok(())
}

/// It also returns the text, where rhai's own returns nothing.
fn replace(text: &mut ImmutableString, old: &str, new: &str) -> Fallible<ImmutableString> {
    if text
        .matches(old)
        .count()
        .saturating_mul(new.len().saturating_sub(old.len()))
        > TEXT_BYTES
    {
        return Err(too_much_text());
    }
    *text = text.as_str().replace(old, new).into();
    Ok(text.clone())
}

fn split(text: &str, delimiter: &str, parts: i64, from_end: bool) -> Fallible<Array> {
    if text.is_empty() || parts <= 1 {
        return list([text]);
    }
    let parts = usize::try_from(parts).unwrap_or(usize::MAX);
    if from_end {
        list(text.rsplitn(parts, delimiter))
    } else {
        list(text.splitn(parts, delimiter))
    }
}

fn list(items: impl IntoIterator<Item: Into<Dynamic>>) -> Fallible<Array> {
    let items: Array = items.into_iter().take(ITEMS + 1).map(Into::into).collect();
    if items.len() > ITEMS {
        Err(too_many_items())
    } else {
        Ok(items)
    }
}
