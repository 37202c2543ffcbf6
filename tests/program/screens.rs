//! The shipped screens and themes, and how screens share a panel.

use std::collections::HashSet;
use std::time::Duration;

use vfdash::{Simulation, Vfdash};

use crate::support::{Rig, repository};

const KINDS: [&str; 4] = ["dm140gink", "mdm166a", "tf5100", "hp53131a"];

fn names(folder: &str) -> Vec<String> {
    let files = repository().join(folder).read_dir().unwrap();
    files
        .map(|file| {
            file.unwrap()
                .path()
                .file_stem()
                .unwrap()
                .to_str()
                .unwrap()
                .to_owned()
        })
        .collect()
}

fn showing_at(simulation: &mut Simulation, seconds: f64) -> String {
    simulation
        .run_until(Duration::from_secs_f64(seconds))
        .unwrap();
    simulation.showing().unwrap_or_default()
}

#[test]
fn every_screen_renders_on_every_panel_under_every_theme_with_any_data() {
    let rig = Rig::new();
    let samples = ["full", "extreme"].map(|name| {
        std::fs::read_to_string(repository().join(format!("src/samples/{name}.json"))).unwrap()
    });
    assert!(names("scripts").len() >= 12);
    for theme in names("themes") {
        let config = rig.config(&format!("theme = \"{theme}\""));
        for (screen, kind) in names("scripts")
            .iter()
            .flat_map(|screen| KINDS.map(|kind| (screen, kind)))
        {
            let mut simulation =
                Simulation::new(&Vfdash::new(), kind, &[screen], Some(config.as_ref())).unwrap();
            for (sample, second) in [&samples[0], &samples[1], "{}"].into_iter().zip(0..) {
                let sample: serde_json::Value = serde_json::from_str(sample).unwrap();
                for field in simulation
                    .data()
                    .fields()
                    .iter()
                    .filter(|field| !field.key.starts_with("time."))
                {
                    let value = sample
                        .pointer(&format!("/{}", field.key.replace('.', "/")))
                        .unwrap_or_default();
                    simulation
                        .data()
                        .set(&field.key, vfdash_sources::json::to_value(value));
                }
                simulation
                    .run_until(Duration::from_millis(second * 500))
                    .unwrap();
                assert_eq!(simulation.problems(), [""; 0]);
                assert!(
                    second == 2 || !simulation.glass().picture.is_dark(),
                    "{screen} is dark on {kind} under {theme}"
                );
            }
        }
    }
}

#[test]
fn the_themes_differ_in_their_pixels() {
    let pictures: HashSet<_> = names("themes")
        .iter()
        .map(|theme| {
            Rig::new()
                .shell(&format!("vfdash render clock --theme {theme}"))
                .ok()
        })
        .collect();
    assert!(pictures.len() >= 5 && pictures.len() == names("themes").len());
}

#[test]
fn the_classic_theme_lists_the_real_defaults_and_a_theme_inherits_what_it_leaves_out() {
    let classic: vfdash::widgets::Theme =
        toml::from_str(&std::fs::read_to_string(repository().join("themes/classic.toml")).unwrap())
            .unwrap();
    assert_eq!(classic, Default::default());
    let rig = Rig::new();
    rig.write(
        "vfdash/themes/hifi.toml",
        "extends = \"hifi\"\n[fonts]\nnormal = \"bold\"",
    );
    let render = |rig: &Rig, screen| {
        rig.shell(&format!("vfdash render {screen} --theme hifi"))
            .ok()
    };
    assert_eq!(render(&rig, "clock"), render(&Rig::new(), "clock"));
    assert_ne!(render(&rig, "track"), render(&Rig::new(), "track"));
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
    let rig = Rig::new();
    for (name, script) in [
        ("a", "text(1).duration(2)"),
        ("b", "txet(2)"),
        ("c", "text(3).duration(1)"),
        ("d", "text(4"),
        ("e", "()"),
    ] {
        rig.write(&format!("many/{name}.rhai"), script);
    }
    let mut simulation = Simulation::new(
        &Vfdash::new(),
        "mdm166a",
        &[rig.path("many").to_str().unwrap()],
        None,
    )
    .unwrap();
    assert_eq!(
        [0.5, 2.5, 3.5, 5.5].map(|seconds| showing_at(&mut simulation, seconds)),
        ["a", "c", "a", "c"]
    );
    assert_eq!(simulation.problems().len(), 2);
}

#[test]
fn a_marquee_keeps_its_place_when_its_script_runs_again() {
    let title = "The Example Orchestra - A Rather Long Title (Live in Lisbon)";
    let mut still = Rig::new().simulate("mdm166a", &format!("marquee(\"{title}\")"));
    let mut rerun = Rig::new().simulate("mdm166a", &format!("every(1); marquee(\"{title}\")"));
    let start = still.glass().picture;
    for simulation in [&mut still, &mut rerun] {
        simulation.run_until(Duration::from_millis(7500)).unwrap();
    }
    assert!(still.glass().picture == rerun.glass().picture && still.glass().picture != start);
}

#[test]
fn the_night_window_spans_midnight_also_when_started_inside_it() {
    let rig = Rig::new();
    rig.config("[care]\nnight = { from = \"22:30\", until = \"06:30\", brightness = \"dim\" }");
    rig.write("idle.json", "{}");
    let is_night = |start: &str, seconds: u32| {
        let line = format!(
            "vfdash render date --config vfdash/config.toml --state idle.json --icons --at 2026-01-31T{start} --seconds {seconds}"
        );
        rig.shell(&line).ok().contains("brightness: 0.5")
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
    let rig = Rig::new();
    let config = rig.config("[care]\nidle = { after = \"10m\" }\nshift = \"2m\"\nvideo = \"dim\"");
    // A simulation holds a sole screen on show, which would count as being asked for.
    let screens = [&rig.write("a.rhai", "text(\"Label\")"), "volume"];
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
