//! What sysfs tells of the machine's I2C buses. Nothing here touches a bus.

use std::fs;
use std::path::Path;

const ENABLE_ON_A_PI: &str =
    "on a Raspberry Pi, add `dtparam=i2c_arm=on` to config.txt and restart";
/// A graphics card alone can have a dozen.
const MAX_LISTED: usize = 16;

/// What to do about a bus node that does not exist.
pub(super) fn advice_for_missing_bus(sysfs: &Path) -> String {
    let buses = list_buses(sysfs);
    if buses.is_empty() {
        return format!("no I2C bus has a node: run `sudo modprobe i2c-dev`; {ENABLE_ON_A_PI}");
    }
    let mut listed = Vec::new();
    for (number, name) in buses.iter().take(MAX_LISTED) {
        listed.push(format!("/dev/i2c-{number} ({name})"));
    }
    if buses.len() > MAX_LISTED {
        listed.push("and more".into());
    }
    format!("{ENABLE_ON_A_PI}; the buses are {}", listed.join(", "))
}

/// The number and the adapter's name of each bus that has a node.
fn list_buses(sysfs: &Path) -> Vec<(u32, String)> {
    let Ok(entries) = fs::read_dir(sysfs.join("class/i2c-dev")) else {
        return Vec::new();
    };
    let mut buses = Vec::new();
    for entry in entries.flatten() {
        if let Some(node) = entry.file_name().to_str()
            && let Some(digits) = node.strip_prefix("i2c-")
            && let Ok(number) = digits.parse()
        {
            let name = fs::read_to_string(entry.path().join("name")).unwrap_or_default();
            buses.push((number, name.trim().to_owned()));
        }
    }
    buses.sort();
    buses
}

/// The name of the kernel's driver that is bound to an address.
pub(super) fn kernel_driver(sysfs: &Path, bus: u32, address: u8) -> Option<String> {
    let link = sysfs.join(format!("bus/i2c/devices/{bus}-{address:04x}/driver"));
    let driver = fs::read_link(link).ok()?;
    Some(driver.file_name()?.to_string_lossy().into_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_missing_bus_is_explained_by_the_buses_that_there_are() {
        let sysfs = tempfile::tempdir().unwrap();
        let advice = advice_for_missing_bus(sysfs.path());
        assert!(advice.contains("modprobe i2c-dev") && advice.contains("dtparam=i2c_arm=on"));

        for (node, name) in [("i2c-20", "fef04500.i2c\n"), ("i2c-3", "SMBus I801\n")] {
            let folder = sysfs.path().join("class/i2c-dev").join(node);
            fs::create_dir_all(&folder).unwrap();
            fs::write(folder.join("name"), name).unwrap();
        }
        let advice = advice_for_missing_bus(sysfs.path());
        assert!(advice.ends_with("are /dev/i2c-3 (SMBus I801), /dev/i2c-20 (fef04500.i2c)"));
        assert!(advice.contains("dtparam=i2c_arm=on") && !advice.contains("modprobe"));
    }
}
