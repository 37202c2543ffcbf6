//! `run`, `render` and the studio show the same for the same config, data and time.

use jiff::Timestamp;
use serde_json::json;

use crate::support::http::{http_agent, post_json};
use crate::support::test_env::TestEnv;
use crate::support::time::time_of_day_in;
use crate::support::wait::wait_until;

const SCRIPT: &str = r#"text("SAME")"#;

/// A config whose night is the four hours around now, or all the others.
fn write_config_with_night(env: &TestEnv, is_now: bool, brightness: &str) {
    let earlier = time_of_day_in(-2);
    let later = time_of_day_in(2);
    let (from, until) = if is_now {
        (earlier, later)
    } else {
        (later, earlier)
    };
    env.write_config(&format!(
        r#"care.night = {{ from = "{from}", until = "{until}", brightness = "{brightness}" }}"#
    ));
}

fn studio_view(port: u16) -> String {
    let mut answer = http_agent()
        .get(format!("http://127.0.0.1:{port}/frame"))
        .call()
        .unwrap();
    answer.body_mut().read_to_string().unwrap()
}

#[test]
fn the_night_darkens_all_three_and_the_day_lights_them() {
    for is_night in [true, false] {
        let env = TestEnv::new();
        write_config_with_night(&env, is_night, "off");
        env.write("a.rhai", SCRIPT);
        let expected = if is_night { "" } else { "SAME" };

        env.run("vfdash run a.rhai --panel hp53131a:virtual --wire w --seconds 0.2")
            .succeeds();
        assert_eq!(
            env.run("vfdash decode --panel hp53131a --before-exit w")
                .succeeds()
                .trim(),
            expected
        );

        let now = Timestamp::now().strftime("%Y-%m-%dT%H:%M");
        env.write("silence.json", "{}");
        let rendered = env.run(&format!(
            "vfdash render a.rhai --panel hp53131a --state silence.json --at {now}"
        ));
        assert_eq!(rendered.succeeds().trim(), expected);

        let studio = env.start("vfdash studio a.rhai --port 0");
        let view = studio_view(studio.wait_for_port("the studio is at"));
        assert_eq!(view.contains("SAME"), !is_night, "{view}");
    }
}

#[test]
fn a_shipped_screen_is_dark_at_night_in_render_too() {
    let env = TestEnv::new();
    env.write_config(r#"care.night = { from = "22:00", until = "06:00", brightness = "off" }"#);
    let is_lit = |time| {
        env.run(&format!("vfdash render date --at 2026-03-01T{time}"))
            .succeeds()
            .contains('#')
    };
    assert_eq!(
        ["21:59", "22:00", "03:00", "06:00"].map(is_lit),
        [true, false, false, true]
    );
}

#[test]
fn the_sample_track_lights_a_dark_night_only_for_a_screen_about_it_or_when_asked_for() {
    let env = TestEnv::new();
    env.write_config(r#"care.night = { from = "22:00", until = "06:00", brightness = "off" }"#);
    let render = |arguments| env.run(&format!("vfdash render {arguments} --at 2026-03-01T23:00"));
    assert!(render("now-playing").succeeds().contains('#'));
    assert!(render("date --state full").succeeds().contains('#'));
    assert!(
        render("date")
            .log
            .contains("the panel is dark, because its brightness is off")
    );
}

#[test]
fn the_studios_sample_track_lights_a_dark_night_only_when_asked_for() {
    let env = TestEnv::new();
    env.write_config(r#"care.night = { from = "22:00", until = "06:00", brightness = "off" }"#);
    env.write("a.rhai", SCRIPT);
    let studio = env.start("vfdash studio a.rhai --port 0");
    let port = studio.wait_for_port("the studio is at");
    for (change, is_lit) in [
        (json!({"live": false}), true),
        (json!({"time": [3, 0]}), false),
        (json!({"values": {"media.status": "playing"}}), true),
    ] {
        post_json(&format!("http://127.0.0.1:{port}/change"), &change);
        wait_until(|| studio_view(port).contains("SAME") == is_lit);
    }
}
