//! The same thing over and over, while memory, threads and open files stay flat.
//! These are the short forms; `docs/performance.md` has the command for the full ones.

use serde_json::json;

use crate::support::fake_player::{FakePlayer, titled};
use crate::support::usage::Usage;
use crate::support::wire::{SerialPanel, Watch, emulator};
use crate::support::{Process, Rig, lacks, until, until_seen};

/// The allocator's own comings and goings.
const SLACK_KIB: u64 = 512;

fn rounds(short: usize, full: usize) -> usize {
    if std::env::var_os("VFDASH_SOAK").is_some() {
        full
    } else {
        short
    }
}

fn is_flat(warm: &Usage, now: &Usage) -> bool {
    now.resident_kib <= warm.resident_kib + SLACK_KIB
        && now.threads <= warm.threads
        && now.open_files <= warm.open_files
}

fn report(what: &str, [warm, last]: [Usage; 2]) {
    let figures = |it: Usage| {
        format!(
            "{} KiB, {} threads, {} files",
            it.resident_kib, it.threads, it.open_files
        )
    };
    println!("{what}: from {} to {}", figures(warm), figures(last));
}

/// The first quarter of the rounds is for warming up.
fn stays_flat(what: &str, process: &Process, rounds: usize, mut round: impl FnMut(usize)) {
    (0..rounds / 4).for_each(&mut round);
    let warm = Usage::of(process.id());
    (rounds / 4..rounds).for_each(round);
    let last = until_seen(
        || (warm, Usage::of(process.id())),
        |(warm, now)| is_flat(warm, now),
    )
    .1;
    report(&format!("{rounds} {what}"), [warm, last]);
}

#[test]
fn a_process_that_has_ended_is_not_taken_for_a_flat_one() {
    let mut child = std::process::Command::new("sleep")
        .arg("600")
        .spawn()
        .unwrap();
    until(|| Usage::if_running(child.id()).is_some());
    child.kill().unwrap();
    // Until it is waited for, it still has its folder in /proc.
    until(|| Usage::if_running(child.id()).is_none());
    assert!(std::panic::catch_unwind(|| Usage::of(child.id())).is_err());
    child.wait().unwrap();
}

#[test]
fn days_of_screens() {
    let (rig, hours) = (Rig::new(), rounds(2, 30 * 24));
    let step = |minute: usize| {
        let (status, level) = (
            if minute % 60 < 5 {
                "playing"
            } else {
                "stopped"
            },
            (minute % 100) as f64 / 100.0,
        );
        let title = format!(
            "Track {minute} {}",
            char::from_u32(0x4E00 + minute as u32 % 20_000).unwrap()
        );
        let media = json!({"status": status, "title": title, "artist": "Low Tide", "position": 0, "length": 200});
        json!({"at": 60 * minute, "media": media, "volume.level": level, "cpu.load": level, "temperature.cpu": 90.0 * level})
    };
    let last = json!({"at": 3600 * hours, "plugin.is_over": true});
    rig.write(
        "story",
        (0..60 * hours)
            .map(step)
            .chain([last])
            .map(|it| format!("{it}\n"))
            .collect::<String>(),
    );
    rig.write(
        "end.rhai",
        "every(1); if plugin.is_over == true { text(date(\"%j %H:%M\")).priority(\"alert\") }",
    );
    let screens = "clock now-playing volume track cpu date memory temperature end.rhai";
    let line = format!(
        "vfdash render {screens} --state story --at 2026-01-01T00:00 --seconds {}",
        3600 * hours + 5
    );
    let (mut process, mut samples) = (rig.start(&line), Vec::new());
    while process.is_running() {
        samples.extend(Usage::if_running(process.id()));
        std::thread::sleep(std::time::Duration::from_millis(20));
    }
    let (warm, late) = (samples[samples.len() / 4], samples[samples.len() * 19 / 20]);
    assert!(is_flat(&warm, &late), "{warm:?} {late:?}");
    let expected = format!("text(\"{:03} {:02}:00\")", 1 + hours / 24, hours % 24);
    assert_eq!(
        process.out(),
        crate::support::glass_of("mdm166a", &expected)
            .picture
            .to_string()
    );
    report(&format!("{hours} simulated hours"), [warm, late]);
}

#[test]
fn reloads() {
    let rig = Rig::new();
    rig.write("a.rhai", "");
    let (process, mut wire) = rig.display("hp53131a", "a.rhai");
    stays_flat("reloads", &process, rounds(200, 10_000), |round| {
        let script = format!("fn f{round}() {{ `${{plugin.p{round}}}{round}` }} text(f{round}())");
        std::fs::rename(rig.write("new", script), rig.path("a.rhai")).unwrap();
        wire.reads(&round.to_string());
    });
}

#[test]
fn runs_whose_closures_hold_their_own_variables() {
    for cycle in [
        "let g = #{ grid: [] }; g.grid.pad(1536, 0); g.size = || g.grid.len();",
        "let l = []; l.pad(1536, 0); l += || l;",
        "let big = []; big.pad(1536, 0); let a = 0; let b = || [a, big]; a = || b;",
        "fn tie() { let g = #{ grid: [] }; g.grid.pad(1536, 0); g.size = || g; 1 } tie();",
    ] {
        let rig = Rig::new();
        rig.write(
            "a.rhai",
            format!("every(0.05); {cycle} state.runs += 1; text(state.runs)"),
        );
        let (process, mut wire) = rig.display("hp53131a", "a.rhai");
        stays_flat("runs with a closure", &process, rounds(60, 1000), |round| {
            wire.until(|glass| {
                glass.text[0]
                    .trim()
                    .parse()
                    .is_ok_and(|runs: usize| runs > round)
            });
        });
    }
}

#[test]
fn replugs() {
    let rig = Rig::new();
    rig.write("a.rhai", "text(\"HERE\")");
    let (process, mut topfield) = (rig.start("vfdash run a.rhai --panel tf5100:tty"), None);
    stays_flat("replugs", &process, rounds(20, 1000), |_| {
        topfield = None;
        topfield
            .insert(SerialPanel::plug(&rig.path("tty"), emulator("tf5100")))
            .reads("HERE");
    });
    assert!(process.log().lines().count() < 20, "{}", process.log());
}

#[test]
fn player_restarts() {
    if lacks(&["dbus-daemon"]) {
        return;
    }
    let rig = Rig::new();
    rig.write("a.rhai", "text(media.title)");
    let (_bus, (process, mut wire), mut player) =
        (rig.bus(), rig.display("hp53131a", "a.rhai"), None);
    stays_flat("player restarts", &process, rounds(60, 1000), |round| {
        player = None;
        player = Some(FakePlayer::start(
            &rig,
            &format!("fake.instance{round}"),
            "Playing",
            titled(&round.to_string()),
        ));
        wire.reads(&round.to_string());
    });
}

#[test]
fn plugin_crashes() {
    let rig = Rig::new();
    // A good run between crashes keeps the back-off short.
    rig.config(
        "[plugin.p]\ncommand = [\"sh\", \"-c\", \"[ -e crash ] && rm crash && kill -KILL $$; cat value\"]\nevery = 0.2",
    );
    rig.write("a.rhai", "text(plugin.p)");
    let (process, mut wire) = rig.display("hp53131a", "a.rhai");
    stays_flat("plugin crashes", &process, rounds(12, 1000), |round| {
        rig.write("vfdash/crash", "");
        until(|| !rig.path("vfdash/crash").exists());
        rig.write("vfdash/value", round.to_string());
        wire.reads(&round.to_string());
        // Between two runs, when it has no pipes open.
        until(|| Usage::of(process.id()).children == 0);
    });
}
