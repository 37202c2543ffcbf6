//! Every function that scripts can call, rhai's own included, with odd arguments.
//!
//! `PROPTEST_CASES=200 cargo test --lib odd_arguments` tries many more.

use std::alloc::System;
use std::any::TypeId;
use std::collections::BTreeSet;
use std::ops::{Range, RangeInclusive};
use std::rc::Rc;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use rhai::{Array, Blob, Dynamic, FnPtr, ImmutableString, Map};
use vfdash_core::{Data, Motion, Node, Screen, Value};

use super::{Script, ScriptHost, ScriptScreen, stock_functions};
use crate::feeds::{self, Locale};
use crate::files::MIB;
use crate::files::Problem;
use crate::memory::MemoryMeter;

#[global_allocator]
static HEAP: cap::Cap<System> = cap::Cap::new(System, usize::MAX);

/// Where the watchdog would step in.
const MAX_HEAP_BYTES: u64 = 256 * MIB;
/// Only a call that never ends waits this long.
const TIMEOUT: Duration = Duration::from_secs(60);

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
    r#"let t = ""; t.pad(4000000, "x"); let l = []; l.pad(2000, 0); for i in 0..2000 { l[i] = [t]; } l"#,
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
const OTHERS: &[&str] = &["()", "true", "cpu", "\"abc\".chars()"];

/// What the language does without a named function. `A` and `B` stand for any values.
const SYNTAX: [&str; 9] = [
    "`${A}${B}`",
    "A[B]",
    "{ A[B] = B; A }",
    "A in B",
    "A.call(B)",
    "A.curry(B, B)",
    "{ for item in A {} }",
    "{ throw A; }",
    "{ state.a = A; }",
];

/// The values of one parameter; `None` for a type that no script can make.
fn odd_values(parameter: TypeId) -> Option<Vec<&'static str>> {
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
        (TypeId::of::<()>(), &OTHERS[..1]),
        (TypeId::of::<bool>(), &OTHERS[1..2]),
        (TypeId::of::<super::engine::FieldGroup>(), &OTHERS[2..3]),
    ];
    if parameter == TypeId::of::<Dynamic>() {
        return Some(
            by_type
                .iter()
                .flat_map(|(_, values)| *values)
                .chain(OTHERS)
                .copied()
                .collect(),
        );
    }
    by_type
        .iter()
        .find(|(own, _)| *own == parameter)
        .map(|(_, values)| values.to_vec())
}

/// How a script calls the function of this name, with the variables `A`, `B` and so on.
fn call_of(name: &str, count: usize) -> String {
    let arguments: Vec<_> = ('A'..).take(count).map(String::from).collect();
    match name.split_once('$') {
        Some(("get", property)) => format!("A.{property}"),
        Some(("set", property)) => format!("{{ A.{property} = B; }}"),
        Some(_) => "A[B]".into(),
        None if name.starts_with(char::is_alphabetic) => {
            format!("{name}({})", arguments.join(", "))
        }
        None if count == 1 => format!("{name}A"),
        None => format!("{{ A {name} B }}"),
    }
}

/// Each call, with the values for each of its arguments.
fn all_calls(host: &ScriptHost) -> BTreeSet<(String, Vec<Vec<&'static str>>)> {
    let describe = |function: rhai::FuncInfo<'_>| {
        let values: Option<Vec<_>> = function
            .metadata
            .param_types
            .iter()
            .copied()
            .map(odd_values)
            .collect();
        Some((
            call_of(&function.metadata.name, function.metadata.num_params),
            values?,
        ))
    };
    let any = odd_values(TypeId::of::<Dynamic>()).unwrap();
    let syntax = SYNTAX.map(|call| (call.into(), vec![any.clone(), any.clone()]));
    host.engine
        .collect_fn_metadata(None, describe, true)
        .into_iter()
        .chain(syntax)
        .collect()
}

struct Rig {
    host: Rc<ScriptHost>,
    data: Data,
    /// All threads share the heap, so one test's scripts would count against another's.
    _alone: MutexGuard<'static, ()>,
}

