//! The shipped screens and themes, and how screens share a panel.

use std::collections::HashSet;
use std::time::Duration;

use serde_json::Value as Json;
use vfdash::widgets::Theme;
use vfdash::{Simulation, Vfdash};
use vfdash_sources::json::to_value;

use crate::support::paths::{read_repository_file, repository};
use crate::support::simulation::all_panel_kinds;
use crate::support::test_env::TestEnv;

/// The names of the files in one of the repository's folders, without their extensions.
fn file_stems(folder: &str) -> Vec<String> {
    let mut stems = Vec::new();
    for file in repository().join(folder).read_dir().unwrap() {
        let path = file.unwrap().path();
        stems.push(path.file_stem().unwrap().to_str().unwrap().to_owned());
    }
    stems
}

fn showing_at(simulation: &mut Simulation, seconds: f64) -> String {
    simulation
        .run_until(Duration::from_secs_f64(seconds))
        .unwrap();
    simulation.showing().unwrap_or_default()
}

/// Sets every field but the time. A field that the sample lacks becomes unknown.
fn load_sample(simulation: &mut Simulation, sample: &str) {
    let sample: Json = serde_json::from_str(sample).unwrap();
    for field in simulation.data().fields().iter() {
        if field.key.starts_with("time.") {
            continue;
        }
        let pointer = format!("/{}", field.key.replace('.', "/"));
        let value = sample.pointer(&pointer).unwrap_or_default();
        simulation.data().set(&field.key, to_value(value));
    }
}

#[test]
fn every_screen_renders_on_every_panel_under_every_theme_with_any_data() {
    let env = TestEnv::new();
    let full = read_repository_file("src/session/samples/full.json");
    let extreme = read_repository_file("src/session/samples/extreme.json");
    let samples = [&full, &extreme, "{}"];
    assert!(file_stems("scripts").len() >= 12);
    for theme in file_stems("themes") {
        let config = env.write_config(&format!("theme = \"{theme}\""));
        let config = Some(config.as_ref());
        for screen in &file_stems("scripts") {
            for kind in all_panel_kinds() {
                let mut simulation =
                    Simulation::new(&Vfdash::new(), kind, &[screen], config).unwrap();
                for (sample, second) in samples.into_iter().zip(0..) {
                    load_sample(&mut simulation, sample);
                    let time = Duration::from_millis(second * 500);
                    simulation.run_until(time).unwrap();
                    assert_eq!(simulation.problems(), [""; 0]);
                    // With the empty sample, a screen may have nothing to show.
                    assert!(
                        second == 2 || !simulation.glass().picture.is_dark(),
                        "{screen} is dark on {kind} under {theme}"
                    );
                }
            }
        }
    }
}

#[test]
fn the_themes_differ_in_their_pixels() {
    let mut pictures = HashSet::new();
    for theme in file_stems("themes") {
        let line = format!("vfdash render clock --theme {theme}");
        pictures.insert(TestEnv::new().run(&line).succeeds());
    }
    assert!(pictures.len() >= 5 && pictures.len() == file_stems("themes").len());
}

#[test]
fn the_classic_theme_lists_the_real_defaults_and_a_theme_inherits_what_it_leaves_out() {
    let classic: Theme = toml::from_str(&read_repository_file("themes/classic.toml")).unwrap();
    assert_eq!(classic, Default::default());
    let env = TestEnv::new();
    env.write(
        "vfdash/themes/hifi.toml",
        "extends = \"hifi\"\n[fonts]\nnormal = \"bold\"",
    );
    let render = |env: &TestEnv, screen| {
        env.run(&format!("vfdash render {screen} --theme hifi"))
            .succeeds()
    };
    assert_eq!(render(&env, "clock"), render(&TestEnv::new(), "clock"));
    assert_ne!(render(&env, "track"), render(&TestEnv::new(), "track"));
}

#[test]
fn a_theme_value_of_the_wrong_type_is_refused_in_words_that_name_no_rust_type() {
    let env = TestEnv::new();
    for (theme, expected) in [
        ("fonts = 3", "expected a table"),
        ("scroll = true", "expected a table"),
        ("layout.row_gap = \"3\"", "a whole number from 0 to 32"),
        ("scroll.speed = true", "a whole number from 1 to 500"),
        ("scroll.gap = 1.5", "a whole number from 1 to 500"),
        ("scroll.gap = -1", "a whole number from 1 to 500"),
    ] {
        env.write("odd.toml", theme);
        env.run("vfdash render clock --theme odd.toml")
            .fails_with(expected);
    }
}

