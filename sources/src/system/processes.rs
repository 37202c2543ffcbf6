use std::time::Duration;

use sysinfo::{Process, ProcessRefreshKind, ProcessesToUpdate, System};
use vfdash_core::Kind::{List, Number};
use vfdash_core::Value;

use super::{Probe, Sample, rounded};

const LISTED: usize = 5;

pub struct Processes(Option<System>);

impl Default for Processes {
    fn default() -> Self {
        Self(System::new().ok())
    }
}

impl Probe for Processes {
    const FIELDS: &[crate::Declaration] = &[
        (
            "processes.busiest",
            List,
            "The five busiest, each with `name`, `cpu` (1 is one core) and `memory` in bytes.",
        ),
        (
            "processes.largest",
            List,
            "The five that use most memory, in the same form.",
        ),
        ("processes.count", Number, "How many there are."),
    ];
    const PERIOD: Duration = Duration::from_secs(3);
    const CAN_BLOCK: bool = true;
    const HAS_RATES: bool = true;

    fn sample(&mut self, sample: &mut Sample) {
        let Some(system) = &mut self.0 else { return };
        if sample.span.is_some() || system.processes().is_empty() {
            let kind = ProcessRefreshKind::nothing()
                .with_cpu()
                .with_memory()
                .without_tasks();
            system.refresh_processes_specifics(ProcessesToUpdate::All, true, kind);
        }
        let top = |measure: fn(&Process) -> u64| {
            let mut all: Vec<_> = system.processes().values().collect();
            all.sort_by_key(|process| (std::cmp::Reverse(measure(process)), process.pid()));
            all.into_iter()
                .take(LISTED)
                .map(describe)
                .collect::<Value>()
        };
        sample.offer("processes.busiest", || {
            top(|process| (process.cpu_usage() * 100.0) as u64)
        });
        sample.offer("processes.largest", || top(Process::memory));
        sample.offer("processes.count", || system.processes().len() as u64);
    }
}

fn describe(process: &Process) -> Value {
    Value::map([
        (
            "name",
            crate::one_line(&process.name().to_string_lossy()).into(),
        ),
        (
            "cpu",
            rounded(f64::from(process.cpu_usage()) / 100.0).into(),
        ),
        ("memory", process.memory().into()),
    ])
}
