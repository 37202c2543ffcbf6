//! What it costs to keep a picture up.

use std::thread::sleep;
use std::time::{Duration, Instant};

use crate::contestants::{Contestant, Work, lcd4linux, lcdproc, vfdash};

const WARM_UP: Duration = Duration::from_secs(10);

pub struct Cost {
    /// For each second.
    pub cpu_microseconds: f64,
    wake_ups: f64,
    resident_mb: f64,
}

/// They run at the same time, so that whatever else the machine does hits all alike.
pub fn measure<const N: usize>(mut contestants: [Contestant; N], seconds: u64) -> [Cost; N] {
    sleep(WARM_UP);
    let (before, start) = (
        contestants.each_ref().map(Contestant::usage),
        Instant::now(),
    );
    sleep(Duration::from_secs(seconds));
    let (after, seconds) = (
        contestants.each_ref().map(Contestant::usage),
        start.elapsed().as_secs_f64(),
    );
    for process in contestants
        .iter_mut()
        .flat_map(|contestant| &mut contestant.processes)
    {
        assert!(process.is_running(), "it has ended: {}", process.log());
    }
    std::array::from_fn(|at| Cost {
        cpu_microseconds: (after[at].cpu_seconds - before[at].cpu_seconds) * 1e6 / seconds,
        wake_ups: (after[at].wake_ups - before[at].wake_ups) as f64 / seconds,
        resident_mb: after[at].resident_kib as f64 * 1024.0 / 1e6,
    })
}

fn print_row(work: &str, [lcdproc, lcd4linux, alone, with_desktop]: [f64; 4]) {
    println!(
        "| {work} | {lcdproc:.1} | {lcd4linux:.1} | {alone:.1} | {:.2} | {with_desktop:.1} |",
        alone / lcd4linux
    );
}

pub fn run() {
    let costs = |work, seconds| {
        let with_desktop = vfdash(work, true);
        measure(
            [
                lcdproc(work),
                lcd4linux(work),
                vfdash(work, false),
                with_desktop,
            ],
            seconds,
        )
    };
    println!(
        "| Work | LCDproc | lcd4linux | vfdash | Ratio to lcd4linux | vfdash with a desktop |"
    );
    println!("| --- | --- | --- | --- | --- | --- |");

    let clock = costs(Work::Clock, 120);
    print_row(
        "Clock, wake-ups a minute",
        clock.each_ref().map(|cost| cost.wake_ups * 60.0),
    );
    print_row(
        "Clock, µs of CPU a second",
        clock.each_ref().map(|cost| cost.cpu_microseconds),
    );

    let graph = costs(Work::CpuGraph, 120);
    print_row(
        "CPU graph, µs of CPU a second",
        graph.each_ref().map(|cost| cost.cpu_microseconds),
    );
    print_row(
        "CPU graph, resident MB",
        graph.each_ref().map(|cost| cost.resident_mb),
    );

    for pace in [2, 8] {
        let each_step =
            costs(Work::Marquee(pace), 60).map(|cost| cost.cpu_microseconds / f64::from(pace));
        print_row(
            &format!("Marquee at {pace} steps a second, µs of CPU a step"),
            each_step,
        );
    }
}
