//! Panels that another crate adds, and the rule that a slow panel never slows the loop.

use std::io::{BufRead, BufReader, Write};
use std::os::unix::net::{UnixListener, UnixStream};

use serde_json::Value as Json;

use crate::support::paths::example_binary;
use crate::support::process::BackgroundProcess;
use crate::support::skip::skip_if_missing;
use crate::support::test_env::TestEnv;
use crate::support::wait::{TIMEOUT, wait_for, wait_until};

const PANEL: &str = "[[panel]]\nkind = \"gated\"\npath = \"../gate\"\n";

/// The test's end of `tests/support/gated_panel.rs`.
struct PanelGate {
    calls: BufReader<UnixStream>,
    keys: UnixStream,
}

impl PanelGate {
    fn start(env: &TestEnv, arguments: &[&str]) -> (BackgroundProcess, Self) {
        let _ = std::fs::remove_file(env.path("gate"));
        let listener = UnixListener::bind(env.path("gate")).unwrap();
        listener.set_nonblocking(true).unwrap();
        let process = env.spawn(&mut env.command(example_binary("gated_panel"), arguments));
        let accept = || wait_for(|| listener.accept(), Result::is_ok).unwrap().0;
        let calls = accept();
        calls.set_read_timeout(Some(TIMEOUT)).unwrap();
        let gate = Self {
            calls: BufReader::new(calls),
            keys: accept(),
        };
        (process, gate)
    }

    /// Waits for this call, and leaves the panel blocked in it.
    #[track_caller]
    fn hold(&mut self, expected: &str) {
        let mut line = String::new();
        self.calls.read_line(&mut line).unwrap();
        assert_eq!(line.trim_end(), expected);
    }

    fn answer(&mut self, answer: u8) {
        self.calls.get_mut().write_all(&[answer]).unwrap();
    }

    #[track_caller]
    fn pass(&mut self, expected: &str) {
        self.hold(expected);
        self.answer(b'y');
    }
}

fn status(env: &TestEnv) -> Json {
    serde_json::from_str(&env.run("vfdash status").stdout).unwrap_or_default()
}

#[test]
fn the_loop_answers_while_its_only_panel_blocks_and_the_newest_frame_wins() {
    if skip_if_missing(&["dbus-daemon"]) {
        return;
    }
    let env = TestEnv::new();
    let _bus = env.start_bus();
    env.write_config(&format!("refresh = 0\n{PANEL}"));
    env.write(
        "a.rhai",
        "let row = plugin.row ?? \"#.......\"; print(row); bitmap([row])",
    );
    let (process, mut gate) = PanelGate::start(&env, &["run", "a.rhai"]);

    gate.hold("open left");
    let while_opening = wait_for(|| status(&env), |now| now["panels"][0]["showing"] == "a");
    assert_eq!(while_opening["panels"][0]["opening"], true);
    gate.answer(b'y');
    gate.pass("brightness 1");

    gate.hold("flush #.......");
    for row in ["##......", "###.....", "####...."] {
        env.run(&format!("vfdash set row {row}")).succeeds();
        process.wait_for_log(row);
    }
    // This is answered in a later turn than the one that drew the last row.
    assert_eq!(status(&env)["panels"][0]["opening"], false);
    gate.answer(b'y');
    gate.pass("flush ####....");
}

#[test]
fn the_loop_does_not_wait_for_a_panel_that_is_closing_but_its_successor_does() {
    if skip_if_missing(&["dbus-daemon"]) {
        return;
    }
    let env = TestEnv::new();
    let _bus = env.start_bus();
    env.write_config(&format!("refresh = 0\n{PANEL}"));
    env.write("a.rhai", "bitmap([\"#\"])");
    let (_process, mut gate) = PanelGate::start(&env, &["run", "a.rhai"]);
    gate.pass("open left");
    gate.pass("brightness 1");
    gate.pass("flush #.......");

    // A new panel that did not wait would find no socket, and so be past its opening.
    std::fs::remove_file(env.path("gate")).unwrap();
    env.replace("vfdash/config.toml", format!("{PANEL}side = \"right\""));
    gate.hold("flush ........");
    let while_closing = wait_for(|| status(&env), |now| now["panels"][0]["showing"] == "a");
    assert_eq!(while_closing["panels"][0]["opening"], true);
    drop(gate);
    wait_until(|| status(&env)["panels"][0]["opening"] == false);
}

