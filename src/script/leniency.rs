//! Where rhai is stricter than a screen needs: live data may be unknown, and whole one moment and fractional the next.

use std::any::TypeId;

use rhai::{Dynamic, Engine, ImmutableString, Module};

type Maths = fn(f64) -> f64;

const MATHS: [(&str, Maths); 7] = [
    ("sqrt", f64::sqrt),
    ("sin", f64::sin),
    ("cos", f64::cos),
    ("tan", f64::tan),
    ("ln", f64::ln),
    ("log", f64::log10),
    ("exp", f64::exp),
];

pub fn grant(engine: &mut Engine) {
    pass_unknowns_on(engine);
    take_unknowns_as_nothing(engine);
    for name in ["round", "floor", "ceiling"] {
        engine.register_fn(name, |whole: i64| whole);
    }
    for (name, function) in MATHS {
        engine.register_fn(name, move |whole: i64| function(whole as f64));
    }
    engine.register_fn("to_string", float_text);
    // rhai's own returns nothing, which `text` would show as nothing.
    engine.register_fn("trim", |text: &mut ImmutableString| {
        *text = text.trim().into();
        text.clone()
    });
}

/// With no `.0`, and none of the noise in the last places.
pub fn float_text(number: f64) -> String {
    match number.abs() {
        0.0 => "0".into(),
        1e-4..1e18 => format!("{number:.6}")
            .trim_end_matches('0')
            .trim_end_matches('.')
            .into(),
        _ => format!("{number:.2e}"),
    }
}

/// Whatever is worked out from an unknown is unknown, so that scripts need no guards.
fn pass_unknowns_on(engine: &mut Engine) {
    let [unit, int, float, any] = [
        TypeId::of::<()>(),
        TypeId::of::<i64>(),
        TypeId::of::<f64>(),
        TypeId::of::<Dynamic>(),
    ];
    for name in ["+", "-", "*", "/", "%", "**", "min", "max"] {
        for types in [
            [unit, int],
            [unit, float],
            [int, unit],
            [float, unit],
            [unit, unit],
        ] {
            engine.register_raw_fn(name, types, |_, _| Ok(()));
        }
    }
    let unary = [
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
    for name in unary.into_iter().chain(MATHS.map(|(name, _)| name)) {
        engine.register_raw_fn(name, [unit], |_, _| Ok(()));
    }
    // Under this name rhai looks for an indexer, which also serves for `.field`.
    engine.register_raw_fn("index$get$", [unit, any], |_, _| Ok(()));
    engine.on_invalid_array_index(|_, _, _| Ok(Dynamic::UNIT.into()));
}

/// A counter starts from nothing, and there is nothing in an unknown list.
fn take_unknowns_as_nothing(engine: &mut Engine) {
    engine.register_raw_fn(
        "+=",
        [TypeId::of::<()>(), TypeId::of::<Dynamic>()],
        |_, given| {
            *given[0] = given[1].clone();
            Ok(())
        },
    );
    engine.register_fn("!", |(): ()| true);
    let mut module = Module::new();
    module.set_iter(TypeId::of::<()>(), |_| Box::new(std::iter::empty()));
    engine.register_global_module(module.into());
}
