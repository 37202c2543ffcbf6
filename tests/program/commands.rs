//! The commands that need no desktop.

use std::io::Read;

use rustix::process::Signal;

use crate::support::wire::{Watch, Wire, open_pty};
use crate::support::{Rig, binary, until_seen};

#[test]
fn with_no_panel_it_says_so_draws_in_the_terminal_and_restores_it() {
    if vfdash::drivers::models()
        .iter()
        .any(|model| !model.find().is_empty())
    {
        return crate::support::skip("a real panel is attached");
    }
    let (rig, (mut terminal, node)) = (Rig::new(), open_pty());
    let screen = std::fs::File::options().write(true).open(node).unwrap();
    let mut child = rig
        .command(binary(), &[])
        .stdout(screen.try_clone().unwrap())
        .stderr(screen)
        .spawn()
        .unwrap();
    let (mut bytes, mut chunk) = (Vec::new(), [0; 4096]);
    while String::from_utf8_lossy(&bytes)
        .matches("sound server")
        .count()
        == 0
        || !bytes.ends_with(b"A")
    {
        let count = terminal.read(&mut chunk).unwrap();
        bytes.extend(&chunk[..count]);
    }
    rustix::process::kill_process(rustix::process::Pid::from_child(&child), Signal::INT).unwrap();
    let _ends_with_an_error = terminal.read_to_end(&mut bytes);
    assert!(child.wait().unwrap().success());

    let text = String::from_utf8(bytes).unwrap();
    assert!(
        text.contains("no panel was found")
            && text.contains("38;2;92;245;220m")
            && text.ends_with("\x1b[?25h"),
        "{text}"
    );
    let visible = |line: &str| {
        line.split('\x1b')
            .map(|part| {
                part.trim_start_matches(|it: char| !it.is_ascii_alphabetic())
                    .chars()
                    .skip(1)
                    .count()
            })
            .sum()
    };
    let widths: Vec<usize> = text
        .lines()
        .filter(|line| line.contains(|it| ('\u{2801}'..='\u{28FF}').contains(&it)))
        .map(visible)
        .collect();
    assert!(
        widths.len() >= 4 && widths.iter().all(|width| (48..=80).contains(width)),
        "{widths:?}"
    );
}

#[test]
fn a_missing_bus_and_sound_server_are_one_warning_each_and_a_pipe_gets_no_picture() {
    let run = Rig::new().shell("vfdash run --panel mdm166a:virtual --seconds 1");
    assert_eq!(
        (
            run.log.matches("session bus").count(),
            run.log.matches("sound server").count()
        ),
        (1, 1),
        "{}",
        run.log
    );
    assert_eq!(run.ok(), "");
}

#[test]
fn render_is_the_same_each_time_and_decode_agrees_with_it() {
    let rig = Rig::new();
    for kind in ["dm140gink", "mdm166a", "tf5100", "hp53131a"] {
        let render = |wire| {
            rig.shell(&format!(
                "vfdash render now-playing --panel {kind} --seconds 3 --wire {wire}"
            ))
            .ok()
        };
        assert_eq!(render("a"), render("b"));
        assert_eq!(
            std::fs::read(rig.path("a")).unwrap(),
            std::fs::read(rig.path("b")).unwrap()
        );
        assert_eq!(
            rig.shell(&format!("vfdash decode --panel {kind} a")).ok(),
            render("b")
        );
    }
}

#[test]
fn render_writes_pictures() {
    let rig = Rig::new();
    rig.shell("vfdash render clock --panel tf5100 --out a.png")
        .ok();
    let picture = image::open(rig.path("a.png")).unwrap().into_rgb8();
    assert!(picture.pixels().any(|pixel| pixel.0 == [0x5C, 0xF5, 0xDC]));
    rig.shell("vfdash render now-playing --panel mdm166a --seconds 1.25 --out a.gif")
        .ok();
    let decoder = image::codecs::gif::GifDecoder::new(std::io::Cursor::new(
        std::fs::read(rig.path("a.gif")).unwrap(),
    ))
    .unwrap();
    assert!(image::AnimationDecoder::into_frames(decoder).count() > 4);
    rig.shell("vfdash render clock --out a.bmp")
        .fails_with(".png or .gif");
}

