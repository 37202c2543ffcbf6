//! The `system` fields: the machine's name, uptime and load average.

use std::time::Duration;

use sysinfo::System;
use vfdash_core::Kind::{List, Number, Text};
use vfdash_core::{Field, Value};

use crate::sampling::{Probe, Sample};

pub(crate) struct SystemInfoProbe;

impl Probe for SystemInfoProbe {
    /// The kernel's own period for the load average.
    const PERIOD: Duration = Duration::from_secs(5);

    fn fields() -> Vec<Field> {
        vec![
            Field::new("system.host", Text, "The machine's name."),
            Field::new("system.uptime", Number, "Seconds since it started."),
            Field::new(
                "system.load",
                List,
                "The load average over 1, 5 and 15 minutes.",
            ),
        ]
    }

    fn sample(&mut self, sample: &mut Sample) {
        sample.offer("system.host", || System::host_name().ok());
        sample.offer("system.uptime", || System::uptime().ok());
        sample.offer("system.load", load_average);
    }
}

fn load_average() -> Option<Value> {
    let load = System::load_average().ok()?;
    Some(Value::from_iter([load.one, load.five, load.fifteen]))
}
