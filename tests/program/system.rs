//! System figures against `/proc`, and the clock.

use std::io::{Read, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use serde_json::json;
use vfdash::core::{Data, Now};
use vfdash_sources::Clock;

use crate::support::usage::field;
use crate::support::wire::Watch;
use crate::support::{Rig, binary, lacks, skip, until, until_seen};

fn read(path: &str) -> String {
    std::fs::read_to_string(path).unwrap()
}

/// Busy ticks, all ticks, and bytes received on the loopback.
fn counters() -> [f64; 3] {
    let ticks: Vec<f64> = read("/proc/stat")
        .split_whitespace()
        .skip(1)
        .take(8)
        .map(|it| it.parse().unwrap())
        .collect();
    let all: f64 = ticks.iter().sum();
    [
        all - ticks[3] - ticks[4],
        all,
        read("/sys/class/net/lo/statistics/rx_bytes")
            .trim()
            .parse()
            .unwrap(),
    ]
}

#[test]
fn cpu_memory_and_network_agree_with_proc_under_load() {
    let rig = Rig::new();
    let state = rig.start("vfdash state cpu memory network system processes disk --follow");
    let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let (mut sender, (mut receiver, _)) = (
        std::net::TcpStream::connect(listener.local_addr().unwrap()).unwrap(),
        listener.accept().unwrap(),
    );
    let (is_done, ballast) = (
        std::sync::Arc::new(AtomicBool::new(false)),
        vec![1_u8; 200 << 20],
    );
    let done = is_done.clone();
    std::thread::spawn(move || {
        let mut bytes = [7; 4096];
        while !done.load(Ordering::Relaxed)
            && sender
                .write_all(&bytes)
                .and_then(|()| receiver.read_exact(&mut bytes))
                .is_ok()
        {}
    });
    // Other tests disturb the machine, so one second in which all agree is what counts.
    let next_sample = || {
        let length =
            |state: &serde_json::Value| state["cpu"]["history"].as_array().map_or(0, Vec::len);
        let before = state.states().last().map_or(0, length);
        (
            until_seen(
                || state.states().pop().unwrap_or_default(),
                |state| length(state) > before,
            ),
            counters(),
            std::time::Instant::now(),
        )
    };
    let differences = || {
        let ((_, before, start), (seen, after, end)) = (next_sample(), next_sample());
        let figure = |pointer| {
            seen.pointer(pointer)
                .and_then(serde_json::Value::as_f64)
                .unwrap_or(f64::NAN)
        };
        let memory = read("/proc/meminfo");
        let total = field(&memory, "MemTotal:").unwrap() as f64 * 1024.0;
        let available = field(&memory, "MemAvailable:").unwrap() as f64 * 1024.0;
        assert_eq!(figure("/memory/total"), total);
        [
            figure("/cpu/load") - (after[0] - before[0]) / (after[1] - before[1]),
            figure("/memory/used") / (total - available) - 1.0,
            figure("/network/interfaces/lo/down")
                / ((after[2] - before[2]) / (end - start).as_secs_f64())
                - 1.0,
        ]
    };
    until_seen(differences, |all| {
        all.iter().all(|difference| difference.abs() < 0.08)
    });
    let own_name = read("/proc/self/comm");
    until(|| {
        state.states().pop().unwrap()["processes"]
            .to_string()
            .contains(own_name.trim())
    });
    state.reports(json!({"system.host": read("/proc/sys/kernel/hostname").trim()}));
    is_done.store(true, Ordering::Relaxed);
    std::hint::black_box(ballast);
}

#[test]
fn waiting_for_a_disk_is_not_busy() {
    let rig = Rig::new();
    if rig.shell("unshare -rm true").code != Some(0) {
        return skip("unshare cannot make a mount namespace here");
    }
    let stat = |step: u64| {
        let line = format!(
            "{0} 0 {0} {1} {2} 0 0 0 0 0",
            1000 + 5 * step,
            1000 + 10 * step,
            1000 + 80 * step
        );
        format!("cpu  {line}\ncpu0 {line}\n")
    };
    rig.write("stat", stat(0));
    let inner = [
        "-rm",
        "sh",
        "-c",
        "mount --bind stat /proc/stat && exec \"$0\" state cpu.history --follow",
        binary().to_str().unwrap(),
    ]
    .map(String::from);
    let state = rig.spawn(&mut rig.command("unshare", &inner.each_ref().map(String::as_str)));
    until(|| !state.states().is_empty());
    std::fs::File::options()
        .write(true)
        .open(rig.path("stat"))
        .unwrap()
        .write_all(stat(1).as_bytes())
        .unwrap();
    until_seen(|| state.out(), |lines| lines.contains("0.1"));
    assert!(!state.out().contains("0.9"));
}

#[test]
fn a_lone_clock_samples_nothing_and_connects_to_no_sound_server() {
    if lacks(&["strace"]) {
        return;
    }
    let rig = Rig::new();
    rig.config("auto_icons = false");
    let opened = |script: &str| {
        rig.write("a.rhai", script);
        let line = "run a.rhai --panel mdm166a:virtual --seconds 1.5";
        rig.shell(&format!(
            "strace -f -o trace -e trace=openat,connect {} {line}",
            binary().display()
        ))
        .ok();
        let trace = std::fs::read_to_string(rig.path("trace")).unwrap();
        [
            "/proc/stat",
            "/proc/meminfo",
            "/proc/net",
            "/sys/class",
            "pulse/native",
        ]
        .map(|path| trace.contains(path))
    };
    assert_eq!(opened("clock(\"%H:%M\")"), [false; 5]);
    assert_eq!(
        opened("text([cpu.load, memory.load, wifi.signal, battery.level, volume.level])"),
        [true; 5]
    );
}

#[test]
fn the_clock_follows_jumps_and_summer_time_and_speaks_the_users_language() {
    let data = Data::default();
    let zone = jiff::tz::TimeZone::posix("CET-1CEST,M3.5.0,M10.5.0/3").unwrap();
    data.install(
        "time",
        Box::new(Clock::in_zone(zone, "de_DE.UTF-8".parse().unwrap())),
    );
    let read = || vfdash::widgets::format_time("%H:%M %a %B", &data).unwrap();
    let _reads = data.track(read);
    // Ten seconds before summer time starts in 2026.
    let start = "2026-03-29T00:59:50Z"
        .parse::<jiff::Timestamp>()
        .unwrap()
        .as_second();
    let at = |uptime: i64, jump: i64| {
        data.advance(Now {
            uptime: Duration::from_secs(uptime as u64),
            wall: Duration::from_secs((start + uptime + jump) as u64),
        });
        read()
    };
    assert_eq!(
        [at(1, 0), at(2, -3600), at(3, 3600), at(4, 0), at(10, 0)].map(|time| time[..5].to_owned()),
        ["01:59", "00:59", "03:59", "01:59", "03:00"]
    );
    assert_eq!(
        (read(), data.deadline()),
        ("03:00 So März".into(), Some(Duration::from_secs(70)))
    );
}

#[test]
fn a_changed_time_zone_shows_without_a_restart_and_the_night_follows() {
    if lacks(&["/usr/share/zoneinfo/Asia/Tokyo"]) {
        return;
    }
    let rig = Rig::new();
    let set_zone = |zone: &str| {
        std::os::unix::fs::symlink(format!("/usr/share/zoneinfo/{zone}"), rig.path("new")).unwrap();
        std::fs::rename(rig.path("new"), rig.path("localtime")).unwrap();
    };
    set_zone("UTC");
    let hour = jiff::Timestamp::now().as_second() / 3600;
    rig.config(&format!(
        "care.night = {{ from = \"{}:00\", until = \"{}:00\", brightness = 0.5 }}",
        (hour + 8) % 24,
        (hour + 11) % 24
    ));
    rig.write("a.rhai", "time.second; text(date(\"%z\"))");
    let arguments = ["run", "a.rhai", "--panel", "mdm166a:virtual", "--wire", "w"];
    let _process = rig.spawn(
        rig.command(binary(), &arguments)
            .env("TZ", rig.path("localtime")),
    );
    let mut wire = crate::support::wire::Wire::new("mdm166a", rig.path("w"));
    wire.shows("text(\"+0000\")");
    assert_eq!(wire.glass().brightness, 1.0);
    set_zone("Asia/Tokyo");
    wire.shows("text(\"+0900\")");
    wire.until(|glass| glass.brightness == 0.5);
}
