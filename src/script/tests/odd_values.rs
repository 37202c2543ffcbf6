//! Extreme values of each type, as a script would write them.

use std::any::TypeId;
use std::ops::{Range, RangeInclusive};

use rhai::{Array, Blob, Dynamic, FnPtr, ImmutableString, Map};
use vfdash_core::Node;

use crate::script::fields::FieldGroupObject;

const INTEGERS: &[&str] = &[
    "0",
    "1",
    "-1",
    "3",
    "64",
    "1024",
    "199999",
    "4000000",
    "9223372036854775807",
    "-9223372036854775807 - 1",
];
const FLOATS: &[&str] = &[
    "0.0",
    "-0.5",
    "1e-300",
    "1e300",
    "1e308 * 10.0",
    "0.0 * (1e308 * 10.0)",
];
const CHARACTERS: &[&str] = &["' '", "'x'", "'世'", r"'\x00'"];
const TEXTS: &[&str] = &[
    r#""""#,
    r#""x""#,
    r#""é 世\x00%255Y{""#,
    r#""to_json""#,
    r#"let t = ""; t.pad(4000000, "x"); t"#,
    r#"let t = ""; t.pad(1000000, " 世"); t"#,
    r#"let t = ""; t.pad(4000000, "%255Y"); t"#,
    r#"let t = "{\"a\":["; t.pad(1000000, "1,"); t + "1]}""#,
];
const LISTS: &[&str] = &[
    "[]",
    "[[], (), 1.5, \"a\", #{}]",
    "let l = [1.0, 0.0 * (1e308 * 10.0), -1.0]; for i in 0..4 { l += l; } l",
    "let l = []; l.pad(199990, 1); l",
    "let l = []; l.pad(100000, canvas(1024, 1024)); l",
    "let l = []; l.pad(9000, marquee(\"Too wide for any of the panels\")); l",
    // Each of these holds far more than it takes.
    concat!(
        r#"let t = ""; t.pad(4000000, "x"); "#,
        "let l = []; l.pad(2000, 0); for i in 0..2000 { l[i] = [t]; } l",
    ),
    "let big = []; big.pad(50000, 1); let l = []; l.pad(10000, || big); l",
    "let l = []; l += || l; l",
];
const MAPS: &[&str] = &[
    "#{}",
    "#{ a: [], \"\": () }",
    r#"let t = ""; t.pad(4000000, "x"); let m = #{}; m[t] = 1; m"#,
    "let m = #{}; let f = || m; m.f = f; m",
    "let f = || 1; for i in 0..60 { let g = [f, f]; f = || g; } #{ f: f }",
];
const FUNCTIONS: &[&str] = &[
    "|| ()",
    "|a| true",
    "|a, b| -1",
    "let n = 0; |a, b| { n += 1; n % 3 - 1 }",
    "|a, b| { throw a }",
    "|a, b| { loop {} }",
    "Fn(\"to_string\")",
    "let big = []; big.pad(199990, 1); Fn(\"len\").curry(big)",
    "let f = 0; f = |a| f.call(a); f",
];
const BLOBS: &[&str] = &["blob()", "blob(3, 255)", "blob(199990, 32)"];
const RANGES: &[&str] = &["0..0", "5..1", "-1..2", "0..9223372036854775807"];
const INCLUSIVE_RANGES: &[&str] = &[
    "0..=0",
    "5..=1",
    "-9223372036854775807..=9223372036854775807",
];
const WIDGETS: &[&str] = &[
    "text(\"\")",
    "canvas(0, 0)",
    "canvas(1024, 1024)",
    "marquee(\"Too wide for any of the panels\")",
    "graph([1e300, (), -1e300])",
    "column([row([]), bar(1), text(\"a b c d e f g h i j k l m n\").wrap()])",
];
const UNIT: &str = "()";
const FLAG: &str = "true";
const FIELD_GROUP: &str = "cpu";
const ITERATOR: &str = "\"abc\".chars()";

/// The values for a parameter of this type; `None` for a type that no script can make.
pub fn odd_values(parameter: TypeId) -> Option<Vec<&'static str>> {
    let by_type = [
        (TypeId::of::<i64>(), INTEGERS),
        (TypeId::of::<f64>(), FLOATS),
        (TypeId::of::<char>(), CHARACTERS),
        (TypeId::of::<ImmutableString>(), TEXTS),
        (TypeId::of::<Array>(), LISTS),
        (TypeId::of::<Map>(), MAPS),
        (TypeId::of::<FnPtr>(), FUNCTIONS),
        (TypeId::of::<Blob>(), BLOBS),
        (TypeId::of::<Range<i64>>(), RANGES),
        (TypeId::of::<RangeInclusive<i64>>(), INCLUSIVE_RANGES),
        (TypeId::of::<Node>(), WIDGETS),
        (TypeId::of::<()>(), &[UNIT]),
        (TypeId::of::<bool>(), &[FLAG]),
        (TypeId::of::<FieldGroupObject>(), &[FIELD_GROUP]),
    ];
    if parameter == TypeId::of::<Dynamic>() {
        let mut all = Vec::new();
        for (_, values) in by_type {
            all.extend(values);
        }
        all.extend([UNIT, FLAG, FIELD_GROUP, ITERATOR]);
        return Some(all);
    }
    let (_, values) = by_type.iter().find(|(type_id, _)| *type_id == parameter)?;
    Some(values.to_vec())
}
