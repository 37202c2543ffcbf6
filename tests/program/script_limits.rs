//! Scripts that ask for too much. Each is stopped with an error, and the panel carries on.

use std::time::Duration;

use rustix::process::Signal;

use crate::support::wire::Watch;
use crate::support::{Rig, glass_of};

#[test]
fn each_limit_is_named_and_nothing_crashes() {
    let rig = Rig::new();
    rig.write("self.rhai", "import \"self\" as again;");
    for (script, expected) in [
        ("loop {}".into(), "limit"),
        ("loop { try { loop {} } catch {} }".into(), "limit"),
        ("fn f(n) { f(n + 1) } f(0)".into(), "nested calls"),
        ("let s = \"x\"; loop { s += s; }".into(), "4 MiB of text"),
        ("let s = \"x\"; for i in 0..20 { s += s; } let t = s; s.replace(\"x\", t);".into(), "4 MiB of text"),
        ("let a = [1]; loop { a += a; }".into(), "200000 items"),
        ("let a = []; loop { a = [take(a)]; }".into(), "limit"),
        ("let f = || 1; loop { let g = f; f = || g; }".into(), "limit"),
        (
            "let s = \"x\"; for i in 0..21 { s += s; } let f = || 1; loop { let g = [f, s + 1]; f = || g; }".into(),
            "limit",
        ),
        ("let w = text(1); loop { w = row([w, w]); }".into(), "10000 widgets"),
        ("let w = text(1); loop { w = row([w]); }".into(), "nested deeper"),
        ("for i in 0..40 { state = #{ inner: state }; }".into(), "`state` cannot be kept"),
        ("let s = \"x\"; s.pad(4000, 'x'); for i in 0..60 { text(s); }".into(), "200000 characters"),
        ("canvas(5000, 5000)".into(), "1024 pixels"),
        ("import \"self\" as me;".into(), "does a module import itself?"),
        ("let s = \"\"; s.pad(5000, 'x'); image(s)".into(), "longer than the limit of 4096 bytes"),
        ("let s = \"\"; s.pad(5000, 'x'); import s as m;".into(), "longer than the limit of 4096 bytes"),
        ("sleep(100)".into(), "cannot sleep"),
        (format!("{}1{}", "(".repeat(50_000), ")".repeat(50_000)), "complexity"),
        (format!("text(1){}", ".center()".repeat(50_000)), "complexity"),
        ("// padding\n".repeat(500_000), "larger than the limit of 4 MiB"),
    ] {
        rig.write("a.rhai", &script);
        rig.shell("vfdash check a.rhai").fails_with(expected);
    }
}

#[test]
fn a_megabyte_of_bitmap_frames_works() {
    let frame = |lit: usize| {
        format!(
            "[{}]",
            vec![format!("\"{}#{}\"", ".".repeat(lit), ".".repeat(95 - lit)); 16].join(",")
        )
    };
    let script = format!(
        "animation([{}], 1)",
        (0..700)
            .map(|at| frame(at % 96))
            .collect::<Vec<_>>()
            .join(",\n")
    );
    assert!(script.len() > 1 << 20);
    let mut simulation = Rig::new().simulate("mdm166a", &script);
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
    let mut simulation = Rig::new().simulate("hp53131a", script);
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
    let rig = Rig::new();
    rig.write(
        "big.rhai",
        "let l = []; l.pad(100000, canvas(1024, 1024)); animation(l)",
    );
    rig.write("good.rhai", r#"text("GOOD")"#);
    let (mut process, mut wire) = rig.display("hp53131a", "big.rhai good.rhai");
    let log = process.logs("the script passed the limit of 64 MiB of memory");
    assert!(log.contains("big.rhai:1:48: "), "{log}");
    wire.reads("GOOD");
    process.signal(Signal::TERM);
    assert!(process.ended().success());
    assert!(wire.glass().picture.is_dark());
    assert!(
        !process.log().contains("starts again"),
        "it took the last resort"
    );
}

#[test]
fn a_built_in_function_that_cannot_go_on_gives_an_error_with_its_place() {
    let rig = Rig::new();
    for (script, place) in [
        (
            "let l = [];\nfor i in 0..200 { l += i * 7919 % 101; }\nl.sort(|a, b| (a - b) % 5 - 1);",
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
        rig.write("a.rhai", script);
        let checked = rig.shell("vfdash check a.rhai");
        assert!(!checked.log.contains("panicked"), "{}", checked.log);
        checked.fails_with(place);
    }
}

#[test]
fn a_script_that_is_slow_to_compile_ends_within_the_limits() {
    let repeated = |count, piece: fn(usize) -> String| (0..count).map(piece).collect::<String>();
    let doubling = repeated(60, |at| format!("const C{} = [C{at}, C{at}];\n", at + 1));
    let rig = Rig::new();
    for script in [
        repeated(200_000, |at| format!("let v{at} = w;\n")),
        format!("#{{ {} }}", repeated(190_000, |at| format!("k{at}: 1,\n"))),
        format!("const C0 = [1];\n{doubling}"),
    ] {
        rig.write("a.rhai", script);
        let checked = rig.shell("vfdash check a.rhai");
        assert!(checked.log.contains("limit"), "{}", checked.log);
        // The last resort names no place.
        checked.fails_with("a.rhai:");
    }
}
