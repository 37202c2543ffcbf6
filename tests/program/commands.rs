//! The commands that need no desktop.

use std::fs::File;
use std::io::{Cursor, Read};

use image::codecs::gif::GifDecoder;
use rustix::process::{Pid, Signal, kill_process};
use vfdash::drivers::models;

use crate::support::observed_panel::ObservedPanel;
use crate::support::paths::{example_binary, vfdash_binary};
use crate::support::serial_panel::open_pty;
use crate::support::simulation::all_panel_kinds;
use crate::support::skip::skip;
use crate::support::test_env::TestEnv;
use crate::support::wait::wait_for;
use crate::support::wire_log::WireLogReader;

/// Whether a line has any Braille pattern but the empty one. The terminal's pixels are such dots.
fn has_lit_pixels(line: &str) -> bool {
    line.contains(|character| ('\u{2801}'..='\u{28FF}').contains(&character))
}

/// The number of characters outside the escape sequences, each of which ends with its first letter.
fn visible_width(line: &str) -> usize {
    let mut width = 0;
    for part in line.split('\x1b') {
        let from_letter = part.trim_start_matches(|next: char| !next.is_ascii_alphabetic());
        width += from_letter.chars().skip(1).count();
    }
    width
}

#[test]
fn with_no_panel_it_says_so_draws_in_the_terminal_and_restores_it() {
    if models().iter().any(|model| !model.find().is_empty()) {
        skip("a real panel is attached");
        return;
    }
    let env = TestEnv::new();
    let (mut terminal, node) = open_pty();
    let screen = File::options().write(true).open(node).unwrap();
    let mut child = env
        .command(vfdash_binary(), &[])
        .stdout(screen.try_clone().unwrap())
        .stderr(screen)
        .spawn()
        .unwrap();
    let mut bytes = Vec::new();
    let mut chunk = [0; 4096];
    // A frame ends with the sequence that moves the cursor up, whose last letter is A.
    while !String::from_utf8_lossy(&bytes).contains("sound server") || !bytes.ends_with(b"A") {
        let count = terminal.read(&mut chunk).unwrap();
        bytes.extend(&chunk[..count]);
    }
    kill_process(Pid::from_child(&child), Signal::INT).unwrap();
    let _ends_with_an_error = terminal.read_to_end(&mut bytes);
    assert!(child.wait().unwrap().success());

    let text = String::from_utf8(bytes).unwrap();
    assert!(
        text.contains("no panel was found")
            && text.contains("38;2;92;245;220m")
            && text.ends_with("\x1b[?25h"),
        "{text}"
    );
    let widths: Vec<usize> = text
        .lines()
        .filter(|line| has_lit_pixels(line))
        .map(visible_width)
        .collect();
    assert!(
        widths.len() >= 4 && widths.iter().all(|width| (48..=80).contains(width)),
        "{widths:?}"
    );
}

#[test]
fn a_missing_bus_and_sound_server_are_one_warning_each_and_a_pipe_gets_no_picture() {
    let run = TestEnv::new().run("vfdash run --panel mdm166a:virtual --seconds 1");
    assert_eq!(
        (
            run.log.matches("session bus").count(),
            run.log.matches("sound server").count()
        ),
        (1, 1),
        "{}",
        run.log
    );
    assert_eq!(run.succeeds(), "");
}

#[test]
fn render_is_the_same_each_time_and_decode_agrees_with_it() {
    let env = TestEnv::new();
    for kind in all_panel_kinds() {
        let render = |wire| {
            let line =
                format!("vfdash render now-playing --panel {kind} --seconds 3 --wire {wire}");
            env.run(&line).succeeds()
        };
        assert_eq!(render("a"), render("b"));
        assert_eq!(
            std::fs::read(env.path("a")).unwrap(),
            std::fs::read(env.path("b")).unwrap()
        );
        assert_eq!(
            env.run(&format!("vfdash decode --panel {kind} a"))
                .succeeds(),
            render("b")
        );
    }
}

