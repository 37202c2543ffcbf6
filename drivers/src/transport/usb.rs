//! USB devices as sysfs lists them, with or without a driver.

use std::fmt;
use std::path::{Path, PathBuf};

const DEVICES: &str = "/sys/bus/usb/devices";
const HID_CLASS: &str = "03";

/// A panel that is on USB but has no hidraw node. Its `Display` says how that comes about.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Detached {
    title: &'static str,
    /// Its name in sysfs, such as `1-2:1.0`.
    interface: String,
}

impl Detached {
    /// How to get the node back.
    pub fn fix(&self) -> String {
        format!(
            "stop that program, then plug the panel in again, or run `echo {} | sudo tee /sys/bus/usb/drivers/usbhid/bind`",
            self.interface
        )
    }
}

impl fmt::Display for Detached {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let cause = "a program such as LCDd or graphlcd may have detached it from usbhid";
        write!(
            out,
            "the {} is on USB but has no hidraw node; {cause}",
            self.title
        )
    }
}

/// The devices with one of these ids that none of the hidraw `nodes` belongs to.
pub(crate) fn find_detached(
    title: &'static str,
    ids: &[(u16, u16)],
    nodes: &[PathBuf],
) -> Vec<Detached> {
    let mut devices: Vec<_> = children(Path::new(DEVICES))
        .filter(|device| has_id(device, ids))
        .collect();
    if devices.len() <= nodes.len() {
        return Vec::new();
    }
    devices.retain(|device| !nodes.iter().any(|node| belongs_to(node, device)));
    devices.sort();
    devices
        .iter()
        .map(|device| Detached {
            title,
            interface: free_interface(device),
        })
        .collect()
}

fn children(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    folder
        .read_dir()
        .into_iter()
        .flatten()
        .flatten()
        .map(|entry| entry.path())
}

/// The kernel answers these from memory, so no device is woken.
fn attribute(device: &Path, name: &str) -> String {
    std::fs::read_to_string(device.join(name))
        .unwrap_or_default()
        .trim()
        .into()
}

fn has_id(device: &Path, ids: &[(u16, u16)]) -> bool {
    let number = |name| u16::from_str_radix(&attribute(device, name), 16).ok();
    number("idVendor")
        .zip(number("idProduct"))
        .is_some_and(|id| ids.contains(&id))
}

fn belongs_to(node: &Path, device: &Path) -> bool {
    let node = Path::new("/sys/class/hidraw").join(node.file_name().unwrap_or_default());
    matches!((node.canonicalize(), device.canonicalize()), (Ok(node), Ok(device)) if node.starts_with(&device))
}

/// The first HID interface that usbhid does not have.
fn free_interface(device: &Path) -> String {
    let name = |path: &Path| {
        path.file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned()
    };
    let has_usbhid = |interface: &Path| {
        interface
            .join("driver")
            .read_link()
            .is_ok_and(|it| it.ends_with("usbhid"))
    };
    let is_free = |interface: &PathBuf| {
        attribute(interface, "bInterfaceClass") == HID_CLASS && !has_usbhid(interface)
    };
    match children(device).filter(is_free).min() {
        Some(interface) => name(&interface),
        None => format!("{}:1.0", name(device)),
    }
}
