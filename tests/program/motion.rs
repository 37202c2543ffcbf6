//! Whole screens that move while their data changes.

use std::collections::HashSet;
use std::time::Duration;

use vfdash::core::{Bitmap, Motion, Picture, Room, Widget};
use vfdash::drivers::Glass;
use vfdash::widgets::{Text, Theme};
use vfdash::{Simulation, Vfdash};

use crate::support::lcd_client::LcdprocTestClient;
use crate::support::lcdproc_server::{lcdproc_port, start_lcdproc_server};
use crate::support::observed_panel::ObservedPanel;
use crate::support::paths::read_repository_file;
use crate::support::simulation::all_panel_kinds;
use crate::support::test_env::TestEnv;
use crate::support::wait::wait_until;

const FRAME: Duration = Duration::from_millis(50);
const FRAMES_PER_SECOND: u32 = 20;
const HOSTS: [&str; 2] = ["livingroom-htpc", "livingroom-htpc-under-the-television"];

/// It has one digit, two or three, so the text's width changes too.
fn percent_at(second: u64) -> u64 {
    let percents = [7, 42, 100, 11, 3, 68, 91];
    percents[second as usize % percents.len()]
}

/// Each frame of so many seconds, with the load that it shows.
fn record_frames(simulation: &mut Simulation, seconds: u32) -> Vec<(u64, Glass)> {
    let mut frames = Vec::new();
    for number in 0..FRAMES_PER_SECOND * seconds {
        let time = FRAME * number;
        let percent = percent_at(time.as_secs());
        simulation.data().set("cpu.load", percent as f64 / 100.0);
        simulation.run_until(time).unwrap();
        frames.push((percent, simulation.glass()));
    }
    frames
}

fn readme_script() -> String {
    let readme = read_repository_file("README.md");
    let (_, from_script) = readme.split_once("```rhai").unwrap();
    let (script, _) = from_script.split_once("```").unwrap();
    script.into()
}

fn record_readme_script(kind: &str, host: &str) -> Vec<(u64, Glass)> {
    let mut simulation = TestEnv::new().simulate(kind, &readme_script());
    simulation.data().set("system.host", host);
    record_frames(&mut simulation, 59)
}

/// The columns of a line of text, up to its last lit one.
fn columns_of(words: &str) -> Vec<u32> {
    const WIDTH: u32 = 400;
    let text = Text::plain(words, &Theme::default());
    let room = Room::pixels(WIDTH, 8);
    let (picture, _) = Motion::default().draw(room, Duration::ZERO, |canvas| text.draw(canvas));
    let Picture::Pixels(bitmap) = picture else {
        panic!("these are cells")
    };
    let mut columns: Vec<_> = (0..WIDTH).map(|x| bitmap.column(x)).collect();
    while columns.last() == Some(&0) {
        columns.pop();
    }
    columns
}

/// The columns of the upper or the lower line of a pixel panel.
fn line_of(picture: &Bitmap, line: u32, width: u32) -> Vec<u32> {
    (0..width)
        .map(|x| (picture.column(x) >> (8 * line)) & 0xFF)
        .collect()
}

#[test]
fn the_readmes_script_runs_unchanged_on_every_kind_of_panel() {
    for kind in all_panel_kinds() {
        let mut simulation = TestEnv::new().simulate(kind, &readme_script());
        simulation.data().set("system.host", "livingroom-htpc");
        let frames = record_frames(&mut simulation, 20);
        assert_eq!(simulation.problems(), [""; 0], "{kind}");
        assert!(
            frames.iter().all(|(_, glass)| !glass.picture.is_dark()),
            "{kind}"
        );
        let pictures: HashSet<_> = frames
            .iter()
            .map(|(_, glass)| glass.picture.to_string())
            .collect();
        assert!(pictures.len() >= 5, "{kind}: the load does not show");

        let texts = frames.iter().filter_map(|(_, glass)| glass.text.first());
        let all_text = texts.map(|text| text.to_lowercase()).collect::<String>();
        for words in ["living", "is at", "%", "18:30"] {
            assert!(
                all_text.is_empty() || all_text.contains(words),
                "{kind}: no `{words}`"
            );
        }
    }
}

#[test]
fn the_readmes_script_shows_all_of_its_text_and_its_clock_on_the_pixel_panels() {
    for (kind, width) in [("dm140gink", 112), ("mdm166a", 96)] {
        for host in HOSTS {
            let frames = record_readme_script(kind, host);
            let mut offsets = Vec::new();
            let mut has_shown_end = false;
            for (percent, glass) in &frames {
                let mut text = columns_of(&format!("{host} is at {percent}%"));
                // The shorter name fits on the wider panel.
                text.resize(text.len().max(width as usize), 0);
                let shown = line_of(&glass.picture, 0, width);
                if let Some(offset) = text.windows(shown.len()).position(|part| part == shown) {
                    offsets.push(offset);
                }
                if text.ends_with(&shown) {
                    has_shown_end = true;
                }
                assert!(
                    line_of(&glass.picture, 1, width).starts_with(&columns_of("18:30")),
                    "{}",
                    glass.picture
                );
            }
            let furthest = *offsets.iter().max().unwrap();
            assert!(has_shown_end, "{kind}, {host}: it got to column {furthest}");
            assert!(
                (0..furthest)
                    .step_by(8)
                    .all(|offset| offsets.contains(&offset)),
                "{kind}, {host}: it jumps"
            );
        }
    }
}

