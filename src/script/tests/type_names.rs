//! No path of a Rust type reaches a panel or a message.
//!
//! The `message` of an error that a script catches is not covered. rhai writes it, and gives it to
//! the script with no hook between.

use super::harness::ScriptTestHarness;

const GROUP: &str = "a whole group of data (add a dot and a field)";

/// Values that rhai prints as the path of their type.
const VALUES: [&str; 5] = [
    "cpu",
    "bar(1)",
    r#""abc".chars()"#,
    "range(0, 9, 2)",
    "5.bits()",
];
/// Ways to hold the value `v`.
const HOLDERS: [&str; 6] = [
    "v",
    "[1, [v]]",
    "#{ a: #{ b: v } }",
    "|| v",
    "[|| v]",
    r#"[Fn("f").curry(v)]"#,
];
/// Ways to get `x` into a message.
const USES: [&str; 19] = [
    "throw x",
    "throw `${x}`",
    r#"throw "" + x"#,
    "throw x.to_debug()",
    "throw type_of(x)",
    "throw #{ a: x }.to_json()",
    "[1].map(|item| { throw x })",
    "try { x.nothing() } catch (error) { throw error }",
    "icon(x)",
    "every(x)",
    "text(1).align(x)",
    "if x {}",
    "x + 1",
    "x[0]",
    "[1][x]",
    "#{}[x]",
    "x.a.b = 1",
    "x.call()",
    "for item in x {}",
];

#[test]
fn no_message_has_the_path_of_a_type() {
    let harness = ScriptTestHarness::new();
    let mut leaks = Vec::new();
    for value in VALUES {
        for holder in HOLDERS {
            for usage in USES {
                let script = format!("let v = {value}; let x = {holder}; {usage};");
                harness.compile(&script).expect(&script);
                if let Err(problem) = harness.run(&script)
                    && problem.message.contains("::")
                {
                    leaks.push(format!("{script} gives {}", problem.message));
                }
            }
        }
    }
    assert!(leaks.is_empty(), "{}", leaks.join("\n"));
}

#[test]
fn a_value_that_has_no_text_is_described_in_words() {
    let harness = ScriptTestHarness::new();
    harness.run("text(cpu)").unwrap();
    for (script, expected) in [
        ("throw cpu", GROUP.to_owned()),
        ("throw [1, [cpu]]", format!("a list that holds {GROUP}")),
        ("throw #{ a: bar(1) }", "a map that holds a widget".into()),
        ("[1][cpu]", format!("{GROUP} (expecting i64)")),
    ] {
        let problem = harness.run(script).expect_err(script);
        assert!(problem.message.ends_with(&expected), "{script}: {problem}");
    }
}

#[test]
fn plain_values_still_have_a_text() {
    let harness = ScriptTestHarness::new();
    let value = r#"[1, "a::b", #{ c: () }, 0..3, 0..=3]"#;
    harness.run(&format!("text({value})")).unwrap();
    let problem = harness.run(&format!("throw {value}")).unwrap_err();
    assert_eq!(problem.message, r#"[1, "a::b", #{"c": ()}, 0..3, 0..=3]"#);
}
