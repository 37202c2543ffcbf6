//! The iMON LCD's automatic icons and commands, and the panel behind a pty.

use std::io::Read;
use std::time::Duration;

use rustix::process::Signal;
use vfdash::core::{Dashboard, Data, Now, Stage, Value};
use vfdash::drivers::transport::Virtual;
use vfdash::drivers::{Link, Model, Settings, Start};

use crate::support::serial_panel::open_pty;
use crate::support::simulation::{glass_of, new_emulator};
use crate::support::test_env::TestEnv;
use crate::support::wait::wait_until;

/// The icons that these values light, without the disc.
fn icons_for(kind: &str, state: serde_json::Value) -> String {
    let env = TestEnv::new();
    env.write("a.rhai", "text(\"\")");
    env.write("state.json", state.to_string());
    let line = format!("vfdash render a.rhai --panel {kind} --state state.json --icons");
    let output = env.run(&line).succeeds();
    let icons = output.lines().find_map(|line| line.strip_prefix("icons: "));
    let mut names: Vec<_> = icons.unwrap_or_default().split(' ').collect();
    names.retain(|name| !name.starts_with("disc_"));
    names.join(" ")
}

#[test]
fn the_icons_follow_what_plays() {
    use serde_json::json;
    let song = json!({
        "status": "playing", "kind": "music", "codec": "mp3", "channels": 2, "shuffle": true,
        "repeat": "track", "progress": 0.07,
    });
    let film = json!({
        "status": "paused", "kind": "film", "video": true, "codec": "dts", "channels": 6,
        "video_codec": "h264", "video_width": 1280, "video_height": 536, "url": "bluray://x",
    });
    let programme = json!({
        "status": "playing", "kind": "tv", "video": true, "codec": "wma", "channels": 1,
        "video_codec": "vc1", "video_width": 720, "video_height": 576,
    });
    let radio = json!({"status": "playing", "kind": "radio", "codec": "opus"});
    let stopped = json!({"status": "stopped", "shuffle": true, "repeat": "playlist"});
    for (media, expected) in [
        (
            &song,
            "music front_left front_right mp3 repeat shuffle top_bar_1 top_bar_2",
        ),
        (
            &film,
            "movie cd_dvd front_left center front_right lfe rear_left rear_right hdtv mpg_video \
             dts tray",
        ),
        (&programme, "tv center sdtv wmv wma_video"),
        (&radio, "webcast ogg"),
        (&stopped, ""),
    ] {
        assert_eq!(icons_for("imon-lcd", json!({"media": media})), expected);
    }
    let volume = json!({"volume": {"level": 0.03}});
    assert_eq!(icons_for("imon-lcd", volume), "bottom_bar_1");
    assert!(!icons_for("tf5100", json!({"media": song})).contains("repeat"));
}

#[test]
fn the_disc_turns_with_one_packet_a_step_and_stands_without_wake_ups() {
    let model = Model::named("imon-lcd").unwrap();
    let panel = Virtual::new(new_emulator("imon-lcd"));
    let link = Box::new(panel.clone());
    let mut driver = model
        .drive(link, &Settings::default(), Start::Fresh)
        .unwrap();
    let mut dashboard = Dashboard::new(Data::default());
    let stage = dashboard.add(Stage::new(model.info()));
    let mut turn = |status: &str, millis| {
        dashboard.data().set("media.status", Value::from(status));
        let next = dashboard.turn(Now::default().after(Duration::from_millis(millis)));
        let (packets_before, _) = panel.traffic();
        driver
            .show(dashboard.stage(stage).unwrap().frame())
            .unwrap();
        let icons: Vec<_> = panel.glass().icons.iter().map(|icon| icon.name).collect();
        let next = next.map(|uptime| uptime.as_millis());
        (icons.join(" "), panel.traffic().0 - packets_before, next)
    };
    turn("stopped", 0);
    for (status, millis, icons, packets, next) in [
        ("stopped", 10, "", 0, None),
        ("playing", 1000, "disc_8 disc_4", 1, Some(1250)),
        ("playing", 1100, "disc_8 disc_4", 0, Some(1250)),
        ("playing", 1250, "disc_5 disc_1", 1, Some(1500)),
        ("playing", 1500, "disc_6 disc_2", 1, Some(1750)),
        ("paused", 1600, "disc_6 disc_2", 0, None),
        ("stopped", 9000, "", 1, None),
    ] {
        let expected = (icons.into(), packets, next);
        assert_eq!(turn(status, millis), expected, "at {millis}");
    }
}

#[test]
fn a_pty_gets_the_packets_unchanged_and_the_clock_at_exit() {
    const SCRIPT: &str = "text(\"iMON\").level(\"top_line\", 0.03)";
    let env = TestEnv::new();
    env.write("a.rhai", SCRIPT);
    env.write_config("on_exit = \"clock\"");
    let (mut pty, node) = open_pty();
    // While this is open, a read waits for vfdash rather than failing.
    let other_end = std::fs::File::open(&node).unwrap();
    let panel = Virtual::new(new_emulator("imon-lcd"));
    let mut far_end = panel.clone();
    let reader = std::thread::spawn(move || {
        let mut packets = Vec::new();
        let mut packet = [0; 8];
        while pty.read_exact(&mut packet).is_ok() {
            far_end.write(&packet).unwrap();
            packets.push(packet);
        }
        packets
    });
    let before = jiff::Timestamp::now().as_second();
    let line = format!("vfdash run a.rhai --panel imon-lcd:{}", node.display());
    let mut process = env.start(&line);
    let expected = glass_of("imon-lcd", SCRIPT).picture;
    wait_until(|| panel.glass().picture == expected && panel.glass().is_lit("top_line_1"));
    process.signal(Signal::TERM);
    assert!(process.wait_for_exit().success());
    drop(other_end);

    let packets = reader.join().unwrap();
    assert_eq!(packets[0], [0x40, 0, 0, 0, 0, 0, 0, 0x88]);
    assert_eq!(panel.glass().icons, []);
    let [0x80, year, month, day, hour, minute, second, 0x88] = packets[packets.len() - 2] else {
        panic!("no clock at the end of {packets:02X?}");
    };
    let year = 1900 + u16::from(year);
    let month = month + 1;
    let time = format!("{year}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}Z");
    let time = time.parse::<jiff::Timestamp>().unwrap().as_second();
    assert!((before..=jiff::Timestamp::now().as_second()).contains(&time));
}

#[test]
fn its_own_commands_send_their_packets() {
    let env = TestEnv::new();
    let start = "vfdash panel --panel imon-lcd:virtual --wire wire";
    for (command, packet) in [
        ("clock --set 2026-12-21T17:35:42", "80 7E 0B 15 11 23 2A 88"),
        ("brightness off", "08 00 00 00 00 00 00 88"),
        ("brightness dim", "40 00 00 00 00 00 00 88"),
        ("clear", "08 00 00 00 00 00 00 88"),
        ("test-pattern", "FF FF FF FF FF FF 80 01"),
    ] {
        env.run(&format!("{start} {command}")).succeeds();
        assert!(env.read("wire").contains(packet), "{command}");
    }
    env.run(&format!("{start} clock --small"))
        .fails_with("only one face");

    let walk = env.run(&format!("{start} walk --seconds 1ms")).succeeds();
    for step in ["icon tray", "icon top_bar_1", "icon bottom_line_32"] {
        assert!(walk.contains(step), "{walk}");
    }
    assert!(!walk.contains("top_bar_2"), "{walk}");
}
