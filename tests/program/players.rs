//! Real players on a real bus.

use serde_json::json;

use crate::support::desktop::MPV_PLUGIN;
use crate::support::wire::{Watch, Wire};
use crate::support::{Rig, glass_of, lacks, until_seen};

#[test]
fn title_pause_and_volume_reach_the_glass_of_both_usb_panels() {
    if lacks(&[
        "dbus-daemon",
        "ffmpeg",
        "mpv",
        MPV_PLUGIN,
        "playerctl",
        "pulseaudio",
        "pactl",
    ]) {
        return;
    }
    let rig = Rig::new();
    let (_bus, _sound, _player) = (rig.bus(), rig.sound_server("pulseaudio"), rig.player("mpv"));
    // The pop-up must outlast a slow test.
    rig.write("patient.toml", "timing.popup = \"1h\"");
    let _process =
        rig.start("vfdash run --panel mdm166a:virtual --panel dm140gink:virtual --wire w --theme patient.toml");
    let mut wires = [
        Wire::new("mdm166a", rig.path("w")),
        Wire::new("dm140gink", rig.path("w.2")),
    ];
    let top_line = |glass: &vfdash::drivers::Glass| {
        glass
            .picture
            .to_string()
            .lines()
            .take(8)
            .collect::<String>()
    };
    for wire in &mut wires {
        let title = top_line(&glass_of(wire.kind(), "text(\"Tide - Één\")"));
        wire.until(|glass| {
            top_line(glass) == title && glass.is_lit("play") && glass.is_lit("bar_12")
        });
    }
    rig.shell("playerctl pause").ok();
    wires
        .iter_mut()
        .for_each(|wire| drop(wire.until(|glass| glass.is_lit("pause") && !glass.is_lit("play"))));
    rig.set_volume(65);
    for wire in &mut wires {
        // The sample's volume is 65 % too.
        wire.shows("volume_bar()");
        wire.until(|glass| glass.is_lit("bar_8") && !glass.is_lit("bar_11"));
    }
}

fn goes_through_an_evening(name: &str) {
    let rig = Rig::new();
    let _bus = rig.bus();
    let state = rig.start("vfdash state media --follow");
    state.reports(json!({"media.status": "stopped"}));
    let player = rig.player(name);
    let order = |command: &str| rig.shell(&format!("playerctl -p {name} {command}")).ok();
    let is_near = |seconds: f64| {
        let position = || {
            state.states().pop().unwrap()["media"]["position"]
                .as_f64()
                .unwrap_or(-1.0)
        };
        until_seen(position, |position| {
            (seconds..seconds + 60.0).contains(position)
        })
    };
    let first = json!({"media.status": "playing", "media.title": "Één", "media.artist": "Tide", "media.album": "Lights", "media.length": 600, "media.player": name});
    let first = state.reports(first);
    assert_eq!(
        (&first["media"]["players"], first["media"]["track"].as_i64()),
        (&json!([name]), (name != "mpv").then_some(1))
    );
    order("position 300");
    is_near(299.0);
    order("pause");
    state.reports(json!({"media.status": "paused", "media.title": "Één"}));
    order("play");
    state.reports(json!({"media.status": "playing"}));
    let before = state.states().len();
    order("next");
    state.reports(json!({"media.status": "playing", "media.title": "Two"}));
    is_near(0.0);
    assert!(
        state.states()[before..]
            .iter()
            .all(|state| state["media"]["status"] == "playing"),
        "{}",
        state.out()
    );
    order("stop");
    state.reports(json!({"media.status": "stopped", "media.title": "", "media.position": null}));
    drop(player);
    state.reports(json!({"media.player": "", "media.players": []}));
}

#[test]
fn mpv() {
    if !lacks(&["dbus-daemon", "ffmpeg", "playerctl", "mpv", MPV_PLUGIN]) {
        goes_through_an_evening("mpv");
    }
}

#[test]
fn mpd() {
    if !lacks(&[
        "dbus-daemon",
        "ffmpeg",
        "playerctl",
        "mpd",
        "mpc",
        "mpDris2",
    ]) {
        goes_through_an_evening("mpd");
    }
}

#[test]
fn vlc() {
    if !lacks(&["dbus-daemon", "ffmpeg", "playerctl", "cvlc"]) {
        goes_through_an_evening("vlc");
    }
}

#[test]
fn of_two_the_playing_one_wins_and_then_the_latest() {
    if lacks(&[
        "dbus-daemon",
        "ffmpeg",
        "playerctl",
        "mpv",
        MPV_PLUGIN,
        "cvlc",
    ]) {
        return;
    }
    let rig = Rig::new();
    let (_bus, _mpv) = (rig.bus(), rig.player("mpv"));
    let state = rig.start("vfdash state media --follow");
    // With the same title, the two would count as one player under two names.
    rig.shell("playerctl -p mpv next").ok();
    state.reports(json!({"media.player": "mpv", "media.title": "Two"}));
    let vlc = rig.player("vlc");
    state.reports(json!({"media.player": "vlc"}));
    for (command, player, status) in [
        ("vlc pause", "mpv", "playing"),
        ("mpv pause", "mpv", "paused"),
        ("vlc play", "vlc", "playing"),
    ] {
        rig.shell(&format!("playerctl -p {command}")).ok();
        state.reports(json!({"media.player": player, "media.status": status}));
    }
    drop(vlc);
    state.reports(json!({"media.player": "mpv", "media.status": "paused"}));
}
