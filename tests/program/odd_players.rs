//! Players that break the rules, played by a fake on a real bus.

use serde_json::json;

use crate::support::fake_player::{FakePlayer, Raw, metadata, titled};
use crate::support::usage::Usage;
use crate::support::{Process, Rig, lacks, until, until_seen};

fn with_bus(test: impl FnOnce(&Rig, &Process)) {
    if !lacks(&["dbus-daemon"]) {
        let rig = Rig::new();
        let _bus = rig.bus();
        rig.config("[media]\nprefer = [\"Dear\"]\nignore = [\"pest\"]");
        test(&rig, &rig.start("vfdash state media volume.level --follow"));
    }
}

fn positions(state: &Process) -> Vec<i64> {
    let mut all: Vec<_> = state
        .states()
        .iter()
        .filter_map(|state| state["media"]["position"].as_i64())
        .collect();
    all.dedup();
    all
}

#[test]
fn tags_of_any_type_are_understood() {
    with_bus(|rig, state| {
        let player = FakePlayer::start(rig, "odd", "Playing", titled(""));
        let cases: [(&str, Raw, &str, serde_json::Value); 16] = [
            (
                "mpris:length",
                "215000000".into(),
                "media.length",
                json!(215),
            ),
            (
                "mpris:length",
                215_000_000_u64.into(),
                "media.length",
                json!(215),
            ),
            (
                "mpris:length",
                215_000_000_i32.into(),
                "media.length",
                json!(215),
            ),
            ("mpris:length", 215e6.into(), "media.length", json!(215)),
            ("mpris:length", "abc".into(), "media.length", json!(null)),
            ("mpris:length", (-1_i64).into(), "media.length", json!(null)),
            ("mpris:length", i64::MAX.into(), "media.length", json!(null)),
            (
                "xesam:artist",
                "Low Tide".into(),
                "media.artist",
                json!("Low Tide"),
            ),
            (
                "xesam:artist",
                vec!["Low Tide", "", "Echo"].into(),
                "media.artist",
                json!("Low Tide, Echo"),
            ),
            (
                "xesam:artist",
                Vec::<String>::new().into(),
                "media.artist",
                json!(""),
            ),
            (
                "mpris:trackid",
                "track:7-b".into(),
                "media.status",
                json!("playing"),
            ),
            ("mpris:trackid", "".into(), "media.status", json!("playing")),
            ("xesam:trackNumber", "3/12".into(), "media.track", json!(3)),
            ("xesam:album", 1999_i32.into(), "media.album", json!("1999")),
            (
                "xesam:album",
                "Part 1\nPart 2\r\n\n".into(),
                "media.album",
                json!("Part 1 Part 2"),
            ),
            (
                "xesam:url",
                "file:///films/a.MKV".into(),
                "media.video",
                json!(true),
            ),
        ];
        for (number, (tag, value, key, expected)) in cases.into_iter().enumerate() {
            player.set(
                "Metadata",
                metadata([("xesam:title", number.to_string().into()), (tag, value)]),
            );
            state.reports(json!({"media.title": number.to_string(), key: expected}));
        }
        player.set(
            "Metadata",
            metadata([("xesam:url", "file:///music/Caf%C3%A9%20Set.flac".into())]),
        );
        state.reports(json!({"media.title": "Café Set"}));
    });
}

#[test]
fn properties_of_any_type_are_understood_and_stand_in_for_a_sound_server() {
    with_bus(|rig, state| {
        let player = FakePlayer::start(rig, "odd", "paused", titled("One"));
        for (property, value) in [
            ("Position", Raw::from(61e6)),
            ("Volume", "0.25".into()),
            ("Shuffle", 1_i32.into()),
            ("LoopStatus", "Track".into()),
        ] {
            player.set(property, value);
        }
        state.reports(json!({"media.status": "paused", "media.position": 61, "volume.level": 0.25, "media.shuffle": true, "media.repeat": "track"}));
        player.set("Metadata", "no map at all");
        state.reports(json!({"media.status": "paused", "media.title": ""}));
    });
}

#[test]
fn the_position_runs_between_signals_holds_in_a_pause_and_follows_seeks() {
    with_bus(|rig, state| {
        let player = FakePlayer::start(rig, "odd", "Paused", titled("One"));
        player.seek(10);
        state.reports(json!({"media.position": 10}));
        player.set("PlaybackStatus", "Playing");
        assert!(until_seen(|| positions(state), |all| all.last() >= Some(&15)).is_sorted());

        player.set_quietly("Position", 120_000_000_i64);
        until_seen(|| positions(state), |all| all.last() >= Some(&120));
        player.set_quietly("Position", 60_000_000_i64);
        player.set("PlaybackStatus", "Paused");
        state.reports(json!({"media.status": "paused", "media.position": 60}));
        player.seek(30);
        state.reports(json!({"media.position": 30}));

        // At this rate, ten minutes pass long before the test's patience ends.
        player.set("Rate", 100.0);
        player.set("PlaybackStatus", "Playing");
        until_seen(|| positions(state), |all| all.last() > Some(&630));
    });
}

