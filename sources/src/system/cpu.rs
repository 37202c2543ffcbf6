//! The `cpu` fields: load and speed.

use std::collections::BTreeMap;
use std::time::Duration;

use vfdash_core::Kind::{List, Number};
use vfdash_core::{Field, Value};

use super::cpu_times::CpuTimes;
use crate::rounding::round_to_thousandths;
use crate::sampling::{History, Probe, Sample};
use crate::sysfs::{read_number, read_text};

const HERTZ_PER_MEGAHERTZ: u64 = 1_000_000;

#[derive(Default)]
pub(crate) struct CpuProbe {
    /// `None` until the first sample.
    last_times: Option<CpuTimes>,
    total: History,
    /// Those that are online, by number.
    cores: BTreeMap<u32, History>,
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
                "`cpu.load` for each of the last 256 seconds, oldest first.",
            ),
            Field::new(
                "cpu.cores",
                List,
                "The load of each core that is online, 0 to 1.",
            ),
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
        if sample.is_periodic() || self.last_times.is_none() {
            self.measure();
        }
        sample.offer("cpu.load", || self.total.last());
        sample.offer("cpu.history", || self.total.to_value());
        sample.offer("cpu.cores", || {
            Value::from_iter(self.cores.values().map(History::last))
        });
        sample.offer("cpu.core_history", || {
            Value::from_iter(self.cores.values().map(History::to_value))
        });
        sample.offer("cpu.frequency", || {
            let megahertz = highest_megahertz(self.last_times.as_ref()?)?;
            megahertz.checked_mul(HERTZ_PER_MEGAHERTZ)
        });
    }
}

impl CpuProbe {
    fn measure(&mut self) {
        let Some(times) = CpuTimes::read() else {
            return;
        };
        // A load is the difference between two readings, so the first gives none.
        if let Some(last_times) = &self.last_times {
            let loads = times.loads_since(last_times);
            self.total.push(round_to_thousandths(loads.total));
            self.cores.retain(|core, _| loads.cores.contains_key(core));
            for (core, load) in loads.cores {
                self.cores.entry(core).or_default().push(load);
            }
        }
        self.last_times = Some(times);
    }
}

/// `None` if the machine does not say.
fn highest_megahertz(times: &CpuTimes) -> Option<u64> {
    let kilohertz = times.core_numbers().filter_map(|core| {
        read_number::<u64>(format!(
            "/sys/devices/system/cpu/cpu{core}/cpufreq/scaling_cur_freq"
        ))
    });
    let megahertz = kilohertz.max().map(|kilohertz| kilohertz / 1000);
    megahertz
        .or_else(megahertz_in_cpuinfo)
        .filter(|&megahertz| megahertz > 0)
}

/// For a machine with no driver that sets the speed, such as a virtual one.
fn megahertz_in_cpuinfo() -> Option<u64> {
    let text = read_text("/proc/cpuinfo")?;
    let speeds = text.lines().filter_map(|line| {
        let (_, megahertz) = line.strip_prefix("cpu MHz")?.split_once(':')?;
        megahertz.trim().parse::<f64>().ok()
    });
    speeds.map(|megahertz| megahertz as u64).max()
}
