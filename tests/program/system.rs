//! System figures against `/proc`, and the clock.

use std::fs::File;
use std::io::{Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use serde_json::{Value as Json, json};
use vfdash::core::{Data, Now};
use vfdash_sources::Clock;

use crate::support::observed_panel::ObservedPanel;
use crate::support::paths::vfdash_binary;
use crate::support::process::BackgroundProcess;
use crate::support::skip::{skip, skip_if_missing};
use crate::support::test_env::TestEnv;
use crate::support::usage::number_after;
use crate::support::wait::{wait_for, wait_until};
use crate::support::wire_log::WireLogReader;

fn read(path: &str) -> String {
    std::fs::read_to_string(path).unwrap()
}

/// The kernel's own figures at one moment.
struct KernelCounters {
    busy_ticks: f64,
    all_ticks: f64,
    loopback_bytes: f64,
    read_at: Instant,
}

impl KernelCounters {
    fn now() -> Self {
        // The first line is `cpu user nice system idle iowait irq softirq steal`, and more.
        let ticks: Vec<f64> = read("/proc/stat")
            .split_whitespace()
            .skip(1)
            .take(8)
            .map(|number| number.parse().unwrap())
            .collect();
        let all_ticks: f64 = ticks.iter().sum();
        let idle = ticks[3];
        let iowait = ticks[4];
        let received = read("/sys/class/net/lo/statistics/rx_bytes");
        Self {
            busy_ticks: all_ticks - idle - iowait,
            all_ticks,
            loopback_bytes: received.trim().parse().unwrap(),
            read_at: Instant::now(),
        }
    }
}

/// Keeps a processor and the loopback busy, until the flag that it returns is set.
fn start_loopback_traffic() -> Arc<AtomicBool> {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let mut sender = TcpStream::connect(listener.local_addr().unwrap()).unwrap();
    let (mut receiver, _) = listener.accept().unwrap();
    let is_done = Arc::new(AtomicBool::new(false));
    let must_stop = is_done.clone();
    std::thread::spawn(move || -> std::io::Result<()> {
        let mut bytes = [7; 4096];
        while !must_stop.load(Ordering::Relaxed) {
            sender.write_all(&bytes)?;
            receiver.read_exact(&mut bytes)?;
        }
        Ok(())
    });
    is_done
}

/// Waits until vfdash has taken another sample of the CPU.
fn wait_for_next_sample(state: &BackgroundProcess) -> Json {
    let sample_count = |state: &Json| state["cpu"]["history"].as_array().map_or(0, Vec::len);
    let before = sample_count(&state.latest_state());
    wait_for(
        || state.latest_state(),
        |state| sample_count(state) > before,
    )
}

/// How far vfdash's CPU load, used memory and download rate are from the kernel's, in one sample.
fn differences_from_kernel(state: &BackgroundProcess) -> [f64; 3] {
    wait_for_next_sample(state);
    let before = KernelCounters::now();
    let seen = wait_for_next_sample(state);
    let after = KernelCounters::now();
    let figure = |pointer| {
        let number = seen.pointer(pointer).and_then(Json::as_f64);
        number.unwrap_or(f64::NAN)
    };

    let memory = read("/proc/meminfo");
    let total = number_after(&memory, "MemTotal:").unwrap() as f64 * 1024.0;
    let available = number_after(&memory, "MemAvailable:").unwrap() as f64 * 1024.0;
    assert_eq!(figure("/memory/total"), total);

    let load = (after.busy_ticks - before.busy_ticks) / (after.all_ticks - before.all_ticks);
    let seconds = (after.read_at - before.read_at).as_secs_f64();
    let download_rate = (after.loopback_bytes - before.loopback_bytes) / seconds;
    [
        figure("/cpu/load") - load,
        figure("/memory/used") / (total - available) - 1.0,
        figure("/network/interfaces/lo/down") / download_rate - 1.0,
    ]
}

#[test]
fn cpu_memory_and_network_agree_with_proc_under_load() {
    let env = TestEnv::new();
    let state = env.start("vfdash state cpu memory network system processes disk --follow");
    let used_memory = vec![1_u8; 200 << 20];
    let is_done = start_loopback_traffic();
    // Other tests disturb the machine, so one second in which all agree is what counts.
    wait_for(
        || differences_from_kernel(&state),
        |all| all.iter().all(|difference| difference.abs() < 0.08),
    );
    let own_name = read("/proc/self/comm");
    wait_until(|| {
        let processes = state.latest_state()["processes"].to_string();
        processes.contains(own_name.trim())
    });
    state.wait_for_state(json!({"system.host": read("/proc/sys/kernel/hostname").trim()}));
    is_done.store(true, Ordering::Relaxed);
    std::hint::black_box(used_memory);
}

#[test]
fn waiting_for_a_disk_is_not_busy() {
    let env = TestEnv::new();
    if env.run("unshare -rm true").code != Some(0) {
        skip("unshare cannot make a mount namespace here");
        return;
    }
    let stat = |step: u64| {
        // Of the 100 ticks in a step, 10 are busy: half as `user` and half as `system`.
        let busy = 1000 + 5 * step;
        let idle = 1000 + 10 * step;
        let iowait = 1000 + 80 * step;
        let line = format!("{busy} 0 {busy} {idle} {iowait} 0 0 0 0 0");
        format!("cpu  {line}\ncpu0 {line}\n")
    };
    env.write("stat", stat(0));
    let script = "mount --bind stat /proc/stat && exec \"$0\" state cpu.history --follow";
    let binary = vfdash_binary();
    let arguments = ["-rm", "sh", "-c", script, binary.to_str().unwrap()];
    let state = env.spawn(&mut env.command("unshare", &arguments));
    wait_until(|| !state.states().is_empty());
    // Without truncating it, so that vfdash never finds it empty.
    let mut file = File::options().write(true).open(env.path("stat")).unwrap();
    file.write_all(stat(1).as_bytes()).unwrap();
    wait_for(|| state.stdout(), |lines| lines.contains("0.1"));
    assert!(!state.stdout().contains("0.9"));
}

#[test]
fn a_lone_clock_samples_nothing_and_connects_to_no_sound_server() {
    if skip_if_missing(&["strace"]) {
        return;
    }
    let env = TestEnv::new();
    env.write_config("auto_icons = false");
    let opened = |script: &str| {
        env.write("a.rhai", script);
        let line = "run a.rhai --panel mdm166a:virtual --seconds 1.5";
        env.run(&format!(
            "strace -f -o trace -e trace=openat,connect {} {line}",
            vfdash_binary().display()
        ))
        .succeeds();
        let trace = env.read("trace");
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
    let start: jiff::Timestamp = "2026-03-29T00:59:50Z".parse().unwrap();
    let start = start.as_second();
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
    if skip_if_missing(&["/usr/share/zoneinfo/Asia/Tokyo"]) {
        return;
    }
    let env = TestEnv::new();
    let set_zone = |zone: &str| {
        std::os::unix::fs::symlink(format!("/usr/share/zoneinfo/{zone}"), env.path("new")).unwrap();
        std::fs::rename(env.path("new"), env.path("localtime")).unwrap();
    };
    set_zone("UTC");
    let hour = jiff::Timestamp::now().as_second() / 3600;
    env.write_config(&format!(
        "care.night = {{ from = \"{}:00\", until = \"{}:00\", brightness = 0.5 }}",
        (hour + 8) % 24,
        (hour + 11) % 24
    ));
    env.write("a.rhai", "time.second; text(date(\"%z\"))");
    let arguments = ["run", "a.rhai", "--panel", "mdm166a:virtual", "--wire", "w"];
    let mut command = env.command(vfdash_binary(), &arguments);
    let _process = env.spawn(command.env("TZ", env.path("localtime")));
    let mut wire = WireLogReader::new("mdm166a", env.path("w"));
    wire.wait_for_picture("text(\"+0000\")");
    assert_eq!(wire.glass().brightness, 1.0);
    set_zone("Asia/Tokyo");
    wire.wait_for_picture("text(\"+0900\")");
    wire.wait_until(|glass| glass.brightness == 0.5);
}
