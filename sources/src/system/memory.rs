use std::time::Duration;

use sysinfo::System;
use vfdash_core::Kind::Number;

use super::{Probe, Sample, fraction};

pub struct Memory(Option<System>);

impl Default for Memory {
    fn default() -> Self {
        Self(System::new().ok())
    }
}

impl Probe for Memory {
    const FIELDS: &[crate::Declaration] = &[
        (
            "memory.load",
            Number,
            "The part of the memory in use, 0 to 1. Caches that can be freed do not count.",
        ),
        ("memory.used", Number, "Bytes in use."),
        ("memory.total", Number, "Bytes in all."),
        (
            "swap.load",
            Number,
            "The part of the swap space in use, 0 to 1; `()` without any.",
        ),
        ("swap.used", Number, "Bytes in use."),
        ("swap.total", Number, "Bytes in all."),
    ];
    const PERIOD: Duration = Duration::from_secs(2);

    fn sample(&mut self, sample: &mut Sample) {
        let Some(system) = &mut self.0 else { return };
        system.refresh_memory();
        sample.offer("memory.load", || {
            fraction(system.used_memory(), system.total_memory())
        });
        sample.offer("memory.used", || system.used_memory());
        sample.offer("memory.total", || system.total_memory());
        sample.offer("swap.load", || {
            fraction(system.used_swap(), system.total_swap())
        });
        sample.offer("swap.used", || system.used_swap());
        sample.offer("swap.total", || system.total_swap());
    }
}
