//! The `cpu` fields: load and speed.

use std::time::Duration;

use sysinfo::System;
use vfdash_core::Kind::{List, Number};
use vfdash_core::{Field, Value};

use crate::rounding::round_to_thousandths;
use crate::sampling::{History, Probe, Sample};

const HERTZ_PER_MEGAHERTZ: u64 = 1_000_000;

#[derive(Default)]
pub(crate) struct CpuProbe {
    /// `None` until the first sample.
    system: Option<System>,
    total: History,
    cores: Vec<History>,
}

impl Probe for CpuProbe {
    const PERIOD: Duration = Duration::from_secs(1);
    const HAS_RATES: bool = true;

    fn fields() -> Vec<Field> {
        vec![
            Field::new(
                "cpu.load",
                Number,
                "How busy all cores were in the last second, 0 to 1. \
                 Waiting for a disk is not busy.",
            ),
            Field::new(
                "cpu.history",
                List,
                "`cpu.load` for each of the last 128 seconds, oldest first.",
            ),
            Field::new("cpu.cores", List, "The load of each core, 0 to 1."),
            Field::new(
                "cpu.core_history",
                List,
                "A list like `cpu.history` for each core.",
            ),
            Field::new(
                "cpu.frequency",
                Number,
                "The speed of the fastest core, in hertz.",
            ),
        ]
    }

    fn sample(&mut self, sample: &mut Sample) {
        let is_first = self.system.is_none();
        if is_first {
            self.system = System::new().ok();
        }
        let Some(system) = &mut self.system else {
            return;
        };
        if is_first {
            // A load is the difference between two readings, so this one gives none.
            system.refresh_cpu_usage();
        } else if sample.is_periodic() {
            system.refresh_cpu_usage();
            self.total
                .push(load_from_percent(system.global_cpu_usage()));
            let cores = system.cpus();
            self.cores.resize_with(cores.len(), History::default);
            for (history, core) in self.cores.iter_mut().zip(cores) {
                history.push(load_from_percent(core.usage()));
            }
        }
        sample.offer("cpu.load", || self.total.last());
        sample.offer("cpu.history", || self.total.to_value());
        sample.offer("cpu.cores", || {
            Value::from_iter(self.cores.iter().map(History::last))
        });
        sample.offer("cpu.core_history", || {
            Value::from_iter(self.cores.iter().map(History::to_value))
        });
        sample.offer("cpu.frequency", || highest_frequency(system));
    }
}

fn load_from_percent(percent: f32) -> f64 {
    round_to_thousandths(f64::from(percent) / 100.0).clamp(0.0, 1.0)
}

/// In hertz; `None` if the machine does not say.
fn highest_frequency(system: &mut System) -> Option<u64> {
    system.refresh_cpu_frequency();
    let megahertz = system.cpus().iter().map(|core| core.frequency()).max()?;
    if megahertz == 0 {
        return None;
    }
    Some(megahertz * HERTZ_PER_MEGAHERTZ)
}
