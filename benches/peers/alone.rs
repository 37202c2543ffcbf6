//! The figures that no peer has a match for.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Sender, channel};
use std::time::{Duration, Instant};

use vfdash::drivers::hp53131a::{Hp53131a, Scanner};
use vfdash::drivers::transport::{SpiBus, SpiConfig, SpiRecord, parse_wire_line};

use crate::contestants::Contestant;
use crate::rest::measure;
use crate::support::{Process, Rig, binary};

pub fn run() {
    println!("\n| Figure | |\n| --- | --- |");
    traffic();
    spectrum_and_plugins();
    scan_jitter();
    println!(
        "| Size of the binary | {:.1} MB |",
        binary().metadata().unwrap().len() as f64 / 1e6
    );
}

fn traffic() {
    let rig = Rig::new();
    rig.write(
        "title.rhai",
        "marquee(\"The Example Orchestra - A Rather Long Title (Live in Lisbon)\")",
    );
    rig.write("seconds.rhai", "clock(\"%H:%M:%S\")");
    rig.write("blink.rhai", "text(\"Alarm\").blink()");
    for (kind, unit) in [
        ("mdm166a", "reports"),
        ("dm140gink", "reports"),
        ("tf5100", "bytes"),
    ] {
        let for_each_frame = |script| {
            rig.shell(&format!(
                "vfdash render {script}.rhai --panel {kind} --seconds 59 --wire w"
            ))
            .ok();
            let log = std::fs::read_to_string(rig.path("w")).unwrap();
            let writes = log
                .lines()
                .filter_map(|line| parse_wire_line(line).unwrap());
            let writes: Vec<_> = writes.filter(|write| write.time.as_secs() >= 1).collect();
            let total = if unit == "bytes" {
                writes.iter().map(|write| write.bytes.len()).sum()
            } else {
                writes.len()
            };
            total as f64 / writes.chunk_by(|one, next| one.time == next.time).count() as f64
        };
        let [title, seconds, blink] = ["title", "seconds", "blink"].map(for_each_frame);
        println!(
            "| `{kind}`, {unit} a frame: marquee, seconds, blink | {title:.1}, {seconds:.1}, {blink:.1} |"
        );
    }
}

fn showing(rig: Rig, script: &str, helpers: Vec<Process>) -> Contestant {
    Contestant {
        processes: vec![rig.display("mdm166a", script).0],
        client: None,
        helpers,
        rig,
    }
}

fn spectrum_and_plugins() {
    let rig = Rig::new();
    rig.config("options.spectrum.always = true");
    rig.shell("ffmpeg -nostdin -v error -f lavfi -i anoisesrc=d=60:c=pink -ac 2 noise.wav")
        .ok();
    let mut helpers = rig.sound_server("pulseaudio");
    helpers.insert(0, rig.start("paplay noise.wav"));
    let plugin = |lines_a_second: u32| {
        let (rig, pause) = (Rig::new(), 1.0 / f64::from(lines_a_second));
        rig.config(&format!("plugin.p.command = [\"sh\", \"-c\", \"while sleep {pause}; do echo $((n += 1)); done\"]"));
        rig.write("a.rhai", "text(plugin.p)");
        showing(rig, "a.rhai", Vec::new())
    };
    let costs = measure(
        [showing(rig, "spectrum", helpers), plugin(10), plugin(100)],
        20,
    );
    let [spectrum, slow, fast] = costs.map(|cost| cost.cpu_microseconds / 1000.0);
    println!("| The spectrum screen on pink noise | {spectrum:.1} ms of CPU a second |");
    println!(
        "| A plugin at 10, and at 100 lines a second | {slow:.1}, {fast:.1} ms of CPU a second |"
    );
}

struct Stopwatch(Sender<Instant>);

impl SpiBus for Stopwatch {
    fn configure(&mut self, _: SpiConfig) -> std::io::Result<()> {
        Ok(())
    }

    fn transfer(&mut self, _: &[SpiRecord]) -> std::io::Result<()> {
        self.0.send(Instant::now()).map_err(std::io::Error::other)
    }
}

fn scan_jitter() {
    let ((sender, words), is_done) = (channel(), AtomicBool::new(false));
    std::thread::scope(|scope| {
        for _ in 0..std::thread::available_parallelism().unwrap().get() {
            scope.spawn(|| while !is_done.load(Ordering::Relaxed) {});
        }
        let mut panel =
            Hp53131a::new(Scanner::start(Stopwatch(sender), Default::default()).unwrap());
        panel.set_text("JITTER");
        panel.flush().unwrap();
        std::thread::sleep(Duration::from_secs(20));
        is_done.store(true, Ordering::Relaxed);
    });
    let words: Vec<_> = words.try_iter().collect();
    let periods = words[1..words.len() - 1]
        .windows(2)
        .map(|pair| (pair[1] - pair[0]).as_micros().abs_diff(976));
    let mut errors: Vec<_> = periods.collect();
    errors.sort();
    let [median, most, worst] =
        [50, 99, 100].map(|percent| errors[(errors.len() - 1) * percent / 100]);
    println!(
        "| HP scan with every core busy, error of the 976 µs period: median, 99 %, worst | {median}, {most}, {worst} µs |"
    );
}