#[test]
fn render_writes_pictures() {
    let env = TestEnv::new();
    env.run("vfdash render clock --panel tf5100 --out a.png")
        .succeeds();
    let picture = image::open(env.path("a.png")).unwrap().into_rgb8();
    assert!(picture.pixels().any(|pixel| pixel.0 == [0x5C, 0xF5, 0xDC]));
    env.run("vfdash render now-playing --panel mdm166a --seconds 1.25 --out a.gif")
        .succeeds();
    let gif = std::fs::read(env.path("a.gif")).unwrap();
    let decoder = GifDecoder::new(Cursor::new(gif)).unwrap();
    assert!(image::AnimationDecoder::into_frames(decoder).count() > 4);
    env.run("vfdash render clock --out a.bmp")
        .fails_with(".png or .gif");
}

#[test]
fn render_reads_what_state_prints() {
    let env = TestEnv::new();
    let state = env.run("vfdash state").succeeds();
    let values: serde_json::Value = serde_json::from_str(&state).unwrap();
    let total = values["memory"]["total"].to_string();
    env.write("state.json", state);
    env.write("a.rhai", "text(memory.total)");
    assert_eq!(
        env.run("vfdash render a.rhai --panel hp53131a --state state.json")
            .succeeds()
            .trim(),
        total
    );
    env.write("a.rhai", r#"clock("%d %H-%M-%S")"#);
    assert_eq!(
        env.run("vfdash render a.rhai --panel hp53131a --at 2026-03-09T23:59:58 --seconds 4")
            .succeeds()
            .trim(),
        "10 00-00-02"
    );
}

#[test]
fn mistakes_name_their_place_and_the_nearest_right_word() {
    let env = TestEnv::new();
    for (file, text, expected) in [
        (
            "config.toml",
            "\nthem = \"amber\"",
            "config.toml:2:1: unknown key `them`; did you mean `theme`?",
        ),
        (
            "config.toml",
            "theme = \"ambr\"",
            "config.toml:1:9: unknown theme `ambr`; did you mean `amber`?",
        ),
        (
            "config.toml",
            "screens = [\"clok\"]",
            "config.toml:1:12: unknown screen `clok`; did you mean `clock`?",
        ),
        (
            "config.toml",
            "[[panel]]\nkind = \"mdm166\"",
            ":2:8: unknown kind of panel `mdm166`; did you mean `mdm166a`?",
        ),
        (
            "config.toml",
            "[[panel]]\nkind = \"dm140gink\"\npixelorder = 1",
            ":3:1: unknown key `pixelorder`; did you mean `pixel_order`?",
        ),
        (
            "config.toml",
            "[[panel]]\nkind = \"tf5100\"",
            "cannot be found by itself",
        ),
        (
            "config.toml",
            "[panel]\nkind = \"mdm166a\"",
            "write [[panel]]",
        ),
        (
            "config.toml",
            "[plugin.a]\nfile = \"a\"\nscreens = []",
            "move it above the first [table]",
        ),
        (
            "config.toml",
            "[plugin.a]\ncommand = \"ls -l\"",
            ":2:11: expected a list of words",
        ),
        (
            "config.toml",
            "[keys]\nok = \"next_scren\"",
            "did you mean `next_screen`?",
        ),
        (
            "config.toml",
            "[care]\nnight = { from = \"25:00\", until = \"6:00\" }",
            ":2:18: expected a time of day",
        ),
        (
            "mine.toml",
            "[fonts]\nnormal = \"clasic\"",
            "mine.toml:2:10: unknown value `clasic`; did you mean `classic`?",
        ),
        (
            "mine.toml",
            "extends = \"mine\"",
            "mine.toml:1:11: themes extend each other in a circle",
        ),
        (
            "state.json",
            "{\"cpu\": {\"lod\": 1}}",
            "state.json:1:11: unknown field `cpu.lod`; did you mean `cpu.load`?",
        ),
        (
            "state.json",
            "{\"cpu\": {\"load\": \"x\"}}",
            "`cpu.load` must be a number",
        ),
        ("a.rhai", "let a = 1;\ntext(a", "a.rhai:2:"),
    ] {
        env.write(file, text);
        env.run(&format!("vfdash check {file}"))
            .fails_with(expected);
    }
    env.run("vfdash run now-playin --panel mdm166a:virtual")
        .fails_with("did you mean `now-playing`?");
    env.run("vfdash run nothing.rhai --panel mdm166a:virtual")
        .fails_with("nothing.rhai: cannot be read");
    env.run("vfdash state cpu.lod")
        .fails_with("did you mean `cpu.load`?");
}

#[test]
fn check_warns_of_options_that_no_screen_would_get() {
    let env = TestEnv::new();
    env.write("vfdash/elsewhere/far.rhai", "text(1)");
    env.write_config(
        "screens = [\"elsewhere/\"]\n\
         options.far.a = 1\n\
         options.clock.a = 1\n\
         [options.spectum]\n\
         always = true",
    );
    let checked = env.run("vfdash check");
    let warning =
        "config.toml:4:10: options for an unknown screen `spectum`; did you mean `spectrum`?";
    assert!(
        checked.log.contains(warning) && checked.log.matches("options for").count() == 1,
        "{}",
        checked.log
    );
    checked.succeeds();
}

#[test]
fn check_carries_no_plugin_value_from_one_state_file_to_the_next() {
    let env = TestEnv::new();
    env.write("a.json", r#"{"plugin": {"a": 1}}"#);
    env.write("b.json", r#"{"plugin": {"b": 2}}"#);
    env.write("both.json", r#"{"plugin": {"a": 1, "b": 2}}"#);
    let script = r#"if plugin.a == 1 && plugin.b == 2 { throw "both" } text("fine")"#;
    env.write("both.rhai", script);
    env.run("vfdash check both.rhai both.json")
        .fails_with("both");
    env.run("vfdash check both.rhai a.json b.json").succeeds();
}

#[test]
fn wrong_devices_and_wire_logs_get_their_cause() {
    let env = TestEnv::new();
    env.run("vfdash run --panel tf5100:nothing --seconds 0.1")
        .fails_with("nothing does not exist");
    env.run("vfdash run --panel tf5100")
        .fails_with("cannot be found by itself");
    env.write_config("[[panel]]\nkind = \"tf5100\"\npath = \"configured\"");
    env.run("vfdash run --panel tf5100 --seconds 0.1")
        .fails_with("configured does not exist");
    env.write("plain", "keep");
    env.run("vfdash run --panel tf5100:plain")
        .fails_with("plain is not a serial port");
    env.run("vfdash run --panel hp53131a:plain")
        .fails_with("plain is not");
    env.run("vfdash run --panel mdm166a:plain")
        .fails_with("plain is not");
    assert_eq!(std::fs::read(env.path("plain")).unwrap(), b"keep");
    env.write("wire", "# fine\n0.1 > 02 1B 5G\n");
    env.run("vfdash decode --panel mdm166a wire")
        .fails_with("wire:2:13: expected a byte as two hex digits");
    env.write("wire", "0.1 > 02 1B 99\n");
    env.run("vfdash decode --panel mdm166a wire")
        .fails_with("wire:1:1: the panel refuses this");
}

#[test]
fn new_starts_a_working_screen_and_never_overwrites() {
    let env = TestEnv::new();
    env.run("vfdash new mine").succeeds();
    env.run("vfdash new other --from cpu").succeeds();
    env.run("vfdash check").succeeds();
    env.write("vfdash/scripts/mine.rhai", "text(7)");
    env.run("vfdash new mine").fails_with("exists already");
    assert_eq!(
        env.run("vfdash render mine --panel tf5100")
            .succeeds()
            .trim(),
        "7"
    );
}

#[test]
fn several_panels_run_at_once_and_each_signal_leaves_them_dark() {
    for signal in [Signal::TERM, Signal::INT, Signal::HUP] {
        let env = TestEnv::new();
        env.write(
            "a.rhai",
            concat!(
                r#"marquee("A text that never stops moving on any of the panels")"#,
                r#".pause(0).indicator("play")"#,
            ),
        );
        let kinds_and_logs = [
            ("mdm166a", "w"),
            ("dm140gink", "w.2"),
            ("hp53131a", "w.3"),
            ("mdm166a", "w.4"),
        ];
        let panels = kinds_and_logs
            .map(|(kind, _)| format!("--panel {kind}:virtual"))
            .join(" ");
        let mut process = env.start(&format!("vfdash run a.rhai --wire w {panels}"));
        let mut wires = kinds_and_logs.map(|(kind, file)| WireLogReader::new(kind, env.path(file)));
        for wire in &mut wires {
            wire.wait_until(|glass| !glass.picture.is_dark());
        }
        process.signal(signal);
        assert!(process.wait_for_exit().success());
        for wire in &mut wires {
            let glass = wire.glass();
            assert!(
                glass.picture.is_dark()
                    && glass.icons.is_empty()
                    && wire.text().contains("# exit\n")
            );
            wire.emulator.finish().unwrap();
        }
        assert!(wires[2].text().trim_end().ends_with(&" 00".repeat(64)));
    }
}

/// What `vfdash panel` printed, and what it sent.
struct PanelCommandOutput {
    stdout: String,
    wire_log: String,
}

#[test]
fn the_panels_own_features_are_within_reach() {
    let env = TestEnv::new();
    let run_panel = |line: &str| {
        let stdout = env.run(&format!("vfdash panel {line} --wire w")).succeeds();
        let wire_log = wait_for(|| env.read("w"), |text| !text.is_empty());
        PanelCommandOutput { stdout, wire_log }
    };
    assert!(
        run_panel("test-pattern vertical --panel mdm166a:virtual")
            .wire_log
            .contains("1B F0")
    );
    assert!(
        run_panel("clock --set 2026-01-31T18:45 --small --twelve --panel mdm166a:virtual")
            .wire_log
            .contains("1B 00 45 18 1B 01 00")
    );
    assert!(
        run_panel("brightness dim --panel mdm166a:virtual")
            .wire_log
            .contains("1B 40 01")
    );
    assert!(
        run_panel("text one two --scroll 100ms --panel dm140gink:virtual")
            .stdout
            .contains('#')
    );
    assert!(
        !run_panel("clear --panel dm140gink:virtual")
            .stdout
            .contains('#')
    );
    for kind in ["dm140gink", "mdm166a"] {
        assert!(
            !run_panel(&format!("test-pattern --panel {kind}:virtual"))
                .stdout
                .lines()
                .next()
                .unwrap()
                .contains('.')
        );
    }
    assert!(
        run_panel("test-pattern --panel hp53131a:virtual")
            .stdout
            .contains("gate")
    );
    for (kind, named) in [
        ("dm140gink", "icon dvd"),
        ("mdm166a", "icon bar_14"),
        ("tf5100", "icon play"),
        ("hp53131a", "position 11 segment m"),
    ] {
        assert!(
            run_panel(&format!("walk --seconds 0 --panel {kind}:virtual"))
                .stdout
                .contains(named),
            "{kind}"
        );
    }
    env.run("vfdash panel reset --panel tf5100:virtual")
        .fails_with("does not have that");
}

#[test]
fn another_crate_adds_a_source_a_widget_and_a_panel() {
    let env = TestEnv::new();
    let example = example_binary("extended");
    assert!(example.exists(), "build it first: cargo build --examples");
    env.write("a.rhai", "row([die(dice.face), text(dice.face)])");
    let arguments = ["run", "a.rhai", "--panel", "textfile:picture.txt"];
    let _process = env.spawn(&mut env.command(example, &arguments));
    let picture = wait_for(
        || env.read_or_empty("picture.txt"),
        |text| text.lines().count() == 16,
    );
    assert!(
        picture.starts_with("###############.") && picture.lines().all(|line| line.len() == 64),
        "{picture}"
    );
}