#[test]
fn the_default_screens_follow_playback_and_volume() {
    let mut simulation = Simulation::new(&Vfdash::new(), "mdm166a", &[], None).unwrap();
    assert_eq!(showing_at(&mut simulation, 1.0), "now-playing");
    simulation.data().set("volume.level", 0.7);
    assert_eq!(
        [1.1, 2.5, 3.5].map(|seconds| showing_at(&mut simulation, seconds)),
        ["volume", "volume", "now-playing"]
    );
    simulation.data().set("media.status", "paused");
    assert_eq!(showing_at(&mut simulation, 4.0), "clock");
    assert!(simulation.glass().is_lit("pause") && !simulation.glass().is_lit("play"));
}

#[test]
fn equals_rotate_and_a_failing_script_takes_nothing_down() {
    let env = TestEnv::new();
    for (name, script) in [
        ("a", "text(1).duration(2)"),
        ("b", "txet(2)"),
        ("c", "text(3).duration(1)"),
        ("d", "text(4"),
        ("e", "()"),
    ] {
        env.write(&format!("many/{name}.rhai"), script);
    }
    let folder = env.path("many");
    let screens = [folder.to_str().unwrap()];
    let mut simulation = Simulation::new(&Vfdash::new(), "mdm166a", &screens, None).unwrap();
    assert_eq!(
        [0.5, 2.5, 3.5, 5.5].map(|seconds| showing_at(&mut simulation, seconds)),
        ["a", "c", "a", "c"]
    );
    assert_eq!(simulation.problems().len(), 2);
}

#[test]
fn a_marquee_keeps_its_place_when_its_script_runs_again() {
    let title = "The Example Orchestra - A Rather Long Title (Live in Lisbon)";
    let mut still = TestEnv::new().simulate("mdm166a", &format!("marquee(\"{title}\")"));
    let mut rerun = TestEnv::new().simulate("mdm166a", &format!("every(1); marquee(\"{title}\")"));
    let start = still.glass().picture;
    for simulation in [&mut still, &mut rerun] {
        simulation.run_until(Duration::from_millis(7500)).unwrap();
    }
    assert!(still.glass().picture == rerun.glass().picture && still.glass().picture != start);
}

#[test]
fn the_night_window_spans_midnight_also_when_started_inside_it() {
    let env = TestEnv::new();
    env.write_config(
        "[care]\nnight = { from = \"22:30\", until = \"06:30\", brightness = \"dim\" }",
    );
    env.write("idle.json", "{}");
    let is_night = |start: &str, seconds: u32| {
        let line = format!(
            "vfdash render date --config vfdash/config.toml --state idle.json --icons \
             --at 2026-01-31T{start} --seconds {seconds}"
        );
        env.run(&line).succeeds().contains("brightness: 0.5")
    };
    let expected = [false, true, true, true, false];
    assert_eq!(
        ["22:29", "22:30", "00:00", "06:29", "06:30"].map(|start| is_night(start, 0)),
        expected
    );
    assert_eq!(
        [0, 1, 91, 480, 481].map(|minutes| is_night("22:29", minutes * 60)),
        expected
    );
}

#[test]
fn an_idle_panel_shifts_goes_dark_and_wakes_on_playback_and_dims_for_video() {
    let env = TestEnv::new();
    let config =
        env.write_config("[care]\nidle = { after = \"10m\" }\nshift = \"2m\"\nvideo = \"dim\"");
    // A simulation holds a sole screen on show, which would count as being asked for.
    let screens = [&env.write("a.rhai", "text(\"Label\")"), "volume"];
    let mut simulation =
        Simulation::new(&Vfdash::new(), "mdm166a", &screens, Some(config.as_ref())).unwrap();
    let mut glass_at = |minutes: u64, status: &str, is_video: bool| {
        simulation.data().set("media.status", status);
        simulation.data().set("media.video", is_video);
        simulation
            .run_until(Duration::from_secs(minutes * 60))
            .unwrap();
        simulation.glass()
    };
    assert_ne!(
        glass_at(0, "stopped", false).picture,
        glass_at(2, "stopped", false).picture
    );
    assert!(glass_at(11, "stopped", false).picture.is_dark());
    assert_eq!(
        (
            glass_at(12, "playing", false).brightness,
            glass_at(13, "playing", true).brightness
        ),
        (1.0, 0.5)
    );
}