#[test]
fn render_reads_what_state_prints() {
    let rig = Rig::new();
    let state = rig.shell("vfdash state").ok();
    let total =
        serde_json::from_str::<serde_json::Value>(&state).unwrap()["memory"]["total"].to_string();
    rig.write("state.json", state);
    rig.write("a.rhai", "text(memory.total)");
    assert_eq!(
        rig.shell("vfdash render a.rhai --panel hp53131a --state state.json")
            .ok()
            .trim(),
        total
    );
    rig.write("a.rhai", r#"clock("%d %H-%M-%S")"#);
    assert_eq!(
        rig.shell("vfdash render a.rhai --panel hp53131a --at 2026-03-09T23:59:58 --seconds 4")
            .ok()
            .trim(),
        "10 00-00-02"
    );
}

#[test]
fn mistakes_name_their_place_and_the_nearest_right_word() {
    let rig = Rig::new();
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
        rig.write(file, text);
        rig.shell(&format!("vfdash check {file}"))
            .fails_with(expected);
    }
    rig.shell("vfdash run now-playin --panel mdm166a:virtual")
        .fails_with("did you mean `now-playing`?");
    rig.shell("vfdash run nothing.rhai --panel mdm166a:virtual")
        .fails_with("nothing.rhai: cannot be read");
    rig.shell("vfdash state cpu.lod")
        .fails_with("did you mean `cpu.load`?");
}

#[test]
fn check_warns_of_options_that_no_screen_would_get() {
    let rig = Rig::new();
    rig.write("vfdash/elsewhere/far.rhai", "text(1)");
    rig.config("screens = [\"elsewhere/\"]\noptions.far.a = 1\noptions.clock.a = 1\n[options.spectum]\nalways = true");
    let checked = rig.shell("vfdash check");
    let warning =
        "config.toml:4:10: options for an unknown screen `spectum`; did you mean `spectrum`?";
    assert!(
        checked.log.contains(warning) && checked.log.matches("options for").count() == 1,
        "{}",
        checked.log
    );
    checked.ok();
}

#[test]
fn wrong_devices_and_wire_logs_get_their_cause() {
    let rig = Rig::new();
    rig.shell("vfdash run --panel tf5100:nothing --seconds 0.1")
        .fails_with("nothing does not exist");
    rig.shell("vfdash run --panel tf5100")
        .fails_with("cannot be found by itself");
    rig.config("[[panel]]\nkind = \"tf5100\"\npath = \"configured\"");
    rig.shell("vfdash run --panel tf5100 --seconds 0.1")
        .fails_with("configured does not exist");
    rig.write("plain", "keep");
    rig.shell("vfdash run --panel tf5100:plain")
        .fails_with("plain is not a serial port");
    rig.shell("vfdash run --panel hp53131a:plain")
        .fails_with("plain is not");
    rig.shell("vfdash run --panel mdm166a:plain")
        .fails_with("plain is not");
    assert_eq!(std::fs::read(rig.path("plain")).unwrap(), b"keep");
    rig.write("wire", "# fine\n0.1 > 02 1B 5G\n");
    rig.shell("vfdash decode --panel mdm166a wire")
        .fails_with("wire:2:13: expected a byte as two hex digits");
    rig.write("wire", "0.1 > 02 1B 99\n");
    rig.shell("vfdash decode --panel mdm166a wire")
        .fails_with("wire:1:1: the panel refuses this");
}

