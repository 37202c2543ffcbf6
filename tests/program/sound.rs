//! Real sound servers.

use serde_json::json;

use crate::support::wire::Watch;
use crate::support::{Rig, glass_of, lacks, until, until_seen};

const PIPEWIRE: [&str; 7] = [
    "dbus-daemon",
    "pipewire",
    "pipewire-pulse",
    "wireplumber",
    "pactl",
    "paplay",
    "ffmpeg",
];
const PULSEAUDIO: [&str; 5] = ["dbus-daemon", "pulseaudio", "pactl", "paplay", "ffmpeg"];

fn follows_the_default_output(name: &str) {
    let rig = Rig::new();
    let (_bus, state) = (rig.bus(), rig.start("vfdash state volume --follow"));
    state.reports(json!({"volume.level": null}));
    let server = rig.sound_server(name);
    for percent in [40, 150] {
        rig.set_volume(percent);
        state.reports(
            json!({"volume.level": f64::from(percent) / 100.0, "volume.muted": false, "volume.output": "one"}),
        );
    }
    rig.shell("pactl set-sink-mute one 1").ok();
    state.reports(json!({"volume.level": 1.5, "volume.muted": true}));
    rig.shell("pactl set-sink-volume two 20%").ok();
    rig.shell("pactl set-default-sink two").ok();
    state.reports(json!({"volume.level": 0.2, "volume.muted": false, "volume.output": "two"}));
    drop(server);
    state.reports(json!({"volume.level": null}));
    let _server = rig.sound_server(name);
    for percent in [55, 56] {
        rig.set_volume(percent);
        state.reports(json!({"volume.level": f64::from(percent) / 100.0}));
    }
}

fn analyses_a_tone_and_stops_recording_in_silence(name: &str) {
    let rig = Rig::new();
    let (_bus, _server) = (rig.bus(), rig.sound_server(name));
    let is_recording = || !rig.shell("pactl list short source-outputs").ok().is_empty();
    rig.tracks();
    let (state, tone) = (
        rig.start("vfdash state spectrum --follow"),
        rig.start("paplay music/1.flac"),
    );
    let numbers = |state: &serde_json::Value, key: &str| {
        serde_json::from_value::<Vec<f64>>(state["spectrum"][key].clone()).unwrap_or_default()
    };
    let heard = until_seen(
        || state.states().pop().unwrap_or_default(),
        |state| numbers(state, "bands").iter().any(|&band| band > 0.6),
    );
    let (bands, edges) = (numbers(&heard, "bands"), numbers(&heard, "edges"));
    let loudest = (0..bands.len())
        .max_by(|&a, &b| bands[a].total_cmp(&bands[b]))
        .unwrap();
    assert!(
        (edges[loudest]..edges[loudest + 1]).contains(&1000.0)
            && heard["spectrum"]["left"].as_f64() > Some(0.5),
        "{heard}"
    );
    assert!(is_recording());
    drop(tone);
    state.reports(json!({"spectrum.peaks": vec![0.0; 24], "spectrum.left": 0}));
    until(|| !is_recording());
    drop(state);

    // Read by a screen, but not on show.
    let _tone = rig.start("paplay music/1.flac");
    rig.write(
        "a.rhai",
        "if plugin.hide != true { return; } text(\"COVER\").priority(\"alert\")",
    );
    rig.write("b.rhai", "bars(spectrum.bands)");
    let (_process, mut wire) = rig.display("hp53131a", "a.rhai b.rhai");
    wire.until(|glass| !glass.picture.is_dark());
    until(|| is_recording() && rig.shell("vfdash set hide true").code == Some(0));
    wire.reads("COVER");
    until(|| !is_recording());
}

#[test]
fn pulseaudio_volume() {
    if !lacks(&PULSEAUDIO) {
        follows_the_default_output("pulseaudio");
    }
}

#[test]
fn pipewire_volume() {
    if !lacks(&PIPEWIRE) {
        follows_the_default_output("pipewire");
    }
}

#[test]
fn pulseaudio_spectrum() {
    if !lacks(&PULSEAUDIO) {
        analyses_a_tone_and_stops_recording_in_silence("pulseaudio");
    }
}

#[test]
fn pipewire_spectrum() {
    if !lacks(&PIPEWIRE) {
        analyses_a_tone_and_stops_recording_in_silence("pipewire");
    }
}

#[test]
fn over_100_percent_the_text_says_so_and_the_bar_is_just_full() {
    let mut simulation = Rig::new().simulate(
        "mdm166a",
        "row([bar(volume.level).width(50), text(percent(volume.level))])",
    );
    simulation.data().set("volume.level", 98304.0 / 65536.0);
    simulation.run_until(std::time::Duration::ZERO).unwrap();
    assert_eq!(
        simulation.glass().picture,
        glass_of("mdm166a", "row([bar(1).width(50), text(\"150%\")])").picture
    );
}
