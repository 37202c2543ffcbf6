//! Every function that scripts can call, rhai's own included, with odd arguments.
//!
//! `PROPTEST_CASES=200 cargo test --lib odd_arguments` tries many more.

use std::any::TypeId;
use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use rhai::{Dynamic, Engine, FuncInfo};

use super::harness::{HEAP, ScriptTestHarness, assert_each_ends};
use super::odd_values::odd_values;
use crate::files::MIB;

/// Where the watchdog would step in.
const MAX_HEAP_BYTES: u64 = 256 * MIB;
/// For each call, unless `PROPTEST_CASES` is set.
const DEFAULT_CASES: usize = 2;
const RANDOM_SEED: u64 = 12;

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

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct CallTemplate {
    /// The call, with the variables `A`, `B` and so on as its arguments.
    expression: String,
    /// For each argument, the values that it may be given.
    candidates: Vec<Vec<&'static str>>,
}

impl CallTemplate {
    /// `None` if no script can make one of the function's arguments.
    fn of_function(function: FuncInfo<'_>) -> Option<Self> {
        let metadata = function.metadata;
        let mut candidates = Vec::new();
        for &parameter in &metadata.param_types {
            candidates.push(odd_values(parameter)?);
        }
        Some(Self {
            expression: call_expression(&metadata.name, metadata.num_params),
            candidates,
        })
    }

    /// Picks a value for each argument, `cases` times.
    fn sample(&self, cases: usize, runner: &mut TestRunner) -> BTreeSet<Vec<&'static str>> {
        let mut strategy = Vec::new();
        for values in &self.candidates {
            strategy.push(select(values.clone()).boxed());
        }
        let mut samples = BTreeSet::new();
        for _ in 0..cases {
            samples.insert(strategy.new_tree(runner).unwrap().current());
        }
        samples
    }

    /// A script that makes the call, and ends in its result if that is a widget.
    fn script(&self, arguments: &[&str]) -> String {
        let mut script = String::new();
        for (name, value) in ('A'..).zip(arguments) {
            script += &format!("let {name} = {{ {value} }};\n");
        }
        script += &format!("let result = {};\n", self.expression);
        script += r#"if type_of(result) == "Widget" { result }"#;
        script
    }
}

/// How a script calls the function of this name. rhai puts a `$` in the names of properties and
/// indexers.
fn call_expression(name: &str, argument_count: usize) -> String {
    let arguments: Vec<_> = ('A'..).take(argument_count).map(String::from).collect();
    match name.split_once('$') {
        Some(("get", property)) => format!("A.{property}"),
        Some(("set", property)) => format!("{{ A.{property} = B; }}"),
        Some(_) => "A[B]".into(),
        None if name.starts_with(char::is_alphabetic) => {
            format!("{name}({})", arguments.join(", "))
        }
        None if argument_count == 1 => format!("{name}A"),
        None => format!("{{ A {name} B }}"),
    }
}

fn all_calls(engine: &Engine) -> BTreeSet<CallTemplate> {
    let functions = engine.collect_fn_metadata(None, CallTemplate::of_function, true);
    let mut calls = BTreeSet::from_iter(functions);
    let any_value = odd_values(TypeId::of::<Dynamic>()).unwrap();
    for expression in SYNTAX {
        calls.insert(CallTemplate {
            expression: expression.into(),
            candidates: vec![any_value.clone(), any_value.clone()],
        });
    }
    calls
}

fn try_every_function(announce: &dyn Fn(&str)) {
    let harness = ScriptTestHarness::new();
    let calls = all_calls(&harness.host.engine);
    let is_listed = |expression| calls.iter().any(|call| call.expression == expression);
    assert!(is_listed("pad(A, B, C)"), "rhai's own functions are listed");
    assert!(is_listed("animation(A)"), "and so are vfdash's");

    let cases = match std::env::var("PROPTEST_CASES") {
        Ok(cases) => cases.parse().unwrap(),
        Err(_) => DEFAULT_CASES,
    };
    let mut runner = TestRunner::new(Config {
        rng_seed: RngSeed::Fixed(RANDOM_SEED),
        ..Config::default()
    });
    for call in calls {
        for arguments in call.sample(cases, &mut runner) {
            let script = call.script(&arguments);
            announce(&script);
            assert_within_limits(&harness, &script);
        }
    }
}

/// The script must compile. It may then fail, but only with an error that names a place.
fn assert_within_limits(harness: &ScriptTestHarness, script: &str) {
    harness.compile(script).expect(script);
    if let Err(problem) = harness.run(script) {
        assert!(problem.place.is_some(), "{script}\n{problem}");
    }
    let peak_bytes = HEAP.max_allocated() as u64;
    assert!(peak_bytes < MAX_HEAP_BYTES, "{peak_bytes} bytes:\n{script}");
}

#[test]
fn every_function_ends_within_the_limits_on_odd_arguments() {
    assert_each_ends(try_every_function);
}

#[test]
fn each_odd_value_can_be_made() {
    let harness = ScriptTestHarness::new();
    for value in odd_values(TypeId::of::<Dynamic>()).unwrap() {
        let script = format!("let A = {{ {value} }};");
        harness.run(&script).expect(value);
    }
}
