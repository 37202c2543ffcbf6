//! USB devices as sysfs lists them, with or without a driver.

use std::fmt;
use std::path::{Path, PathBuf};

pub(super) const HIDRAW_CLASS: &str = "/sys/class/hidraw";
const USB_DEVICES: &str = "/sys/bus/usb/devices";
const HID_INTERFACE_CLASS: &str = "03";

/// How to find a USB panel that has a kernel driver of its own, in place of hidraw.
pub(crate) struct UsbNodeFinder {
    /// Pairs of a vendor id and a product id.
    pub ids: &'static [(u16, u16)],
    pub find_nodes: fn() -> Vec<PathBuf>,
}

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
            "stop that program, then plug the panel in again, or run \
             `echo {} | sudo tee /sys/bus/usb/drivers/usbhid/bind`",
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
    let mut devices = children(Path::new(USB_DEVICES));
    devices.retain(|device| has_id(device, ids));
    if devices.len() <= nodes.len() {
        return Vec::new();
    }
    devices.sort();
    let mut detached = Vec::new();
    for device in &devices {
        if !nodes.iter().any(|node| belongs_to(node, device)) {
            let interface = free_interface(device);
            detached.push(Detached { title, interface });
        }
    }
    detached
}

fn children(folder: &Path) -> Vec<PathBuf> {
    let Ok(entries) = folder.read_dir() else {
        return Vec::new();
    };
    entries.flatten().map(|entry| entry.path()).collect()
}

/// The kernel answers these from memory, so no device is woken.
fn attribute(device: &Path, name: &str) -> String {
    let text = std::fs::read_to_string(device.join(name)).unwrap_or_default();
    text.trim().into()
}

fn has_id(device: &Path, ids: &[(u16, u16)]) -> bool {
    let read_hex = |name| u16::from_str_radix(&attribute(device, name), 16);
    match (read_hex("idVendor"), read_hex("idProduct")) {
        (Ok(vendor), Ok(product)) => ids.contains(&(vendor, product)),
        _ => false,
    }
}

fn belongs_to(node: &Path, device: &Path) -> bool {
    let node = Path::new(HIDRAW_CLASS).join(node.file_name().unwrap_or_default());
    match (node.canonicalize(), device.canonicalize()) {
        (Ok(node), Ok(device)) => node.starts_with(device),
        _ => false,
    }
}

/// The name of the first HID interface that usbhid does not have.
fn free_interface(device: &Path) -> String {
    let mut interfaces = children(device);
    interfaces.retain(|interface| is_hid(interface) && !is_bound_to_usbhid(interface));
    match interfaces.iter().min() {
        Some(interface) => file_name(interface),
        None => format!("{}:1.0", file_name(device)),
    }
}

fn is_hid(interface: &Path) -> bool {
    attribute(interface, "bInterfaceClass") == HID_INTERFACE_CLASS
}

fn is_bound_to_usbhid(interface: &Path) -> bool {
    let driver = interface.join("driver").read_link();
    driver.is_ok_and(|driver| driver.ends_with("usbhid"))
}

fn file_name(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default();
    name.to_string_lossy().into_owned()
}
