//! Relaxing rhai where it is stricter than a screen needs.
//!
//! Live data may be unknown, and a number may be whole one moment and fractional the next.

use std::any::TypeId;

use rhai::{Dynamic, Engine, ImmutableString, Module};

use super::text::float_text;

type FloatFunction = fn(f64) -> f64;

/// rhai has these for fractional numbers only.
const FLOAT_FUNCTIONS: [(&str, FloatFunction); 7] = [
    ("sqrt", f64::sqrt),
    ("sin", f64::sin),
    ("cos", f64::cos),
    ("tan", f64::tan),
    ("ln", f64::ln),
    ("log", f64::log10),
    ("exp", f64::exp),
];
const BINARY_FUNCTIONS: [&str; 8] = ["+", "-", "*", "/", "%", "**", "min", "max"];
const UNARY_FUNCTIONS: [&str; 9] = [
    "-",
    "abs",
    "round",
    "floor",
    "ceiling",
    "to_int",
    "to_float",
    "parse_int",
    "parse_float",
];
/// Under this name rhai looks for an indexer, which also serves for `.field`.
const INDEXER: &str = "index$get$";

pub fn register(engine: &mut Engine) {
    propagate_unknowns(engine);
    treat_unknowns_as_empty(engine);
    accept_whole_numbers(engine);
    engine.register_fn("to_string", float_text);
    engine.register_fn("trim", trim);
}

/// Whatever is worked out from an unknown is unknown, so that scripts need no guards.
fn propagate_unknowns(engine: &mut Engine) {
    let unit = TypeId::of::<()>();
    let int = TypeId::of::<i64>();
    let float = TypeId::of::<f64>();
    let any = TypeId::of::<Dynamic>();
    for name in BINARY_FUNCTIONS {
        for number in [int, float] {
            return_unknown(engine, name, &[unit, number]);
            return_unknown(engine, name, &[number, unit]);
        }
        return_unknown(engine, name, &[unit, unit]);
    }
    for name in UNARY_FUNCTIONS {
        return_unknown(engine, name, &[unit]);
    }
    for (name, _) in FLOAT_FUNCTIONS {
        return_unknown(engine, name, &[unit]);
    }
    return_unknown(engine, INDEXER, &[unit, any]);
    engine.on_invalid_array_index(|_, _, _| Ok(Dynamic::UNIT.into()));
}

/// Makes the function return `()` for arguments of these types.
fn return_unknown(engine: &mut Engine, name: &str, types: &[TypeId]) {
    engine.register_raw_fn(name, types, |_, _| Ok(()));
}

/// A counter can start from `()`, `!()` is true, and a loop over `()` has no turns.
fn treat_unknowns_as_empty(engine: &mut Engine) {
    let unit = TypeId::of::<()>();
    let any = TypeId::of::<Dynamic>();
    engine.register_raw_fn("+=", [unit, any], |_, arguments| {
        *arguments[0] = arguments[1].clone();
        Ok(())
    });
    engine.register_fn("!", |(): ()| true);
    let mut module = Module::new();
    module.set_iter(unit, |_| Box::new(std::iter::empty()));
    engine.register_global_module(module.into());
}

fn accept_whole_numbers(engine: &mut Engine) {
    for name in ["round", "floor", "ceiling"] {
        engine.register_fn(name, |whole: i64| whole);
    }
    for (name, function) in FLOAT_FUNCTIONS {
        engine.register_fn(name, move |whole: i64| function(whole as f64));
    }
}

/// It also returns the text. rhai's own returns nothing, which `text` would show as nothing.
fn trim(text: &mut ImmutableString) -> ImmutableString {
    *text = text.trim().into();
    text.clone()
}
