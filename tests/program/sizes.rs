//! The shipped screens on panels of other sizes than 16 pixels high, and the shift against burn-in.

use std::collections::HashSet;
use std::time::Duration;

use embedded_graphics::prelude::*;
use vfdash::core::Bitmap;
use vfdash::{Simulation, Vfdash};

use crate::support::lcd_client::LcdprocTestClient;
use crate::support::lcdproc_server::{lcdproc_port, start_lcdproc_server};
use crate::support::observed_panel::ObservedPanel;
use crate::support::paths::repository;
use crate::support::test_env::TestEnv;

/// The first and last lit column, and the first and last lit row, of a picture in text.
fn lit_bounds(picture: &str) -> [usize; 4] {
    let rows: Vec<_> = picture.lines().collect();
    let is_lit = |row: &&str| row.contains('#');
    [
        rows.iter().filter_map(|row| row.find('#')).min().unwrap(),
        rows.iter().filter_map(|row| row.rfind('#')).max().unwrap(),
        rows.iter().position(is_lit).unwrap(),
        rows.iter().rposition(is_lit).unwrap(),
    ]
}

#[test]
fn every_shipped_screen_uses_the_height_that_it_has() {
    let env = TestEnv::new();
    for file in repository().join("scripts").read_dir().unwrap() {
        let path = file.unwrap().path();
        let screen = path.file_stem().unwrap().to_str().unwrap();
        for (panel, height) in [
            ("ssd1306 --size 128x32", 32),
            ("sh1106", 64),
            ("framebuffer --size 256x64", 64),
            ("framebuffer --size 256x128", 128),
        ] {
            let render = format!("vfdash render {screen} --panel {panel}");
            env.run(&format!("{render} --state extreme")).succeeds();
            let picture = env.run(&render).succeeds();
            let [_, _, top, bottom] = lit_bounds(&picture);
            // A message is one line, in the middle.
            let least = if screen == "message" { 14 } else { height / 2 };
            assert!(bottom - top + 1 >= least, "{screen} on {panel}\n{picture}");
        }
    }
}

#[test]
fn the_clock_fills_an_oled() {
    let picture = TestEnv::new()
        .run("vfdash render clock --panel ssd1306 --state empty --at 2026-01-31T08:30:00")
        .succeeds();
    let above_the_date: Vec<_> = picture.lines().take(55).collect();
    let [left, right, top, bottom] = lit_bounds(&above_the_date.join("\n"));
    assert!(right - left >= 118 && bottom - top >= 45, "{picture}");
}

/// Where a dot is drawn in each of six minutes.
fn places_of_a_dot(env: &TestEnv, panel: &str, script: &str) -> HashSet<[usize; 4]> {
    env.write("dot.rhai", script);
    let place_at = |minute| {
        let line = format!("vfdash render dot.rhai --panel {panel} --at 2026-01-31T18:3{minute}");
        lit_bounds(&env.run(&line).succeeds())
    };
    (0..6).map(place_at).collect()
}

#[test]
fn only_an_oled_is_shifted_unasked_and_a_picture_of_its_own_size_is_never_cut() {
    let env = TestEnv::new();
    let dot = "bitmap([\"#\"])";
    assert_eq!(places_of_a_dot(&env, "ssd1306", dot).len(), 6);
    assert_eq!(places_of_a_dot(&env, "mdm166a", dot).len(), 1);

    let diagonal = "canvas(panel.width, panel.height).line(0, 0, 127, 63)";
    let whole = HashSet::from([[0, 127, 0, 63]]);
    assert_eq!(places_of_a_dot(&env, "ssd1306", diagonal), whole);

    env.write_config("[care]\nshift = 0");
    assert_eq!(places_of_a_dot(&env, "ssd1306", dot).len(), 1);
}

