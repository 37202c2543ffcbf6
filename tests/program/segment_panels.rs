//! The HP 53131A against its captures, and the Topfield behind a real pty.

use vfdash::drivers::tf5100::Tf5100Emulator;

use crate::support::fake_player::{FakePlayer, titled};
use crate::support::wire::{SerialPanel, Watch, emulator};
use crate::support::{Rig, glass_of, lacks, repository, until, until_seen};

#[test]
fn scripts_send_exactly_the_captured_frames() {
    let rig = Rig::new();
    let capture =
        std::fs::read_to_string(repository().join("drivers/tests/data/hp53131a-frames.txt"))
            .unwrap();
    let words: Vec<_> = capture
        .lines()
        .filter(|line| !line.starts_with('#'))
        .collect();
    let captured: Vec<_> = words.chunks(16).map(<[_]>::concat).collect();
    let sent = |script: &str| {
        rig.write(
            "a.rhai",
            format!(r#"{script}.indicator("freq", true).indicator("ch1", true)"#),
        );
        rig.shell("vfdash render a.rhai --panel hp53131a --seconds 1.2 --wire w")
            .ok();
        let log = std::fs::read_to_string(rig.path("w")).unwrap();
        log.lines()
            .map(|line| line.split_once('>').unwrap().1.replace(' ', ""))
            .collect::<Vec<_>>()
    };
    assert_eq!(sent(r#"text("FREQUENCY 1")"#), captured[..1]);
    assert_eq!(
        sent(r#"row([text("LIM TEST: "), text("OFF").highlight()])"#),
        captured[1..2]
    );
    assert_eq!(
        sent(r#"row([text("LIM TEST: "), text("OFF").highlight().blink()])"#),
        [1, 2, 1].map(|at| &*captured[at])
    );

    // As a logic analyser gives them: starting in the middle of a frame.
    for (frame, text) in words
        .chunks(16)
        .zip(["FREQUENCY 1", "LIM TEST: OFF", "LIM TEST: OFF"])
    {
        rig.write(
            "words",
            [&frame[5..], frame, &frame[..3]].concat().join("\n"),
        );
        assert_eq!(
            rig.shell("vfdash decode --panel hp53131a words")
                .ok()
                .trim(),
            text
        );
    }
}

#[test]
fn other_letters_are_transliterated() {
    assert_eq!(glass_of("tf5100", "text(\"IşıkЖук\")").text[0], "ISIKZHUK");
}

#[test]
fn the_topfield_shows_text_and_icons_and_gets_no_bytes_while_nothing_changes() {
    let rig = Rig::new();
    let mut topfield = SerialPanel::plug(&rig.path("tty"), emulator("tf5100"));
    rig.config("refresh = 0\n[[panel]]\nkind = \"tf5100\"\npath = \"../tty\"\nscreens = [\"a.rhai\"]\n[[panel]]\nkind = \"hp53131a\"\npath = \"virtual\"\nscreens = [\"b.rhai\"]");
    rig.write(
        "vfdash/a.rhai",
        r#"every(0.1); text("HELLO").indicator("tv").level("disc", 0.5).small_digits("12:34")"#,
    );
    rig.write("vfdash/b.rhai", "text(every(0.1))");
    let process = rig.start("vfdash run --wire w");
    topfield.until(|glass| {
        glass.text[0].trim() == "HELLO"
            && glass.text[1] == "12:34"
            && glass.is_lit("tv")
            && glass.is_lit("disc_center")
    });
    let frames_elsewhere = || {
        std::fs::read_to_string(rig.path("w.2"))
            .unwrap()
            .lines()
            .count()
    };
    let after = |frames| {
        let start = frames_elsewhere();
        until(|| frames_elsewhere() > start + frames);
        topfield.panel.traffic()
    };
    assert_eq!(after(3), after(15));
    rig.shell("vfdash run --panel tf5100:tty")
        .fails_with(&format!(
            "tty is in use by vfdash (process {})",
            process.id()
        ));
}

#[test]
fn the_topfields_clock_is_set_and_read_back_and_a_dead_battery_is_reported() {
    let rig = Rig::new();
    let topfield = SerialPanel::plug(
        &rig.path("tty"),
        Box::new(Tf5100Emulator::new(Default::default()).with_dead_battery()),
    );
    rig.shell("vfdash panel clock --panel tf5100:tty")
        .fails_with("battery is dead");
    rig.shell("vfdash panel clock --set 2026-02-28T23:10:05 --panel tf5100:tty")
        .ok();
    assert_eq!(
        rig.shell("vfdash panel clock --panel tf5100:tty")
            .ok()
            .trim(),
        "2026-02-28T23:10:05"
    );
    drop(topfield);
    let (_silent, node) = crate::support::wire::open_pty();
    rig.shell(&format!(
        "vfdash panel clock --panel tf5100:{}",
        node.display()
    ))
    .fails_with("did not answer");
}

#[test]
fn the_topfields_keys_do_what_the_config_says() {
    if lacks(&["dbus-daemon", "pulseaudio", "pactl"]) {
        return;
    }
    let rig = Rig::new();
    let (_bus, _sound) = (rig.bus(), rig.sound_server("pulseaudio"));
    rig.set_volume(40);
    let player = FakePlayer::start(&rig, "fake", "Playing", titled("Song"));
    let mut topfield = SerialPanel::plug(&rig.path("tty"), emulator("tf5100"));
    rig.config("[keys]\nred = { command = [\"touch\", \"pressed; once\"] }\nok = \"next_track\"");
    rig.write(
        "a.rhai",
        "text(`${media.title}${percent(volume.level)}`).duration(1000)",
    );
    rig.write("b.rhai", "text(\"B\")");
    let _process = rig.start("vfdash run a.rhai b.rhai --panel tf5100:tty");
    topfield.reads("SONG40%");
    for (key, words) in [
        ("front_down", "B"),
        ("up", "SONG40%"),
        ("front_right", "SONG45%"),
        ("left", "SONG40%"),
    ] {
        topfield.press(key);
        topfield.reads(words);
    }
    ["pause", "ok", "red", "mute"]
        .iter()
        .for_each(|key| topfield.press(key));
    until_seen(
        || player.commands(),
        |commands| commands == &["PlayPause", "Next"],
    );
    until(|| {
        rig.path("vfdash/pressed; once").exists()
            && rig.shell("pactl get-sink-mute one").out.contains("yes")
    });
}