#[test]
fn the_readmes_script_shows_all_of_its_text_and_its_clock_on_the_segment_panels() {
    for kind in ["tf5100", "hp53131a"] {
        for host in HOSTS {
            let frames = record_readme_script(kind, host);
            let has_shown = |words: &str| {
                frames
                    .iter()
                    .any(|(_, glass)| glass.text[0].contains(words))
            };
            let text = format!("{host} is at").to_uppercase();
            for start in 0..=text.len() - 6 {
                assert!(
                    has_shown(&text[start..start + 6]),
                    "{kind}: no `{}`",
                    &text[start..start + 6]
                );
            }
            let shows_end =
                |(percent, glass): &(u64, Glass)| glass.text[0].contains(&format!("AT {percent}%"));
            assert!(frames.iter().any(shows_end), "{kind}, {host}");
            assert!(has_shown("18:30"), "{kind}, {host}");
        }
    }
}

#[test]
fn screens_take_turns_at_their_pace_while_their_values_change() {
    let env = TestEnv::new();
    let scripts = ["a", "b"].map(|name| {
        let script = format!(r#"text("{name} " + percent(cpu.load)).duration(3)"#);
        env.write(&format!("{name}.rhai"), script)
    });
    let scripts = scripts.each_ref().map(String::as_str);
    let mut simulation = Simulation::new(&Vfdash::new(), "hp53131a", &scripts, None).unwrap();
    let frames = record_frames(&mut simulation, 12);
    // The first letter, in the middle of each second.
    let frames_per_second = FRAMES_PER_SECOND as usize;
    let each_second: String = frames
        .iter()
        .skip(frames_per_second / 2)
        .step_by(frames_per_second)
        .map(|(_, glass)| &glass.text[0][..1])
        .collect();
    assert_eq!(each_second, "AAABBBAAABBB");
}

#[test]
fn a_screen_whose_text_is_always_new_still_gives_way() {
    let env = TestEnv::new();
    let words = r#"["alpha bravo charlie delta", "echo foxtrot golf hotel india"][every(1) % 2]"#;
    let scripts = [
        env.write("a.rhai", format!("marquee({words})")),
        env.write("b.rhai", r#"text("OTHER")"#),
    ];
    let scripts = scripts.each_ref().map(String::as_str);
    let mut simulation = Simulation::new(&Vfdash::new(), "tf5100", &scripts, None).unwrap();
    assert!(
        record_frames(&mut simulation, 40)
            .iter()
            .any(|(_, glass)| glass.text[0].trim() == "OTHER")
    );
}

#[test]
fn rows_of_no_length_are_held_to_a_floor() {
    let env = TestEnv::new();
    env.write("quick.toml", "[timing]\nrow = 0");
    for script in [
        r#"text("one two three four five six").wrap()"#,
        "column([text(1), text(2)])",
    ] {
        env.write("a.rhai", script);
        env.run("vfdash render a.rhai --theme quick.toml --panel hp53131a --seconds 10 --wire w")
            .succeeds();
        let frames = env.read("w").lines().count();
        assert_eq!(frames, 201, "{script}: one each 50 ms");
    }
}

/// Sets a widget again and again, with `N` as a rising figure, until the panel shows `end`.
fn assert_scrolls_on(set_up: &str, setting: &str, end: &str) {
    let env = TestEnv::new();
    let (server, mut wire) = start_lcdproc_server(&env, "tf5100");
    let mut client = LcdprocTestClient::greeted(lcdproc_port(&server));
    client.execute(&format!("screen_add s\n{set_up}"));
    let mut figures = (0..10).cycle();
    // Far more often than the text moves, so it never stands unchanged for a whole step.
    wait_until(|| {
        let figure = figures.next().unwrap();
        client.execute(&setting.replace('N', &figure.to_string()));
        wire.glass().text[0].contains(end)
    });
}

#[test]
fn lcdproc_widgets_scroll_on_while_a_figure_in_them_rises() {
    let scroller = "widget_add s a scroller";
    assert_scrolls_on(
        scroller,
        "widget_set s a 3 1 8 1 m 1 00:45:0N/01:30:00",
        "30:00",
    );
    assert_scrolls_on(
        scroller,
        "widget_set s a 3 1 8 1 h 1 00:45:0N/01:30:00",
        "30:00",
    );
    assert_scrolls_on(
        scroller,
        r#"widget_set s a 1 1 8 1 v 2 "time 0N of the  last""#,
        "LAST",
    );
    assert_scrolls_on(
        "widget_add s a title",
        r#"widget_set s a "load N% at last""#,
        "LAST",
    );
    let frame = "widget_add s f frame\nwidget_set s f 1 1 8 1 8 2 v 2\nwidget_add s a string -in f";
    let last = "widget_add s b string -in f\nwidget_set s b 1 2 last";
    assert_scrolls_on(&format!("{frame}\n{last}"), "widget_set s a 1 1 N", "LAST");
}