#[test]
fn a_hung_player_counts_as_stopped_and_returns_when_it_wakes() {
    with_bus(|rig, state| {
        let hung = FakePlayer::start(rig, "hung", "Playing", titled("One"));
        state.reports(json!({"media.title": "One"}));
        hung.hang(true);
        state.reports(json!({"media.status": "stopped"}));
        hung.hang(false);
        state.reports(json!({"media.title": "One"}));
    });
}

#[test]
fn another_players_title_arrives_while_a_hung_one_is_still_waited_for() {
    with_bus(|rig, state| {
        let hung = FakePlayer::start(rig, "hung", "Paused", titled("One"));
        let other = FakePlayer::start(rig, "other", "Playing", titled("Two"));
        let both = json!(["hung", "other"]);
        // A busy machine can stall for as long as vfdash waits, so it gets three tries.
        let overtakes = |title: &str| {
            hung.hang(false);
            state.reports(json!({"media.players": both}));
            let calls = hung.unanswered_calls();
            hung.hang(true);
            hung.set("PlaybackStatus", "Paused");
            until(|| hung.unanswered_calls() > calls);

            other.set("Metadata", titled(title));
            state.reports(json!({"media.title": title}));
            let first = state
                .states()
                .into_iter()
                .find(|state| state["media"]["title"] == title)
                .unwrap();
            // The hung player leaves this list when the wait for its answer ends.
            first["media"]["players"] == both
        };
        assert!(
            ["A", "B", "C"].into_iter().any(overtakes),
            "each title had to wait for the hung player"
        );
    });
}

#[test]
fn a_flood_changes_nothing_and_the_next_title_gets_through() {
    with_bus(|rig, state| {
        let player = FakePlayer::start(rig, "loud", "Playing", titled("One"));
        state.reports(json!({"media.title": "One"}));
        let (lines, before) = (state.states().len(), Usage::of(state.id()));
        (0..3000).for_each(|_| player.set("Metadata", titled("One")));
        player.set("Metadata", titled("Two"));
        state.reports(json!({"media.title": "Two"}));
        assert_eq!(
            (state.states().len(), Usage::of(state.id()).threads),
            (lines + 1, before.threads)
        );
    });
}

#[test]
fn cover_art_in_every_signal_does_not_pile_up() {
    with_bus(|rig, state| {
        let (player, art) = (
            FakePlayer::start(rig, "arty", "Playing", titled("")),
            "A".repeat(1 << 20),
        );
        // More in all than the 63 MiB at which libdbus stops reading.
        for number in 0..80 {
            player.set(
                "Metadata",
                metadata([
                    ("xesam:title", number.to_string().into()),
                    ("mpris:artUrl", art.clone().into()),
                ]),
            );
            state.reports(json!({"media.title": number.to_string()}));
        }
        assert!(
            state
                .states()
                .iter()
                .skip_while(|state| state["media"]["status"] != "playing")
                .all(|state| state["media"]["status"] == "playing")
        );
    });
}

#[test]
fn mirrors_second_names_empty_browsers_and_the_ignored_never_take_over() {
    with_bus(|rig, state| {
        let real = FakePlayer::start(rig, "mpv", "Playing", titled("One"));
        state.reports(json!({"media.player": "mpv"}));
        let since = state.states().len();
        real.own("mpv.instance7");
        let _others = [
            FakePlayer::start(rig, "playerctld", "Playing", titled("One")),
            FakePlayer::start(rig, "pest", "Playing", titled("Advert")),
            FakePlayer::start(rig, "proxy", "Playing", titled("One")),
            FakePlayer::start(rig, "chromium.instance42", "Stopped", metadata([])),
            FakePlayer::start(rig, "firefox.instance1", "Playing", metadata([])),
        ];
        state.reports(json!({"media.players": ["chromium", "firefox", "mpv", "proxy"]}));
        assert!(
            state.states()[since..]
                .iter()
                .all(|state| state["media"]["player"] == "mpv" && state["media"]["title"] == "One")
        );
    });
}

#[test]
fn a_preferred_player_wins_among_equals_only() {
    with_bus(|rig, state| {
        let dear = FakePlayer::start(rig, "dear", "Playing", titled("One"));
        state.reports(json!({"media.player": "dear"}));
        let _later = FakePlayer::start(rig, "later", "Playing", titled("Two"));
        state.reports(json!({"media.players": ["dear", "later"], "media.player": "dear"}));
        dear.set("PlaybackStatus", "Paused");
        state.reports(json!({"media.player": "later"}));
    });
}

#[test]
fn a_change_that_is_never_signalled_shows_all_the_same() {
    with_bus(|rig, state| {
        let player = FakePlayer::start(rig, "mute", "Playing", titled("One"));
        state.reports(json!({"media.title": "One"}));
        player.set_quietly("Metadata", titled("Two"));
        state.reports(json!({"media.title": "Two"}));
    });
}

#[test]
fn the_bus_may_start_late_and_restart() {
    if lacks(&["dbus-daemon"]) {
        return;
    }
    let rig = Rig::new();
    let state = rig.start("vfdash state media --follow");
    state.reports(json!({"media.status": "stopped"}));
    assert_eq!(state.logs("no session bus").lines().count(), 1);
    for title in ["One", "Two"] {
        let bus = rig.bus();
        let _player = FakePlayer::start(&rig, "late", "Playing", titled(title));
        state.reports(json!({"media.title": title}));
        drop(bus);
        state.reports(json!({"media.title": ""}));
    }
}