impl Rig {
    fn new() -> Self {
        static ALONE: Mutex<()> = Mutex::new(());
        let alone = ALONE.lock().unwrap_or_else(PoisonError::into_inner);
        let panels = vfdash_drivers::models()
            .iter()
            .map(|model| model.info())
            .collect();
        let host = Rc::new(ScriptHost::new(
            stock_functions(),
            panels,
            MemoryMeter::Heap(|| HEAP.allocated()),
        ));
        let data = Data::default();
        feeds::made_up(
            &data,
            &crate::Vfdash::new(),
            &Default::default(),
            &Locale::neutral(),
        );
        Self {
            host,
            data,
            _alone: alone,
        }
    }

    /// Runs a script, and draws what it gives.
    fn run(&self, text: &str) -> Result<Option<Node>, Problem> {
        let unit = self.host.compile("odd.rhai".into(), text.into(), None)?;
        let screen = ScriptScreen {
            name: "odd".into(),
            host: self.host.clone(),
            script: Ok(Rc::new(Script::new(
                "odd",
                unit,
                Rc::default(),
                "/nonexistent".into(),
            ))),
            theme: Rc::default(),
            panel: Rc::new(self.host.panels[0].clone()),
            options: Value::Unknown,
            memory: Rc::default(),
        };
        let (node, _) = self
            .data
            .track(|| screen.describe(&self.data, &screen.panel));
        if let Some(problem) = screen.fault() {
            return Err(problem);
        }
        if let Some(node) = &node {
            for panel in self.host.panels.iter() {
                Motion::default().draw(panel.room(), Duration::ZERO, |canvas| node.draw(canvas));
            }
        }
        Ok(node)
    }
}

fn try_every_function(begin: &dyn Fn(&str)) {
    let rig = Rig::new();
    let calls = all_calls(&rig.host);
    assert!(
        calls.iter().any(|(call, _)| call == "pad(A, B, C)"),
        "rhai's own functions are listed"
    );
    assert!(
        calls.iter().any(|(call, _)| call == "animation(A)"),
        "and so are vfdash's"
    );
    let cases = std::env::var("PROPTEST_CASES").map_or(2, |cases| cases.parse().unwrap());
    let mut runner = TestRunner::new(Config {
        rng_seed: RngSeed::Fixed(12),
        ..Config::default()
    });

    for (call, values) in calls {
        let strategy: Vec<_> = values
            .into_iter()
            .map(|values| select(values).boxed())
            .collect();
        let samples: BTreeSet<_> = (0..cases)
            .map(|_| strategy.new_tree(&mut runner).unwrap().current())
            .collect();
        for arguments in samples {
            let declarations = ('A'..)
                .zip(arguments)
                .map(|(name, value)| format!("let {name} = {{ {value} }};\n"));
            let declarations: String = declarations.collect();
            let script = format!(
                "{declarations}let result = {call};\nif type_of(result) == \"Widget\" {{ result }}"
            );
            begin(&script);
            rig.host
                .compile("odd.rhai".into(), script.clone(), None)
                .map(drop)
                .expect(&script);
            if let Err(problem) = rig.run(&script) {
                assert!(problem.place.is_some(), "{script}\n{problem}");
            }
            assert!(
                (HEAP.max_allocated() as u64) < MAX_HEAP_BYTES,
                "{} bytes:\n{script}",
                HEAP.max_allocated()
            );
        }
    }
}

/// Fails if one of the scripts does not end. `run_scripts` announces each before it runs it.
fn assert_each_ends(run_scripts: impl FnOnce(&dyn Fn(&str)) + Send + 'static) {
    let (begun, scripts) = channel();
    let work = move || run_scripts(&|script| begun.send(script.to_owned()).unwrap());
    let thread = std::thread::Builder::new()
        .stack_size(super::STACK_BYTES)
        .spawn(work)
        .unwrap();
    // The first may have to wait for another test's turn.
    let mut script = scripts.recv().unwrap_or_default();
    loop {
        match scripts.recv_timeout(TIMEOUT) {
            Ok(next) => script = next,
            Err(RecvTimeoutError::Timeout) => panic!("this does not end:\n{script}"),
            Err(RecvTimeoutError::Disconnected) => break,
        }
    }
    assert!(thread.join().is_ok(), "the last script was:\n{script}");
}

