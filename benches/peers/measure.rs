//! Measuring running programs: what they use, and when they write.

use std::fs::File;
use std::io::Read;
use std::sync::mpsc::{Receiver, channel};
use std::thread::sleep;
use std::time::{Duration, Instant};

use crate::support::lcd_client::LcdprocTestClient;
use crate::support::process::BackgroundProcess;
use crate::support::test_env::TestEnv;
use crate::support::usage::ResourceUsage;

const WARM_UP: Duration = Duration::from_secs(10);
const MICROSECONDS_PER_SECOND: f64 = 1e6;
const BYTES_PER_KIB: f64 = 1024.0;
pub const BYTES_PER_MB: f64 = 1e6;

/// A running program, with all that it needs.
pub struct BenchmarkedProgram {
    /// The processes that are measured.
    pub processes: Vec<BackgroundProcess>,
    pub client: Option<LcdprocTestClient>,
    /// Kept running, but not measured.
    _helpers: Vec<BackgroundProcess>,
    pub env: TestEnv,
}

impl BenchmarkedProgram {
    pub fn new(env: TestEnv, process: BackgroundProcess, helpers: Vec<BackgroundProcess>) -> Self {
        Self {
            processes: vec![process],
            client: None,
            _helpers: helpers,
            env,
        }
    }

    fn usage(&self) -> ResourceUsage {
        let mut total = ResourceUsage::default();
        for process in &self.processes {
            let usage = ResourceUsage::of(process.id());
            total.cpu_seconds += usage.cpu_seconds;
            total.wake_ups += usage.wake_ups;
            total.resident_kib += usage.resident_kib;
        }
        total
    }
}

/// What a program uses in each second, and its memory at the end.
pub struct ResourceRates {
    pub cpu_microseconds: f64,
    pub wake_ups: f64,
    pub resident_mb: f64,
}

impl ResourceRates {
    fn between(before: ResourceUsage, after: ResourceUsage, seconds: f64) -> Self {
        let cpu_seconds = after.cpu_seconds - before.cpu_seconds;
        Self {
            cpu_microseconds: cpu_seconds * MICROSECONDS_PER_SECOND / seconds,
            wake_ups: (after.wake_ups - before.wake_ups) as f64 / seconds,
            resident_mb: after.resident_kib as f64 * BYTES_PER_KIB / BYTES_PER_MB,
        }
    }
}

/// The programs run at the same time, so that whatever else the machine does hits all alike.
pub fn measure<const N: usize>(
    mut programs: [BenchmarkedProgram; N],
    duration: Duration,
) -> [ResourceRates; N] {
    sleep(WARM_UP);
    let before = programs.each_ref().map(BenchmarkedProgram::usage);
    let start = Instant::now();
    sleep(duration);
    let after = programs.each_ref().map(BenchmarkedProgram::usage);
    let seconds = start.elapsed().as_secs_f64();
    for program in &mut programs {
        for process in &mut program.processes {
            assert!(process.is_running(), "it has ended: {}", process.log());
        }
    }
    std::array::from_fn(|index| ResourceRates::between(before[index], after[index], seconds))
}

/// The moments at which bytes arrive in a file. A thread opens it, since opening a pipe blocks.
pub fn arrival_times(open: impl FnOnce() -> File + Send + 'static) -> Receiver<Instant> {
    let (sender, receiver) = channel();
    std::thread::spawn(move || {
        let mut input = open();
        let mut bytes = [0; 4096];
        while let Ok(1..) = input.read(&mut bytes) {
            let _ = sender.send(Instant::now());
        }
    });
    receiver
}
