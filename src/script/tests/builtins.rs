//! The replacements for rhai's built-in functions.

use rhai::{Dynamic, Engine};

use super::harness::{ScriptTestHarness, assert_each_ends};
use crate::files::Problem;

/// Each must give the same here as on rhai's stock engine.
const COMPARED_SCRIPTS: &[&str] = &[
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
    concat!(
        r#"let v = [1.0, "a\n", 'c', (), #{ "a b": [true], c: #{} }, [], blob(2, 7)]; "#,
        r#"`${v} ${v[4]}` + v + v.to_debug()"#,
    ),
    r#"#{ a: [1, 2.5, "é\"", ()], b: #{ c: Fn("f").curry(1) } }.to_json()"#,
    r#"parse_json(`{"a": [1, 2.5, null, "x",], /* note */ "b": {}}`)"#,
    concat!(
        r#"let t = `{"a": [1, -2.5, null, true, "é", {"b": 1e3}], "c": "`; "#,
        r#"t.pad(40000, "x"); parse_json(t + `"}`)"#,
    ),
];

/// Calls of `split` and `split_rev`, with each kind of text, delimiter and number of parts.
fn split_scripts() -> Vec<String> {
    let mut scripts = Vec::new();
    for function in ["split", "split_rev"] {
        for text in ["", ",", "a,b,,世"] {
            for delimiter in ["\",\"", "','", "\"\"", "\"x\"", "\",,\""] {
                for parts in ["", ", -1", ", 1", ", 2", ", 9"] {
                    scripts.push(format!("\"{text}\".{function}({delimiter}{parts})"));
                }
            }
        }
    }
    scripts
}

#[test]
fn the_stand_ins_give_what_rhais_own_functions_give() {
    let mut scripts: Vec<String> = COMPARED_SCRIPTS.iter().copied().map(String::from).collect();
    scripts.extend(split_scripts());
    let harness = ScriptTestHarness::new();
    let stock_engine = Engine::new();
    let functions = "fn down(a, b) { b - a }";
    for script in scripts {
        let stock_result = stock_engine.eval::<Dynamic>(&format!("{functions} {script}"));
        let expected = stock_result.expect(&script).to_string();
        // A screen must end in a widget, so the result comes out as the message of an error.
        let throwing_script = format!("{functions} throw {{ {script} }};");
        let thrown = harness.run(&throwing_script).expect_err(&script);
        assert_eq!(
            thrown.message,
            Problem::new("", expected).message,
            "{script}"
        );
    }
}

/// rhai's own versions would look the function up again for each item, long after the limit.
#[test]
fn a_comparison_is_not_called_once_it_has_passed_a_limit() {
    let values = r#"let list = []; list.pad(199990, 1); let name = ""; name.pad(4000000, "x");"#;
    let calls = [
        "dedup(name)",
        "dedup(Fn(name))",
        "sort(name)",
        "sort(Fn(name))",
        "order(Fn(name))",
    ];
    assert_each_ends(move |announce| {
        let harness = ScriptTestHarness::new();
        for call in calls {
            announce(call);
            let script = format!("{values} list.{call};");
            let problem = harness.run(&script).expect_err(call);
            assert!(
                problem.message.contains("the limit of 500 ms"),
                "{call}: {problem}"
            );
        }
    });
}
