//! The figures that no peer has a match for.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Sender, channel};
use std::time::{Duration, Instant};

use vfdash::drivers::hp53131a::{Hp53131a, Scanner};
use vfdash::drivers::transport::{SpiBus, SpiConfig, SpiRecord, parse_wire_line};

use crate::measure::{BYTES_PER_MB, BenchmarkedProgram, measure};
use crate::setups::{LONG_TITLE, start_screen};
use crate::support::paths::vfdash_binary;
use crate::support::test_env::TestEnv;

const MEASURING_TIME: Duration = Duration::from_secs(20);
/// The time between two words of the HP's scan.
const SCAN_PERIOD_MICROSECONDS: u128 = 976;

pub fn run() {
    println!("\n| Figure | |\n| --- | --- |");
    print_traffic();
    print_spectrum_and_plugins();
    print_scan_jitter();
    let bytes = vfdash_binary().metadata().unwrap().len();
    let megabytes = bytes as f64 / BYTES_PER_MB;
    println!("| Size of the binary | {megabytes:.1} MB |");
}

fn print_traffic() {
    let env = TestEnv::new();
    env.write("title.rhai", format!("marquee(\"{LONG_TITLE}\")"));
    env.write("seconds.rhai", "clock(\"%H:%M:%S\")");
    env.write("blink.rhai", "text(\"Alarm\").blink()");
    for (kind, unit) in [
        ("mdm166a", "reports"),
        ("dm140gink", "reports"),
        ("tf5100", "bytes"),
    ] {
        let title = traffic_per_frame(&env, "title", kind, unit);
        let seconds = traffic_per_frame(&env, "seconds", kind, unit);
        let blink = traffic_per_frame(&env, "blink", kind, unit);
        println!(
            "| `{kind}`, {unit} a frame: marquee, seconds, blink \
             | {title:.1}, {seconds:.1}, {blink:.1} |"
        );
    }
}

/// The mean number of `bytes` or `reports` in a frame, after the first second.
fn traffic_per_frame(env: &TestEnv, script: &str, kind: &str, unit: &str) -> f64 {
    let line = format!("vfdash render {script}.rhai --panel {kind} --seconds 59 --wire w");
    env.run(&line).succeeds();
    let log = env.read("w");
    let writes: Vec<_> = log
        .lines()
        .filter_map(|line| parse_wire_line(line).unwrap())
        .filter(|write| write.time.as_secs() >= 1)
        .collect();
    let total = if unit == "bytes" {
        writes.iter().map(|write| write.bytes.len()).sum()
    } else {
        writes.len()
    };
    // The writes of a frame have the same time.
    let frames = writes.chunk_by(|one, next| one.time == next.time).count();
    total as f64 / frames as f64
}

fn print_spectrum_and_plugins() {
    let programs = [start_spectrum(), start_plugin(10), start_plugin(100)];
    let [spectrum, slow, fast] = measure(programs, MEASURING_TIME);
    println!(
        "| The spectrum screen on pink noise | {:.1} ms of CPU a second |",
        spectrum.cpu_microseconds / 1000.0
    );
    println!(
        "| A plugin at 10, and at 100 lines a second | {:.1}, {:.1} ms of CPU a second |",
        slow.cpu_microseconds / 1000.0,
        fast.cpu_microseconds / 1000.0
    );
}

fn start_spectrum() -> BenchmarkedProgram {
    let env = TestEnv::new();
    env.write_config("options.spectrum.always = true");
    env.run("ffmpeg -nostdin -v error -f lavfi -i anoisesrc=d=60:c=pink -ac 2 noise.wav")
        .succeeds();
    let mut helpers = env.start_sound_server("pulseaudio");
    helpers.insert(0, env.start("paplay noise.wav"));
    start_screen(env, "spectrum", helpers)
}

fn start_plugin(lines_per_second: u32) -> BenchmarkedProgram {
    let env = TestEnv::new();
    let pause = 1.0 / f64::from(lines_per_second);
    let counter = format!("while sleep {pause}; do echo $((n += 1)); done");
    env.write_config(&format!(r#"plugin.p.command = ["sh", "-c", "{counter}"]"#));
    env.write("a.rhai", "text(plugin.p)");
    start_screen(env, "a.rhai", Vec::new())
}

/// An SPI bus that only reports the time of each transfer.
struct TimestampingSpiBus {
    times: Sender<Instant>,
}

impl SpiBus for TimestampingSpiBus {
    fn configure(&mut self, _: SpiConfig) -> std::io::Result<()> {
        Ok(())
    }

    fn transfer(&mut self, _: &[SpiRecord]) -> std::io::Result<()> {
        self.times
            .send(Instant::now())
            .map_err(std::io::Error::other)
    }
}

fn print_scan_jitter() {
    let times = scan_with_every_core_busy();
    // The first and the last transfer are not part of the steady scan.
    let mut errors = Vec::new();
    for pair in times[1..times.len() - 1].windows(2) {
        let period = (pair[1] - pair[0]).as_micros();
        errors.push(period.abs_diff(SCAN_PERIOD_MICROSECONDS));
    }
    errors.sort();
    let percentile = |percent: usize| errors[(errors.len() - 1) * percent / 100];
    println!(
        "| HP scan with every core busy, error of the {SCAN_PERIOD_MICROSECONDS} µs period: \
         median, 99 %, worst | {}, {}, {} µs |",
        percentile(50),
        percentile(99),
        percentile(100)
    );
}

/// The time of each transfer.
fn scan_with_every_core_busy() -> Vec<Instant> {
    let (sender, times) = channel();
    let is_done = AtomicBool::new(false);
    std::thread::scope(|scope| {
        for _ in 0..std::thread::available_parallelism().unwrap().get() {
            scope.spawn(|| while !is_done.load(Ordering::Relaxed) {});
        }
        let bus = TimestampingSpiBus { times: sender };
        let mut panel = Hp53131a::new(Scanner::start(bus, Default::default()).unwrap());
        panel.set_text("JITTER");
        panel.flush().unwrap();
        std::thread::sleep(MEASURING_TIME);
        is_done.store(true, Ordering::Relaxed);
    });
    times.try_iter().collect()
}
