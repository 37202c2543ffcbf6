//! `run`, `render` and the studio show the same for the same config, data and time.

use jiff::{Timestamp, ToSpan};
use serde_json::json;

use crate::support::{Rig, until};

const SCRIPT: &str = r#"text("SAME")"#;

/// A config whose night is the four hours around now, or all the others.
fn config_with_night(rig: &Rig, is_now: bool, brightness: &str) {
    let [earlier, later] = [-2, 2].map(|hours| {
        (Timestamp::now() + hours.hours())
            .strftime("%H:%M")
            .to_string()
    });
    let [from, until] = if is_now {
        [earlier, later]
    } else {
        [later, earlier]
    };
    rig.config(&format!(
        r#"care.night = {{ from = "{from}", until = "{until}", brightness = "{brightness}" }}"#
    ));
}

fn studio_view(port: u16) -> String {
    let mut answer = crate::studio::agent()
        .get(format!("http://127.0.0.1:{port}/frame"))
        .call()
        .unwrap();
    answer.body_mut().read_to_string().unwrap()
}

#[test]
fn the_night_darkens_all_three_and_the_day_lights_them() {
    for is_night in [true, false] {
        let rig = Rig::new();
        config_with_night(&rig, is_night, "off");
        rig.write("a.rhai", SCRIPT);
        let expected = if is_night { "" } else { "SAME" };

        rig.shell("vfdash run a.rhai --panel hp53131a:virtual --wire w --seconds 0.2")
            .ok();
        assert_eq!(
            rig.shell("vfdash decode --panel hp53131a --before-exit w")
                .ok()
                .trim(),
            expected
        );

        let now = Timestamp::now().strftime("%Y-%m-%dT%H:%M");
        rig.write("silence.json", "{}");
        let rendered = rig.shell(&format!(
            "vfdash render a.rhai --panel hp53131a --state silence.json --at {now}"
        ));
        assert_eq!(rendered.ok().trim(), expected);

        let studio = rig.start("vfdash studio a.rhai --port 0");
        let view = studio_view(studio.port("the studio is at"));
        assert_eq!(view.contains("SAME"), !is_night, "{view}");
    }
}

#[test]
fn a_shipped_screen_is_dark_at_night_in_render_too() {
    let rig = Rig::new();
    rig.config(r#"care.night = { from = "22:00", until = "06:00", brightness = "off" }"#);
    let is_lit = |time| {
        rig.shell(&format!("vfdash render date --at 2026-03-01T{time}"))
            .ok()
            .contains('#')
    };
    assert_eq!(
        ["21:59", "22:00", "03:00", "06:00"].map(is_lit),
        [true, false, false, true]
    );
}

#[test]
fn the_sample_track_lights_a_dark_night_only_for_a_screen_about_it_or_when_asked_for() {
    let rig = Rig::new();
    rig.config(r#"care.night = { from = "22:00", until = "06:00", brightness = "off" }"#);
    let render = |arguments| rig.shell(&format!("vfdash render {arguments} --at 2026-03-01T23:00"));
    assert!(render("now-playing").ok().contains('#'));
    assert!(render("date --state full").ok().contains('#'));
    assert!(
        render("date")
            .log
            .contains("the panel is dark, because its brightness is off")
    );
}

#[test]
fn the_studios_sample_track_lights_a_dark_night_only_when_asked_for() {
    let rig = Rig::new();
    rig.config(r#"care.night = { from = "22:00", until = "06:00", brightness = "off" }"#);
    rig.write("a.rhai", SCRIPT);
    let studio = rig.start("vfdash studio a.rhai --port 0");
    let port = studio.port("the studio is at");
    for (change, is_lit) in [
        (json!({"live": false}), true),
        (json!({"time": [3, 0]}), false),
        (json!({"values": {"media.status": "playing"}}), true),
    ] {
        crate::studio::post(&format!("http://127.0.0.1:{port}/change"), &change);
        until(|| studio_view(port).contains("SAME") == is_lit);
    }
}
