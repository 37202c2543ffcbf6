use std::path::Path;
use std::time::Duration;

use vfdash_core::Kind::{Flag, Number};

use super::{Probe, Sample, rounded};

#[derive(Default)]
pub struct Battery;

impl Probe for Battery {
    const FIELDS: &[crate::Declaration] = &[
        (
            "battery.level",
            Number,
            "The charge, 0 to 1; `()` without a battery.",
        ),
        ("battery.charging", Flag, "Whether it is charging."),
    ];
    const PERIOD: Duration = Duration::from_secs(15);
    const CAN_BLOCK: bool = true;

    fn sample(&mut self, sample: &mut Sample) {
        let charge = charge(Path::new("/sys/class/power_supply"));
        sample.offer("battery.level", || charge.map(|(level, _)| level));
        sample.offer("battery.charging", || {
            charge.map(|(_, is_charging)| is_charging)
        });
    }
}

/// The mean level of the machine's own batteries, and whether any is charging.
fn charge(supplies: &Path) -> Option<(f64, bool)> {
    let battery = |folder: std::fs::DirEntry| {
        let read = |name| {
            std::fs::read_to_string(folder.path().join(name))
                .unwrap_or_default()
                .trim()
                .to_owned()
        };
        // The scope of a mouse's or remote's battery is "Device".
        let is_own = read("type") == "Battery" && read("scope") != "Device";
        Some((
            read("capacity")
                .parse::<u8>()
                .ok()
                .filter(|_| is_own)?
                .min(100),
            read("status") == "Charging",
        ))
    };
    let batteries: Vec<_> = supplies
        .read_dir()
        .ok()?
        .flatten()
        .filter_map(battery)
        .collect();
    let level = batteries
        .iter()
        .map(|it| f64::from(it.0) / 100.0)
        .sum::<f64>()
        / batteries.len() as f64;
    (!batteries.is_empty()).then(|| (rounded(level), batteries.iter().any(|it| it.1)))
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_mouse_is_not_the_machines_battery() {
        let supplies = tempfile::tempdir().unwrap();
        let add = |name: &str, scope: &str, capacity: &str| {
            let folder = supplies.path().join(name);
            std::fs::create_dir(&folder).unwrap();
            for (file, text) in [
                ("type", "Battery"),
                ("scope", scope),
                ("capacity", capacity),
                ("status", "Charging"),
            ] {
                std::fs::write(folder.join(file), format!("{text}\n")).unwrap();
            }
        };
        add("mouse", "Device", "5");
        assert_eq!(super::charge(supplies.path()), None);
        add("BAT0", "System", "80");
        assert_eq!(super::charge(supplies.path()), Some((0.8, true)));
    }
}
