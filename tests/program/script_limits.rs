//! Scripts that ask for too much. Each is stopped with an error, and the panel carries on.

use std::time::Duration;

use rustix::process::Signal;

use crate::support::observed_panel::ObservedPanel;
use crate::support::simulation::glass_of;
use crate::support::test_env::TestEnv;

#[test]
fn each_limit_is_named_and_nothing_crashes() {
    let env = TestEnv::new();
    env.write("self.rhai", "import \"self\" as again;");
    let deep_parentheses = format!("{}1{}", "(".repeat(50_000), ")".repeat(50_000));
    let long_chain = format!("text(1){}", ".center()".repeat(50_000));
    let huge_file = "// padding\n".repeat(500_000);
    for (script, expected) in [
        ("loop {}", "limit"),
        ("loop { try { loop {} } catch {} }", "limit"),
        ("fn f(n) { f(n + 1) } f(0)", "nested calls"),
        ("let s = \"x\"; loop { s += s; }", "4 MiB of text"),
        (
            "let s = \"x\"; for i in 0..20 { s += s; } let t = s; s.replace(\"x\", t);",
            "4 MiB of text",
        ),
        ("let a = [1]; loop { a += a; }", "200000 items"),
        ("let a = []; loop { a = [take(a)]; }", "limit"),
        ("let f = || 1; loop { let g = f; f = || g; }", "limit"),
        (
            "let s = \"x\"; for i in 0..21 { s += s; } let f = || 1; \
             loop { let g = [f, s + 1]; f = || g; }",
            "limit",
        ),
        (
            "let w = text(1); loop { w = row([w, w]); }",
            "10000 widgets",
        ),
        ("let w = text(1); loop { w = row([w]); }", "nested deeper"),
        (
            "for i in 0..40 { state = #{ inner: state }; }",
            "`state` cannot be kept",
        ),
        (
            "let s = \"x\"; s.pad(4000, 'x'); for i in 0..60 { text(s); }",
            "200000 characters",
        ),
        ("canvas(5000, 5000)", "1024 pixels"),
        ("import \"self\" as me;", "does a module import itself?"),
        (
            "let s = \"\"; s.pad(5000, 'x'); image(s)",
            "longer than the limit of 4096 bytes",
        ),
        (
            "let s = \"\"; s.pad(5000, 'x'); import s as m;",
            "longer than the limit of 4096 bytes",
        ),
        ("sleep(100)", "cannot sleep"),
        (&deep_parentheses, "complexity"),
        (&long_chain, "complexity"),
        (&huge_file, "larger than the limit of 4 MiB"),
    ] {
        env.write("a.rhai", script);
        env.run("vfdash check a.rhai").fails_with(expected);
    }
}

/// A script's bitmap of 96 by 16 pixels, with one lit column.
fn bitmap_with_column(lit: usize) -> String {
    let row = format!("\"{}#{}\"", ".".repeat(lit), ".".repeat(95 - lit));
    format!("[{}]", vec![row; 16].join(","))
}

#[test]
fn a_megabyte_of_bitmap_frames_works() {
    let frames: Vec<_> = (0..700)
        .map(|number| bitmap_with_column(number % 96))
        .collect();
    let script = format!("animation([{}], 1)", frames.join(",\n"));
    assert!(script.len() > 1 << 20);
    let mut simulation = TestEnv::new().simulate("mdm166a", &script);
    simulation.run_until(Duration::from_secs(100)).unwrap();
    assert!(
        simulation.glass().picture.get(4, 15),
        "{:?}",
        simulation.problems()
    );
}

#[test]
fn padding_with_an_empty_text_adds_nothing() {
    let script = r#"let t = media.title; t.pad(30, media.album); text(t + "!")"#;
    let mut simulation = TestEnv::new().simulate("hp53131a", script);
    simulation.data().set("media.title", "Song");
    simulation.data().set("media.album", "");
    simulation.run_until(Duration::ZERO).unwrap();
    assert_eq!(
        simulation.glass().picture,
        glass_of("hp53131a", r#"text("Song!")"#).picture
    );
}

#[test]
fn a_script_that_takes_too_much_memory_is_stopped_and_the_hp_is_blanked_at_the_end() {
    let env = TestEnv::new();
    env.write(
        "big.rhai",
        "let l = []; l.pad(100000, canvas(1024, 1024)); animation(l)",
    );
    env.write("good.rhai", r#"text("GOOD")"#);
    let (mut process, mut wire) = env.start_panel("hp53131a", "big.rhai good.rhai");
    let log = process.wait_for_log("the script passed the limit of 64 MiB of memory");
    assert!(log.contains("big.rhai:1:48: "), "{log}");
    wire.wait_for_text("GOOD");
    process.signal(Signal::TERM);
    assert!(process.wait_for_exit().success());
    assert!(wire.glass().picture.is_dark());
    assert!(
        !process.log().contains("starts again"),
        "it took the last resort"
    );
}

#[test]
fn a_built_in_function_that_cannot_go_on_gives_an_error_with_its_place() {
    let env = TestEnv::new();
    for (script, place) in [
        (
            "let l = [];\n\
             for i in 0..200 { l += i * 7919 % 101; }\n\
             l.sort(|a, b| (a - b) % 5 - 1);",
            "a.rhai:3:3: ",
        ),
        (
            "let m = #{};\nlet f = || m; m.f = f;\ntext(m.to_json())",
            "a.rhai:3:8: ",
        ),
        (
            "let l = [];\nl += || l;\ntext(#{ l: l }.to_json())",
            "a.rhai:3:16: ",
        ),
    ] {
        env.write("a.rhai", script);
        let checked = env.run("vfdash check a.rhai");
        assert!(!checked.log.contains("panicked"), "{}", checked.log);
        checked.fails_with(place);
    }
}

#[test]
fn a_script_that_is_slow_to_compile_ends_within_the_limits() {
    let repeated = |count, piece: fn(usize) -> String| (0..count).map(piece).collect::<String>();
    let doubling = repeated(60, |at| format!("const C{} = [C{at}, C{at}];\n", at + 1));
    let env = TestEnv::new();
    for script in [
        repeated(200_000, |at| format!("let v{at} = w;\n")),
        format!("#{{ {} }}", repeated(190_000, |at| format!("k{at}: 1,\n"))),
        format!("const C0 = [1];\n{doubling}"),
    ] {
        env.write("a.rhai", script);
        let checked = env.run("vfdash check a.rhai");
        assert!(checked.log.contains("limit"), "{}", checked.log);
        // The last resort names no place.
        checked.fails_with("a.rhai:");
    }
}
