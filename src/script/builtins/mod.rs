//! Stand-ins for those of rhai's functions that can escape the limits.
//!
//! rhai checks its limits between operations, and one call of a built-in function is one operation.
//! These would loop, or build a huge value, within that call. Each stand-in gives the same result
//! as rhai's own wherever that result is within the limits.

mod json;
mod lists;
mod printing;
mod texts;

use rhai::{Engine, EvalAltResult, Position};

pub use printing::bounded_text;

use super::engine::{Current, Fallible};

pub fn replace_unbounded(engine: &mut Engine, current: &Current) {
    let refuse = || -> Fallible<()> { Err("a script cannot sleep; use `every(seconds)`".into()) };
    engine.register_fn("sleep", move |_: i64| refuse());
    engine.register_fn("sleep", move |_: f64| refuse());
    json::register(engine);
    lists::register(engine, current);
    printing::register(engine, current);
    texts::register(engine);
}

/// rhai's own error for a text past its limit.
fn too_much_text() -> Box<EvalAltResult> {
    EvalAltResult::ErrorDataTooLarge("Length of string".into(), Position::NONE).into()
}

/// rhai's own error for a list past its limit.
fn too_many_items() -> Box<EvalAltResult> {
    EvalAltResult::ErrorDataTooLarge("Size of array/BLOB".into(), Position::NONE).into()
}
