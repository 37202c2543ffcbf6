//! USB panels, through the kernel's hidraw.

use std::ffi::CString;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use hidapi::{HidApi, HidDevice, HidError};
use rustix::event::{PollFd, PollFlags, Timespec, poll};

use super::descriptor::has_vendor_output;
use super::link::Link;
use super::node::DeviceNodeKind;
use super::usb::HIDRAW_CLASS;
use crate::error::Error;

/// How the names of such nodes in `/dev` start.
pub(crate) const NODE_PREFIXES: &[&str] = &["hidraw"];

const NODE: DeviceNodeKind = DeviceNodeKind {
    name: "a hidraw device",
    access_advice: "install the udev rule with `sudo vfdash setup`, then plug the panel in again",
};

/// How to tell a panel among the HID devices.
pub(crate) struct UsbHidMatcher {
    /// Pairs of a vendor id and a product id.
    pub ids: &'static [(u16, u16)],
    /// For a device with several nodes: the length of the vendor output report that marks the
    /// display.
    pub vendor_output_bytes: Option<u32>,
}

impl UsbHidMatcher {
    /// From sysfs, which anyone may read: a panel that this user cannot open must still be found.
    /// hidapi's own list reads every attribute of every parent device, which can wake them.
    pub fn find_nodes(&self) -> Vec<PathBuf> {
        let Ok(entries) = fs::read_dir(HIDRAW_CLASS) else {
            return Vec::new();
        };
        let mut nodes = Vec::new();
        for entry in entries.flatten() {
            if self.matches(&entry.path().join("device")) {
                nodes.push(Path::new("/dev").join(entry.file_name()));
            }
        }
        nodes.sort();
        nodes
    }

    fn matches(&self, sysfs_device: &Path) -> bool {
        let read = |name| fs::read(sysfs_device.join(name)).unwrap_or_default();
        let Some(id) = usb_id(&String::from_utf8_lossy(&read("uevent"))) else {
            return false;
        };
        if !self.ids.contains(&id) {
            return false;
        }
        match self.vendor_output_bytes {
            Some(length) => has_vendor_output(&read("report_descriptor"), length),
            None => true,
        }
    }
}

/// The vendor and product in a line such as `HID_ID=0003:000019C2:00006A11`, where 3 is USB.
fn usb_id(uevent: &str) -> Option<(u16, u16)> {
    let ids = uevent
        .lines()
        .find_map(|line| line.strip_prefix("HID_ID=0003:"))?;
    let (vendor, product) = ids.split_once(':')?;
    let vendor = u16::from_str_radix(vendor, 16).ok()?;
    let product = u16::from_str_radix(product, 16).ok()?;
    Some((vendor, product))
}

/// A link that sends each message as one HID output report.
pub(crate) struct HidrawLink {
    device: HidDevice,
    /// Holds the lock, and tells of unplugging; hidapi does not lend its own descriptor.
    node: File,
    pad_to: usize,
}

impl HidrawLink {
    /// Opens a node. Reports shorter than `pad_to` are filled up with zeros.
    pub fn open(path: &Path, pad_to: usize) -> Result<Self, Error> {
        let node = NODE.open(path)?;
        let device = open_with_hidapi(path).ok_or_else(|| NODE.wrong_kind(path))?;
        Ok(Self {
            device,
            node,
            pad_to,
        })
    }
}

impl Link for HidrawLink {
    fn write(&mut self, report: &[u8]) -> io::Result<()> {
        // These panels use no numbered reports, for which hidraw wants a leading zero.
        let mut bytes = [&[0], report].concat();
        bytes.resize(bytes.len().max(self.pad_to + 1), 0);
        match self.device.write(&bytes) {
            Ok(written) if written >= bytes.len() - 1 => Ok(()),
            Ok(_) => Err(io::ErrorKind::WriteZero.into()),
            Err(HidError::IoError { error }) => Err(error),
            Err(error) => Err(io::Error::other(error)),
        }
    }

    /// Their input reports mean nothing, so this only looks for a hang-up.
    fn read(&mut self, _timeout: Duration) -> io::Result<Vec<u8>> {
        // With no events asked for, only an error or a hang-up makes the node ready.
        let mut polled = [PollFd::new(&self.node, PollFlags::empty())];
        let no_wait = Timespec::default();
        match poll(&mut polled, Some(&no_wait)) {
            Ok(1..) => Err(rustix::io::Errno::NODEV.into()),
            _ => Ok(Vec::new()),
        }
    }
}

fn open_with_hidapi(path: &Path) -> Option<HidDevice> {
    let path = CString::new(path.to_str()?).ok()?;
    let api = HidApi::new().ok()?;
    api.open_path(&path).ok()
}
