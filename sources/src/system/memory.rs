//! The `memory` and `swap` fields.

use std::time::Duration;

use sysinfo::System;
use vfdash_core::Field;
use vfdash_core::Kind::Number;

use crate::rounding::rounded_fraction;
use crate::sampling::{Probe, Sample};

pub(crate) struct MemoryProbe {
    system: Option<System>,
}

impl MemoryProbe {
    pub fn new() -> Self {
        Self {
            system: System::new().ok(),
        }
    }
}

impl Probe for MemoryProbe {
    const PERIOD: Duration = Duration::from_secs(2);

    fn fields() -> Vec<Field> {
        vec![
            Field::new(
                "memory.load",
                Number,
                "The part of the memory in use, 0 to 1. Caches that can be freed do not count.",
            ),
            Field::new("memory.used", Number, "Bytes in use."),
            Field::new("memory.total", Number, "Bytes in all."),
            Field::new(
                "swap.load",
                Number,
                "The part of the swap space in use, 0 to 1; `()` without any.",
            ),
            Field::new("swap.used", Number, "Bytes in use."),
            Field::new("swap.total", Number, "Bytes in all."),
        ]
    }

    fn sample(&mut self, sample: &mut Sample) {
        let Some(system) = &mut self.system else {
            return;
        };
        system.refresh_memory();
        sample.offer("memory.load", || {
            rounded_fraction(system.used_memory(), system.total_memory())
        });
        sample.offer("memory.used", || system.used_memory());
        sample.offer("memory.total", || system.total_memory());
        sample.offer("swap.load", || {
            rounded_fraction(system.used_swap(), system.total_swap())
        });
        sample.offer("swap.used", || system.used_swap());
        sample.offer("swap.total", || system.total_swap());
    }
}
