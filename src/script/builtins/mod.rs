//! Replacements for those of rhai's functions that can escape the limits.
//!
//! rhai checks its limits between operations, and one call of a built-in function is one operation.
//! These would loop, or build a huge value, within that call. Each replacement gives the same
//! result as rhai's own wherever that result is within the limits.

mod json;
mod lists;
mod printing;
mod texts;

use rhai::Engine;

use super::error::RhaiResult;
use super::run::CurrentRun;

pub fn replace_unbounded(engine: &mut Engine, current_run: &CurrentRun) {
    engine.register_fn("sleep", |_: i64| refuse_to_sleep());
    engine.register_fn("sleep", |_: f64| refuse_to_sleep());
    json::register(engine);
    lists::register(engine, current_run);
    printing::register(engine, current_run);
    texts::register(engine);
}

fn refuse_to_sleep() -> RhaiResult<()> {
    Err("a script cannot sleep; use `every(seconds)`".into())
}