#[test]
fn every_function_ends_within_the_limits_on_odd_arguments() {
    assert_each_ends(try_every_function);
}

/// rhai's own versions would look the function up again for each item, long after the limit.
#[test]
fn a_comparison_is_not_called_once_it_has_passed_a_limit() {
    assert_each_ends(|begin| {
        let rig = Rig::new();
        let values =
            r#"let list = []; list.pad(199990, 1); let name = ""; name.pad(4000000, "x");"#;
        for call in [
            "dedup(name)",
            "dedup(Fn(name))",
            "sort(name)",
            "sort(Fn(name))",
            "order(Fn(name))",
        ] {
            begin(call);
            let problem = rig.run(&format!("{values} list.{call};")).expect_err(call);
            assert!(
                problem.message.contains("the limit of 500 ms"),
                "{call}: {problem}"
            );
        }
    });
}

#[test]
fn each_odd_value_can_be_made() {
    let rig = Rig::new();
    for value in odd_values(TypeId::of::<Dynamic>()).unwrap() {
        rig.run(&format!("let A = {{ {value} }};")).expect(value);
    }
}

#[test]
fn the_stand_ins_give_what_rhais_own_functions_give() {
    let mut scripts: Vec<String> = [
        r#"let t = "aé"; t.pad(7, "世x"); t"#,
        r#"let t = "abc"; t.pad(2, "x"); t.pad(-1, "x"); t"#,
        r#"let l = [1]; l.pad(3, [2]); l.pad(-1, 0); l"#,
        r#"["a世".to_chars(), " a  b ".split(), "".split(), " ".split(), "abc".split(1)]"#,
        r#"let l = [3, 1, 2, 1]; l.sort(|a, b| b - a); l"#,
        r#"let l = [3, 1, 2]; l.sort_by(|a, b| a < b); [l, l.order(|a, b| b - a), l]"#,
        r#"let l = [1, 3, 2]; l.sort("down"); l"#,
        r#"let l = [3, "a", 2]; l.sort(|a, b| a.nothing()); l"#,
        r#"let l = [1, 2, 2, "a", 3, 1, 0, 4]; l.dedup(|a, b| a - b >= 0); l"#,
        r#"let l = [1, 1, 2, 1]; l.dedup("down"); l.dedup("nothing"); l"#,
        r#"let v = [1.0, "a\n", 'c', (), #{ "a b": [true], c: #{} }, [], blob(2, 7)]; `${v} ${v[4]}` + v + v.to_debug()"#,
        r#"#{ a: [1, 2.5, "é\"", ()], b: #{ c: Fn("f").curry(1) } }.to_json()"#,
        r#"parse_json(`{"a": [1, 2.5, null, "x",], /* note */ "b": {}}`)"#,
        r#"let t = `{"a": [1, -2.5, null, true, "é", {"b": 1e3}], "c": "`; t.pad(40000, "x"); parse_json(t + `"}`)"#,
    ]
    .map(String::from)
    .into();
    for function in ["split", "split_rev"] {
        for text in ["", ",", "a,b,,世"] {
            for delimiter in ["\",\"", "','", "\"\"", "\"x\"", "\",,\""] {
                for parts in ["", ", -1", ", 1", ", 2", ", 9"] {
                    scripts.push(format!("\"{text}\".{function}({delimiter}{parts})"));
                }
            }
        }
    }
    let (rig, plain) = (Rig::new(), rhai::Engine::new());
    for script in scripts {
        let functions = "fn down(a, b) { b - a }";
        let expected = plain
            .eval::<Dynamic>(&format!("{functions} {script}"))
            .expect(&script)
            .to_string();
        let thrown = rig
            .run(&format!("{functions} throw {{ {script} }};"))
            .expect_err(&script);
        assert_eq!(
            thrown.message,
            Problem::new("", expected).message,
            "{script}"
        );
    }
}
