//! The `battery` fields, from `/sys/class/power_supply`.

use std::path::Path;
use std::time::Duration;

use vfdash_core::Field;
use vfdash_core::Kind::{Flag, Number};

use crate::rounding::round_to_thousandths;
use crate::sampling::{Probe, Sample};

pub(crate) struct BatteryProbe;

impl Probe for BatteryProbe {
    const PERIOD: Duration = Duration::from_secs(15);
    const CAN_BLOCK: bool = true;

    fn fields() -> Vec<Field> {
        vec![
            Field::new(
                "battery.level",
                Number,
                "The charge, 0 to 1; `()` without a battery.",
            ),
            Field::new("battery.charging", Flag, "Whether it is charging."),
        ]
    }

    fn sample(&mut self, sample: &mut Sample) {
        let charge = combined_charge(Path::new("/sys/class/power_supply"));
        sample.offer("battery.level", || charge.map(|charge| charge.level));
        sample.offer("battery.charging", || {
            charge.map(|charge| charge.is_charging)
        });
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct BatteryCharge {
    /// From 0 to 1.
    level: f64,
    is_charging: bool,
}

/// The mean level of the machine's own batteries, and whether any is charging.
fn combined_charge(supplies: &Path) -> Option<BatteryCharge> {
    let folders = supplies.read_dir().ok()?.flatten();
    let batteries: Vec<BatteryCharge> = folders
        .filter_map(|folder| read_battery(&folder.path()))
        .collect();
    if batteries.is_empty() {
        return None;
    }
    let level_sum: f64 = batteries.iter().map(|battery| battery.level).sum();
    Some(BatteryCharge {
        level: round_to_thousandths(level_sum / batteries.len() as f64),
        is_charging: batteries.iter().any(|battery| battery.is_charging),
    })
}

/// `None` unless the power supply in `folder` is a battery of the machine itself.
fn read_battery(folder: &Path) -> Option<BatteryCharge> {
    let read = |name| {
        let text = std::fs::read_to_string(folder.join(name)).unwrap_or_default();
        text.trim().to_owned()
    };
    // The scope of a mouse's or remote's battery is "Device".
    if read("type") != "Battery" || read("scope") == "Device" {
        return None;
    }
    let percent: u8 = read("capacity").parse().ok()?;
    Some(BatteryCharge {
        level: f64::from(percent.min(100)) / 100.0,
        is_charging: read("status") == "Charging",
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn add_battery(folder: &Path, scope: &str, capacity: &str) {
        std::fs::create_dir(folder).unwrap();
        let files = [
            ("type", "Battery"),
            ("scope", scope),
            ("capacity", capacity),
            ("status", "Charging"),
        ];
        for (file, text) in files {
            std::fs::write(folder.join(file), format!("{text}\n")).unwrap();
        }
    }

    #[test]
    fn a_mouse_is_not_the_machines_battery() {
        let supplies = tempfile::tempdir().unwrap();
        add_battery(&supplies.path().join("mouse"), "Device", "5");
        assert_eq!(combined_charge(supplies.path()), None);

        add_battery(&supplies.path().join("BAT0"), "System", "80");
        let expected = BatteryCharge {
            level: 0.8,
            is_charging: true,
        };
        assert_eq!(combined_charge(supplies.path()), Some(expected));
    }
}
