use std::time::Duration;

use sysinfo::Components;
use vfdash_core::Kind::{Map, Number};
use vfdash_core::Value;

use super::{Probe, Sample};

/// Parts of the labels that processors' sensors have.
const PROCESSORS: [&str; 6] = ["coretemp", "k10temp", "zenpower", "package", "cpu", "soc"];

pub struct Temperature(Option<Components>);

impl Default for Temperature {
    fn default() -> Self {
        Self(Components::new().ok())
    }
}

impl Probe for Temperature {
    const FIELDS: &[crate::Declaration] = &[
        (
            "temperature.cpu",
            Number,
            "The processor's hottest sensor, in degrees Celsius.",
        ),
        ("temperature.highest", Number, "The hottest of all sensors."),
        (
            "temperature.sensors",
            Map,
            "Every sensor's reading, by its label.",
        ),
    ];
    const PERIOD: Duration = Duration::from_secs(5);
    const CAN_BLOCK: bool = true;

    fn sample(&mut self, sample: &mut Sample) {
        let Some(sensors) = &mut self.0 else { return };
        sensors.refresh(true);
        // Unconnected inputs read far outside this range.
        let readings = || {
            let reading = |sensor: &sysinfo::Component| {
                sensor
                    .temperature()
                    .filter(|it| (-60.0..150.0).contains(it))
            };
            sensors.iter().filter_map(move |it| {
                Some((it.label(), (f64::from(reading(it)?) * 10.0).round() / 10.0))
            })
        };
        let is_processor = |label: &str| {
            PROCESSORS
                .iter()
                .any(|part| label.to_lowercase().contains(part))
        };
        sample.offer("temperature.cpu", || {
            readings()
                .filter(|it| is_processor(it.0))
                .map(|it| it.1)
                .reduce(f64::max)
        });
        sample.offer("temperature.highest", || {
            readings().map(|it| it.1).reduce(f64::max)
        });
        sample.offer("temperature.sensors", || {
            Value::map(readings().map(|(label, degrees)| (label, degrees.into())))
        });
    }
}