#[test]
fn new_starts_a_working_screen_and_never_overwrites() {
    let rig = Rig::new();
    rig.shell("vfdash new mine").ok();
    rig.shell("vfdash new other --from cpu").ok();
    rig.shell("vfdash check").ok();
    rig.write("vfdash/scripts/mine.rhai", "text(7)");
    rig.shell("vfdash new mine").fails_with("exists already");
    assert_eq!(
        rig.shell("vfdash render mine --panel tf5100").ok().trim(),
        "7"
    );
}

#[test]
fn several_panels_run_at_once_and_each_signal_leaves_them_dark() {
    for signal in [Signal::TERM, Signal::INT, Signal::HUP] {
        let rig = Rig::new();
        rig.write(
            "a.rhai",
            r#"marquee("A text that never stops moving on any of the panels").pause(0).indicator("play")"#,
        );
        let kinds = [
            ("mdm166a", "w"),
            ("dm140gink", "w.2"),
            ("hp53131a", "w.3"),
            ("mdm166a", "w.4"),
        ];
        let panels = kinds
            .map(|(kind, _)| format!("--panel {kind}:virtual"))
            .join(" ");
        let mut process = rig.start(&format!("vfdash run a.rhai --wire w {panels}"));
        let mut wires = kinds.map(|(kind, file)| Wire::new(kind, rig.path(file)));
        wires
            .iter_mut()
            .for_each(|wire| drop(wire.until(|glass| !glass.picture.is_dark())));
        process.signal(signal);
        assert!(process.ended().success());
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

#[test]
fn the_panels_own_features_are_within_reach() {
    let rig = Rig::new();
    let wire = |line: &str| {
        let glass = rig.shell(&format!("vfdash panel {line} --wire w")).ok();
        (
            glass,
            until_seen(
                || std::fs::read_to_string(rig.path("w")).unwrap(),
                |text| !text.is_empty(),
            ),
        )
    };
    assert!(
        wire("test-pattern vertical --panel mdm166a:virtual")
            .1
            .contains("1B F0")
    );
    assert!(
        wire("clock --set 2026-01-31T18:45 --small --twelve --panel mdm166a:virtual")
            .1
            .contains("1B 00 45 18 1B 01 00")
    );
    assert!(
        wire("brightness dim --panel mdm166a:virtual")
            .1
            .contains("1B 40 01")
    );
    assert!(
        wire("text one two --scroll 100ms --panel dm140gink:virtual")
            .0
            .contains('#')
    );
    assert!(!wire("clear --panel dm140gink:virtual").0.contains('#'));
    for kind in ["dm140gink", "mdm166a"] {
        assert!(
            !wire(&format!("test-pattern --panel {kind}:virtual"))
                .0
                .lines()
                .next()
                .unwrap()
                .contains('.')
        );
    }
    assert!(
        wire("test-pattern --panel hp53131a:virtual")
            .0
            .contains("gate")
    );
    for (kind, named) in [
        ("dm140gink", "icon dvd"),
        ("mdm166a", "icon bar_14"),
        ("tf5100", "icon play"),
        ("hp53131a", "position 11 segment m"),
    ] {
        assert!(
            wire(&format!("walk --seconds 0 --panel {kind}:virtual"))
                .0
                .contains(named),
            "{kind}"
        );
    }
    rig.shell("vfdash panel reset --panel tf5100:virtual")
        .fails_with("does not have that");
}

#[test]
fn another_crate_adds_a_source_a_widget_and_a_panel() {
    let (rig, example) = (Rig::new(), binary().with_file_name("examples/extended"));
    assert!(example.exists(), "build it first: cargo build --examples");
    rig.write("a.rhai", "row([die(dice.face), text(dice.face)])");
    let _process = rig.spawn(&mut rig.command(
        example,
        &["run", "a.rhai", "--panel", "textfile:picture.txt"],
    ));
    let picture = until_seen(
        || std::fs::read_to_string(rig.path("picture.txt")).unwrap_or_default(),
        |text| text.lines().count() == 16,
    );
    assert!(
        picture.starts_with("###############.") && picture.lines().all(|line| line.len() == 64),
        "{picture}"
    );
}
