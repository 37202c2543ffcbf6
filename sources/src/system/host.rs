use std::time::Duration;

use sysinfo::System;
use vfdash_core::Kind::{List, Number, Text};
use vfdash_core::Value;

use super::{Probe, Sample};

#[derive(Default)]
pub struct Host;

impl Probe for Host {
    const FIELDS: &[crate::Declaration] = &[
        ("system.host", Text, "The machine's name."),
        ("system.uptime", Number, "Seconds since it started."),
        (
            "system.load",
            List,
            "The load average over 1, 5 and 15 minutes.",
        ),
    ];
    /// The kernel's own period for the load average.
    const PERIOD: Duration = Duration::from_secs(5);

    fn sample(&mut self, sample: &mut Sample) {
        sample.offer("system.host", || System::host_name().ok());
        sample.offer("system.uptime", || System::uptime().ok());
        sample.offer("system.load", || {
            System::load_average()
                .ok()
                .map(|load| Value::from_iter([load.one, load.five, load.fifteen]))
        });
    }
}
