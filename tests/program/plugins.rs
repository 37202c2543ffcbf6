//! Data from programs and files, good and bad.

use serde_json::json;

use crate::support::wire::Watch;
use crate::support::{Process, Rig, until, until_seen};

fn follow(rig: &Rig, script: &str, keys: &str) -> Process {
    rig.write("vfdash/plugin.sh", script);
    rig.config(&format!(
        "[plugin.p]\ncommand = [\"sh\", \"plugin.sh\"]\n{keys}"
    ));
    rig.start("vfdash state plugin stale --follow")
}

fn is_alive(rig: &Rig, pid_file: &str) -> bool {
    let pid = until_seen(
        || std::fs::read_to_string(rig.path(pid_file)).unwrap_or_default(),
        |pid| pid.ends_with('\n'),
    );
    std::fs::read_to_string(format!("/proc/{}/stat", pid.trim()))
        .is_ok_and(|stat| !stat.contains(") Z"))
}

#[test]
fn a_polled_program_and_a_file_give_json_or_text_with_no_shell_between() {
    let rig = Rig::new();
    rig.write("vfdash/value", "{\n  \"t\": 21.5\n}\n");
    rig.config("[plugin.a]\ncommand = [\"echo\", \"$HOME; `id` *\"]\nevery = \"1h\"\n[plugin.b]\nfile = \"value\"\nevery = 0.05");
    let state = rig.start("vfdash state plugin stale --follow");
    state.reports(json!({"plugin.a": "$HOME; `id` *", "plugin.b.t": 21.5, "stale.b": false}));
    rig.write("vfdash/value", "");
    state.reports(json!({"plugin.b.t": 21.5, "stale.b": true}));
    rig.write("vfdash/value", r#"{"t": 22}"#);
    state.reports(json!({"plugin.b.t": 22, "stale.b": false}));
    std::fs::remove_file(rig.path("vfdash/value")).unwrap();
    state.reports(json!({"plugin.b.t": 22, "stale.b": true}));
    rig.write("vfdash/value", "rain\n");
    state.reports(json!({"plugin.b": "rain", "stale.b": false}));
}

#[test]
fn rubbish_keeps_the_last_value_and_marks_it_stale() {
    let rig = Rig::new();
    let state = follow(
        &rig,
        "echo 1; for f in a b; do until [ -e $f ]; do sleep 0.02; done; cat $f; done; exec sleep 600",
        "",
    );
    state.reports(json!({"plugin.p": 1, "stale.p": false}));
    for (file, line, expected) in [
        ("a", "{\"cut\n", json!({"plugin.p": 1, "stale.p": true})),
        ("b", "[2]\n", json!({"plugin.p": [2], "stale.p": false})),
    ] {
        std::fs::rename(rig.write("next", line), rig.path(&format!("vfdash/{file}"))).unwrap();
        state.reports(expected);
    }
}

#[test]
fn one_that_hangs_is_timed_out_with_all_that_it_started() {
    let rig = Rig::new();
    let state = follow(
        &rig,
        "sleep 600 & [ -e pid ] || echo $! >pid; wait",
        "every = \"1h\"\ntimeout = 1",
    );
    state.reports(json!({"plugin.p": null, "stale.p": true}));
    state.logs("the plugin p is stale: it did not finish in 1s");
    until(|| !is_alive(&rig, "vfdash/pid"));
}

#[test]
fn one_that_dies_is_restarted_and_logged_once() {
    let rig = Rig::new();
    let state = follow(
        &rig,
        "echo >>runs; [ $(wc -l <runs) -ge 4 ] || { echo no key >&2; exit 3; }; echo up; exec sleep 600",
        "",
    );
    state.reports(json!({"plugin.p": "up", "stale.p": false}));
    assert_eq!(
        state.log(),
        "warning: the plugin p is stale: it ended with exit status: 3: no key\n"
    );
}

#[test]
fn floods_are_bounded() {
    let rig = Rig::new();
    follow(
        &rig,
        "yes flood | head -n 200000; echo end; exec sleep 600",
        "",
    )
    .reports(json!({"plugin.p": "end"}));
    follow(&rig, "yes | tr -d '\\n'", "").logs("longer than the limit");
    follow(&rig, "yes", "every = 5").logs("longer than the limit");
}

#[test]
fn a_change_of_config_and_an_exit_leave_no_process_behind() {
    let rig = Rig::new();
    let config = |name| {
        rig.config(&format!(
            "plugin.p.command = [\"sh\", \"-c\", \"trap '' TERM; sleep 600 & echo $! >{name}; echo {name}; wait\"]"
        ))
    };
    config("ONE");
    rig.write("a.rhai", "text(plugin.p)");
    let (process, mut wire) = rig.display("hp53131a", "a.rhai");
    wire.reads("ONE");
    assert!(is_alive(&rig, "vfdash/ONE"));
    config("TWO");
    wire.reads("TWO");
    until(|| !is_alive(&rig, "vfdash/ONE"));
    drop(process);
    until(|| !is_alive(&rig, "vfdash/TWO"));
}

#[test]
fn one_that_is_read_only_now_and_then_keeps_its_value_and_its_period() {
    let rig = Rig::new();
    rig.config("[plugin.weather]\ncommand = [\"sh\", \"-c\", \"echo run >>runs; echo sun\"]\nevery = \"10m\"");
    // Once it has had the value, it counts the looks at which that is missing.
    let script = r#"
        every(0.05);
        state.runs += 1;
        if state.runs % 4 == 0 {
            if plugin.weather == "sun" { state.found += 1 } else if state.found != () { state.missed += 1 }
        }
        text(if (state.found ?? 0) >= 6 { `MISSED ${state.missed ?? 0}` } else { "-" })"#;
    rig.write("a.rhai", script);
    let (_process, mut wire) = rig.display("hp53131a", "a.rhai");
    assert_eq!(
        wire.until(|glass| glass.text[0].contains("MISSED")).text[0].trim(),
        "MISSED 0"
    );
    assert_eq!(
        std::fs::read_to_string(rig.path("vfdash/runs")).unwrap(),
        "run\n"
    );
}

#[test]
fn the_cpus_history_keeps_its_past_while_a_script_looks_away() {
    let rig = Rig::new();
    let script = r#"
        every(0.05);
        state.runs += 1;
        if state.runs % 4 == 0 { state.length = (cpu.history ?? []).len() }
        text(if (state.length ?? 0) >= 3 { "THREE" } else { "-" })"#;
    rig.write("a.rhai", script);
    let (_process, mut wire) = rig.display("hp53131a", "a.rhai");
    wire.reads("THREE");
}