#[test]
fn text_that_a_slow_panel_slows_down_is_still_read_to_its_end() {
    let env = TestEnv::new();
    // Each 150 ms this is 1.35 pixels, which become 1.
    let long = "marquee(\"One two three four five six seven eight nine ten END\").speed(9)";
    let other = env.write("other.rhai", "text(1)");
    let end = env.simulate("imon-lcd", "text(\"END\").align(\"right\")");
    let right_end = |picture: Bitmap| (80..96).map(|x| picture.column(x)).collect::<Vec<_>>();
    let end = right_end(end.glass().picture);
    for script in [long.to_owned(), format!("{long}.on_change(cpu.load)")] {
        let screens = [&env.write("long.rhai", &script), other.as_str()];
        let mut simulation = Simulation::new(&Vfdash::new(), "imon-lcd", &screens, None).unwrap();
        simulation.data().set("cpu.load", 0.7);
        let mut last_picture = simulation.glass().picture;
        for time in (0..60_000).step_by(150) {
            simulation.run_until(Duration::from_millis(time)).unwrap();
            if simulation.showing().as_deref() != Some("long") {
                break;
            }
            last_picture = simulation.glass().picture;
        }
        assert_eq!(right_end(last_picture), end, "{script}");
    }
}

#[test]
fn a_script_chooses_by_size() {
    let env = TestEnv::new();
    let script = "canvas(by_size(1, 2, 3, 4), by_size(1, 2)).invert()";
    env.write(
        "a.rhai",
        format!("column([row([{script}]).height(by_size(1, 2))])"),
    );
    for (panel, expected) in [
        ("imon-lcd", [0, 0, 0, 0]),
        ("ssd1306 --size 128x32", [0, 1, 0, 1]),
        ("ssd1306", [0, 2, 0, 1]),
        ("framebuffer --size 256x64", [0, 3, 0, 1]),
        ("framebuffer --size 320x240", [0, 5, 0, 3]),
    ] {
        let line = format!("vfdash render a.rhai --panel {panel}");
        assert_eq!(lit_bounds(&env.run(&line).succeeds()), expected, "{panel}");
    }
}

#[test]
fn check_tries_every_size() {
    let env = TestEnv::new();
    for size in 0..4 {
        let script = format!("if by_size(0, 1, 2, 3) == {size} {{ nope() }} else {{ text(1) }}");
        env.write("a.rhai", script);
        env.run("vfdash check a.rhai").fails_with("`nope`");
    }
}

#[test]
fn a_size_that_the_panel_cannot_have_is_refused() {
    let env = TestEnv::new();
    for (arguments, expected) in [
        ("mdm166a --size 128x64", "mdm166a is always 96x16"),
        ("ssd1306 --size 128x48", "\"128x64\" or \"128x32\""),
        ("framebuffer --size 0x0", "a width and a height"),
        ("framebuffer --size 99999999999x1", "a width and a height"),
    ] {
        let line = format!("vfdash render clock --panel {arguments}");
        env.run(&line).fails_with(expected);
    }
}

#[test]
fn a_client_s_big_digits_are_of_one_size_on_an_oled_and_its_last_row_is_whole() {
    let env = TestEnv::new();
    let (server, mut wire) = start_lcdproc_server(&env, "ssd1306");
    let mut client = LcdprocTestClient::greeted(lcdproc_port(&server));
    client.execute("screen_add s\nscreen_set s -heartbeat off");
    for (index, digit) in ["1 1", "4 2", "7 10", "8 3", "11 0"].iter().enumerate() {
        client.execute(&format!(
            "widget_add s d{index} num\nwidget_set s d{index} {digit}"
        ));
    }
    client.execute("widget_add s t string\nwidget_set s t 1 8 g");
    let digits = "row([digits(\"12:30\"), spacer()]).height(32)";
    let expected = format!("column([{digits}, spacer(), text(\"g\").font(\"mono\")])");
    // The shift moves it sideways by the time of day.
    let expected = env.simulate("framebuffer", &expected).glass().picture;
    wire.wait_until(|glass| {
        let moved = |left| Bitmap::from_fn(expected.size(), |x, y| glass.picture.get(x + left, y));
        (0..=2).any(|left| moved(left) == expected)
    });
}