#[test]
fn it_has_brightness_settings_and_keys() {
    let env = TestEnv::new();
    let config = |brightness| {
        format!(
            "refresh = 0\n{PANEL}side = \"right\"\nsize = \"4x1\"\nbrightness = {brightness}\n\
             [keys]\nknob = {{ command = [\"touch\", \"pressed\"] }}"
        )
    };
    env.write_config(&config(0.25));
    for (name, row) in [("a", "#..."), ("b", "...#")] {
        let script = format!("bitmap([\"{row}\"]).duration(1000).transition(\"none\")");
        env.write(&format!("{name}.rhai"), script);
    }
    let (process, mut gate) = PanelGate::start(&env, &["run", "a.rhai", "b.rhai"]);
    gate.pass("open right");
    gate.pass("brightness 0.25");
    gate.pass("flush #...");

    gate.keys.write_all(b"a").unwrap();
    wait_until(|| env.path("vfdash/pressed").exists());
    // `down` has a binding by default.
    gate.keys.write_all(b"b").unwrap();
    gate.pass("flush ...#");

    env.replace("vfdash/config.toml", config(0.75));
    gate.pass("brightness 0.75");
    gate.pass("flush ...#");
    drop(gate);
    process.wait_for_log("lost:");
}

#[test]
fn its_settings_and_keys_are_checked_like_the_built_in_ones() {
    let env = TestEnv::new();
    for (lines, words) in [
        (
            "side = \"top\"",
            "config.toml:4:8: `side` must be \"left\" or \"right\"",
        ),
        ("sied = \"left\"", "did you mean `side`?"),
        ("[keys]\nknobb = \"mute\"", "did you mean `knob`?"),
    ] {
        env.write_config(&format!("{PANEL}{lines}"));
        env.run_program(example_binary("gated_panel"), &["check"])
            .fails_with(words);
    }
}

#[test]
fn a_refusal_that_comes_late_still_ends_the_run_and_so_does_an_open_that_never_ends() {
    let env = TestEnv::new();
    env.write_config(PANEL);
    env.write("a.rhai", "print(\"it runs\"); text(1)");
    let (mut process, mut gate) = PanelGate::start(&env, &["run", "a.rhai"]);
    gate.hold("open left");
    process.wait_for_log("it runs");
    gate.answer(b'n');
    assert_eq!(process.wait_for_exit().code(), Some(1));
    process.wait_for_log("there is no panel that vfdash can use");

    let (mut process, _gate) = PanelGate::start(&env, &["run", "a.rhai", "--seconds", "0.1"]);
    assert_eq!(process.wait_for_exit().code(), Some(1));
    process.wait_for_log("never reached gated");
}

#[test]
fn the_example_with_a_third_partys_driver_has_a_preview_and_names_a_missing_bus() {
    let env = TestEnv::new();
    let example = example_binary("ssd1306");
    env.write_config(
        "[[panel]]\nkind = \"my-oled\"\npath = \"absent\"\naddress = 0x3D\nbrightness = \"dim\"",
    );
    let rendered = env.run_program(
        &example,
        &["render", "clock", "--panel", "my-oled", "--icons"],
    );
    let rendered = rendered.succeeds();
    assert!(rendered.contains('#') && rendered.ends_with("brightness: 0.5\n"));
    env.run_program(&example, &["run", "--seconds", "0.1"])
        .fails_with("absent: No such file");
}
