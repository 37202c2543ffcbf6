//! The HP 53131A against its captures, and the Topfield behind a real pty.

use vfdash::drivers::tf5100::Tf5100Emulator;

use crate::support::fake_player::{FakePlayer, titled};
use crate::support::observed_panel::ObservedPanel;
use crate::support::paths::read_repository_file;
use crate::support::serial_panel::{FakeSerialPanel, open_pty};
use crate::support::simulation::{glass_of, new_emulator};
use crate::support::skip::skip_if_missing;
use crate::support::test_env::TestEnv;
use crate::support::wait::{wait_for, wait_until};

const WORDS_PER_FRAME: usize = 16;

#[test]
fn scripts_send_exactly_the_captured_frames() {
    let env = TestEnv::new();
    let capture = read_repository_file("drivers/tests/data/hp53131a-frames.txt");
    let words: Vec<_> = capture
        .lines()
        .filter(|line| !line.starts_with('#'))
        .collect();
    let captured: Vec<_> = words.chunks(WORDS_PER_FRAME).map(<[_]>::concat).collect();
    let sent = |script: &str| {
        env.write(
            "a.rhai",
            format!(r#"{script}.indicator("freq", true).indicator("ch1", true)"#),
        );
        env.run("vfdash render a.rhai --panel hp53131a --seconds 1.2 --wire w")
            .succeeds();
        let mut frames = Vec::new();
        for line in env.read("w").lines() {
            let (_time, bytes) = line.split_once('>').unwrap();
            frames.push(bytes.replace(' ', ""));
        }
        frames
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
    let texts = ["FREQUENCY 1", "LIM TEST: OFF", "LIM TEST: OFF"];
    for (frame, text) in words.chunks(WORDS_PER_FRAME).zip(texts) {
        let recording = [&frame[5..], frame, &frame[..3]].concat();
        env.write("words", recording.join("\n"));
        assert_eq!(
            env.run("vfdash decode --panel hp53131a words")
                .succeeds()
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
    let env = TestEnv::new();
    let mut topfield = FakeSerialPanel::plug(&env.path("tty"), new_emulator("tf5100"));
    env.write_config(
        "refresh = 0\n\
         [[panel]]\n\
         kind = \"tf5100\"\n\
         path = \"../tty\"\n\
         screens = [\"a.rhai\"]\n\
         [[panel]]\n\
         kind = \"hp53131a\"\n\
         path = \"virtual\"\n\
         screens = [\"b.rhai\"]",
    );
    env.write(
        "vfdash/a.rhai",
        r#"every(0.1); text("HELLO").indicator("tv").level("disc", 0.5).small_digits("12:34")"#,
    );
    env.write("vfdash/b.rhai", "text(every(0.1))");
    let process = env.start("vfdash run --wire w");
    topfield.wait_until(|glass| {
        glass.text[0].trim() == "HELLO"
            && glass.text[1] == "12:34"
            && glass.is_lit("tv")
            && glass.is_lit("disc_center")
    });
    let frames_elsewhere = || env.read("w.2").lines().count();
    let traffic_after = |frames| {
        let start = frames_elsewhere();
        wait_until(|| frames_elsewhere() > start + frames);
        topfield.panel.traffic()
    };
    assert_eq!(traffic_after(3), traffic_after(15));
    env.run("vfdash run --panel tf5100:tty")
        .fails_with(&format!(
            "tty is in use by vfdash (process {})",
            process.id()
        ));
}

#[test]
fn the_topfields_clock_is_set_and_read_back_and_a_dead_battery_is_reported() {
    let env = TestEnv::new();
    let emulator = Tf5100Emulator::new(Default::default()).with_dead_battery();
    let topfield = FakeSerialPanel::plug(&env.path("tty"), Box::new(emulator));
    env.run("vfdash panel clock --panel tf5100:tty")
        .fails_with("battery is dead");
    env.run("vfdash panel clock --set 2026-02-28T23:10:05 --panel tf5100:tty")
        .succeeds();
    assert_eq!(
        env.run("vfdash panel clock --panel tf5100:tty")
            .succeeds()
            .trim(),
        "2026-02-28T23:10:05"
    );
    drop(topfield);
    let (_silent, node) = open_pty();
    env.run(&format!(
        "vfdash panel clock --panel tf5100:{}",
        node.display()
    ))
    .fails_with("did not answer");
}

#[test]
fn the_topfields_keys_do_what_the_config_says() {
    if skip_if_missing(&["dbus-daemon", "pulseaudio", "pactl"]) {
        return;
    }
    let env = TestEnv::new();
    let _bus = env.start_bus();
    let _sound = env.start_sound_server("pulseaudio");
    env.set_volume(40);
    let player = FakePlayer::start(&env, "fake", "Playing", titled("Song"));
    let mut topfield = FakeSerialPanel::plug(&env.path("tty"), new_emulator("tf5100"));
    env.write_config(
        "[keys]\nred = { command = [\"touch\", \"pressed; once\"] }\nok = \"next_track\"",
    );
    env.write(
        "a.rhai",
        "text(`${media.title}${percent(volume.level)}`).duration(1000)",
    );
    env.write("b.rhai", "text(\"B\")");
    let _process = env.start("vfdash run a.rhai b.rhai --panel tf5100:tty");
    topfield.wait_for_text("SONG40%");
    for (key, words) in [
        ("front_down", "B"),
        ("up", "SONG40%"),
        ("front_right", "SONG45%"),
        ("left", "SONG40%"),
    ] {
        topfield.press(key);
        topfield.wait_for_text(words);
    }
    for key in ["pause", "ok", "red", "mute"] {
        topfield.press(key);
    }
    wait_for(
        || player.commands(),
        |commands| commands == &["PlayPause", "Next"],
    );
    wait_until(|| {
        env.path("vfdash/pressed; once").exists()
            && env.run("pactl get-sink-mute one").stdout.contains("yes")
    });
}
