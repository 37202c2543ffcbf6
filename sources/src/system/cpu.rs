use std::time::Duration;

use sysinfo::System;
use vfdash_core::Kind::{List, Number};
use vfdash_core::Value;

use super::series::History;
use super::{Probe, Sample, rounded};

#[derive(Default)]
pub struct Cpu {
    system: Option<System>,
    total: History,
    cores: Vec<History>,
}

impl Probe for Cpu {
    const FIELDS: &[crate::Declaration] = &[
        (
            "cpu.load",
            Number,
            "How busy all cores were in the last second, 0 to 1. Waiting for a disk is not busy.",
        ),
        (
            "cpu.history",
            List,
            "`cpu.load` for each of the last 128 seconds, oldest first.",
        ),
        ("cpu.cores", List, "The load of each core, 0 to 1."),
        (
            "cpu.core_history",
            List,
            "A list like `cpu.history` for each core.",
        ),
        (
            "cpu.frequency",
            Number,
            "The speed of the fastest core, in hertz.",
        ),
    ];
    const PERIOD: Duration = Duration::from_secs(1);
    const HAS_RATES: bool = true;

    fn sample(&mut self, sample: &mut Sample) {
        let is_first = self.system.is_none();
        if is_first {
            self.system = System::new().ok();
        }
        let Some(system) = &mut self.system else {
            return;
        };
        if is_first || sample.span.is_some() {
            system.refresh_cpu_usage();
        }
        if !is_first && sample.span.is_some() {
            let load = |percent: f32| rounded(f64::from(percent) / 100.0).clamp(0.0, 1.0);
            self.total.push(load(system.global_cpu_usage()));
            self.cores
                .resize_with(system.cpus().len(), History::default);
            for (history, core) in self.cores.iter_mut().zip(system.cpus()) {
                history.push(load(core.usage()));
            }
        }
        sample.offer("cpu.load", || self.total.last());
        sample.offer("cpu.history", || self.total.value());
        sample.offer("cpu.cores", || {
            self.cores.iter().map(History::last).collect::<Value>()
        });
        sample.offer("cpu.core_history", || {
            self.cores.iter().map(History::value).collect::<Value>()
        });
        sample.offer("cpu.frequency", || {
            system.refresh_cpu_frequency();
            system
                .cpus()
                .iter()
                .map(|core| core.frequency() * 1_000_000)
                .max()
                .filter(|&hertz| hertz > 0)
        });
    }
}
