//! What it costs to keep a picture up.

use std::time::Duration;

use crate::measure::{ResourceRates, measure};
use crate::setups::{BenchmarkWorkload, start_lcd4linux, start_lcdproc, start_vfdash};

const SECONDS_PER_MINUTE: f64 = 60.0;

pub fn run() {
    println!(
        "| Work | LCDproc | lcd4linux | vfdash | Ratio to lcd4linux | vfdash with a desktop |"
    );
    println!("| --- | --- | --- | --- | --- | --- |");

    let clock = compare(BenchmarkWorkload::Clock, Duration::from_secs(120));
    print_row("Clock, wake-ups a minute", &clock, |rates| {
        rates.wake_ups * SECONDS_PER_MINUTE
    });
    print_row("Clock, µs of CPU a second", &clock, |rates| {
        rates.cpu_microseconds
    });

    let graph = compare(BenchmarkWorkload::CpuGraph, Duration::from_secs(120));
    print_row("CPU graph, µs of CPU a second", &graph, |rates| {
        rates.cpu_microseconds
    });
    print_row("CPU graph, resident MB", &graph, |rates| rates.resident_mb);

    for steps_per_second in [2, 8] {
        let workload = BenchmarkWorkload::Marquee { steps_per_second };
        let marquee = compare(workload, Duration::from_secs(60));
        let title = format!("Marquee at {steps_per_second} steps a second, µs of CPU a step");
        print_row(&title, &marquee, |rates| {
            rates.cpu_microseconds / f64::from(steps_per_second)
        });
    }
}

/// The results of one workload, for each column of the table.
struct PeerComparison {
    lcdproc: ResourceRates,
    lcd4linux: ResourceRates,
    vfdash: ResourceRates,
    vfdash_with_desktop: ResourceRates,
}

fn compare(workload: BenchmarkWorkload, duration: Duration) -> PeerComparison {
    let with_desktop = start_vfdash(workload, true);
    let programs = [
        start_lcdproc(workload),
        start_lcd4linux(workload),
        start_vfdash(workload, false),
        with_desktop,
    ];
    let [lcdproc, lcd4linux, vfdash, vfdash_with_desktop] = measure(programs, duration);
    PeerComparison {
        lcdproc,
        lcd4linux,
        vfdash,
        vfdash_with_desktop,
    }
}

fn print_row(title: &str, results: &PeerComparison, figure: impl Fn(&ResourceRates) -> f64) {
    let lcdproc = figure(&results.lcdproc);
    let lcd4linux = figure(&results.lcd4linux);
    let vfdash = figure(&results.vfdash);
    let with_desktop = figure(&results.vfdash_with_desktop);
    let ratio = vfdash / lcd4linux;
    println!(
        "| {title} | {lcdproc:.1} | {lcd4linux:.1} | {vfdash:.1} | {ratio:.2} | {with_desktop:.1} |"
    );
}
