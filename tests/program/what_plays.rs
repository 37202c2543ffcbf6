//! The screens and icons for each kind of thing that plays.

use serde_json::{Value as Json, json};

use crate::support::test_env::TestEnv;

/// The output of `vfdash render` with these arguments, while a player plays this.
fn render(arguments: &str, mut media: Json) -> String {
    let env = TestEnv::new();
    media["status"] = "playing".into();
    env.write("state.json", json!({"media": media}).to_string());
    env.run(&format!("vfdash render --state state.json {arguments}"))
        .succeeds()
}

/// What a script draws on an MDM166A.
fn picture_of(script: &str) -> String {
    let env = TestEnv::new();
    env.render(&env.write("expected.rhai", script), json!({}))
}

fn top_row(picture: &str) -> Vec<&str> {
    picture.lines().take(8).collect()
}

#[test]
fn now_playing_names_each_kind_in_its_own_way() {
    for (media, heading) in [
        (
            json!({"kind": "episode", "show": "Fog", "season": 2, "episode": 5, "title": "A"}),
            "Fog S02E05 - A",
        ),
        (
            json!({"kind": "episode", "show": "Fog", "episode": 112, "title": "A"}),
            "Fog E112 - A",
        ),
        (
            json!({"kind": "film", "artist": "An Actor", "title": "Lanterns"}),
            "Lanterns",
        ),
        (
            json!({"kind": "tv", "station": "One", "title": "News"}),
            "One - News",
        ),
        (
            json!({"kind": "tv", "station": "One", "title": "One"}),
            "One",
        ),
        (
            json!({"kind": "radio", "station": "Harbour FM"}),
            "Harbour FM",
        ),
    ] {
        let expected = picture_of(&format!("text(\"{heading}\")"));
        let shown = render("now-playing", media);
        assert_eq!(top_row(&shown), top_row(&expected), "{heading}");
    }
    let radio = json!({"kind": "radio", "station": "Harbour FM", "artist": "Jo", "title": "Hi"});
    let expected = picture_of("column([text(\"Jo - Hi\"), text(\"Harbour FM\")])");
    assert_eq!(render("now-playing", radio), expected);
}

#[test]
fn a_film_has_the_time_left() {
    let film = json!({"kind": "film", "video": true, "title": "A", "position": 60, "length": 5400});
    let second_page = render("now-playing --panel hp53131a --seconds 4", film);
    assert!(second_page.contains("-1:28:56"), "{second_page}");
}

#[test]
fn the_format_screen_says_what_is_known() {
    for (media, lines) in [
        (
            json!({"codec": "flac", "bit_depth": 24, "sample_rate": 96000, "channels": 2}),
            json!(["FLAC 24/96", "Stereo"]),
        ),
        (
            json!({"codec": "pcm", "bit_depth": 16, "sample_rate": 44100}),
            json!(["PCM 16/44.1"]),
        ),
        (
            json!({"codec": "mp3", "bit_rate": 320_000, "sample_rate": 44100, "channels": 1}),
            json!(["MP3 320k", "Mono"]),
        ),
        (
            json!({"codec": "dsd", "bit_depth": 1, "sample_rate": 2_822_400}),
            json!(["DSD 64"]),
        ),
        (
            json!({"codec": "pcm", "sample_rate": 88200}),
            json!(["PCM 88.2 kHz"]),
        ),
        (json!({"bit_rate": 128_000}), json!(["128k"])),
        (
            json!({"video": true, "video_codec": "h264", "video_width": 1920, "video_height": 800, "codec": "ac3", "channels": 6}),
            json!(["H264 1080p", "AC3 5.1"]),
        ),
    ] {
        let script = format!("column({lines}.map(|line| text(line).align(\"center\"))).spread()");
        assert_eq!(render("format", media), picture_of(&script), "{lines}");
    }
    assert!(!render("format", json!({"title": "A"})).contains('#'));
}

#[test]
fn fixed_icons_follow_what_plays() {
    let all = [
        "forward", "rewind", "video", "cd", "dvd", "radio", "tv", "ac3", "dolby", "mp3",
    ];
    for (kind, media, lit) in [
        (
            "dm140gink",
            json!({"speed": 1.5, "url": "cdda://local/01.cdda"}),
            "cd",
        ),
        (
            "dm140gink",
            json!({"speed": -4, "video": true, "url": "dvd://1"}),
            "rewind video dvd",
        ),
        (
            "tf5100",
            json!({"kind": "radio", "codec": "mp3"}),
            "radio mp3",
        ),
        (
            "tf5100",
            json!({"kind": "tv", "codec": "eac3", "speed": 2}),
            "forward tv ac3 dolby",
        ),
        (
            "tf5100",
            json!({"kind": "music", "codec": "flac", "speed": 1}),
            "",
        ),
    ] {
        let output = render(&format!("clock --icons --panel {kind}"), media);
        let words: Vec<_> = output.split([' ', ',', '\n']).collect();
        let shown: Vec<_> = all
            .into_iter()
            .filter(|icon| words.contains(icon))
            .collect();
        assert_eq!(shown.join(" "), lit, "{output}");
    }
}
