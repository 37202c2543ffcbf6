//! USB panels, through the kernel's hidraw.

use std::ffi::CString;
use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use hidapi::{HidApi, HidDevice, HidError};
use rustix::event::{PollFd, PollFlags, Timespec, poll};

use super::Link;
use super::descriptor::has_vendor_output;
use super::node::NodeKind;
use crate::Error;

/// How the names of such nodes in `/dev` start.
pub(crate) const NODE_PREFIXES: &[&str] = &["hidraw"];

const NODE: NodeKind = NodeKind {
    name: "a hidraw device",
    access_advice: "install the udev rule with `sudo vfdash setup`, then plug the panel in again",
};

/// How to tell a panel among the HID devices.
pub(crate) struct UsbHidMatcher {
    pub ids: &'static [(u16, u16)],
    /// For a device with several nodes: the length of the vendor output report that marks the display.
    pub vendor_output_bytes: Option<u32>,
}

impl UsbHidMatcher {
    /// From sysfs, which anyone may read: a panel that this user cannot open must still be found.
    /// hidapi's own list reads every attribute of every parent device, which can wake them.
    pub fn find_nodes(&self) -> Vec<PathBuf> {
        let is_panel = |entry: &std::fs::DirEntry| {
            let read =
                |name| std::fs::read(entry.path().join("device").join(name)).unwrap_or_default();
            usb_id(&String::from_utf8_lossy(&read("uevent")))
                .is_some_and(|id| self.ids.contains(&id))
                && self
                    .vendor_output_bytes
                    .is_none_or(|length| has_vendor_output(&read("report_descriptor"), length))
        };
        let panels = std::fs::read_dir("/sys/class/hidraw")
            .into_iter()
            .flatten()
            .flatten()
            .filter(is_panel);
        let mut paths: Vec<_> = panels
            .map(|entry| Path::new("/dev").join(entry.file_name()))
            .collect();
        paths.sort();
        paths
    }
}

/// The vendor and product in a line such as `HID_ID=0003:000019C2:00006A11`, where 3 is USB.
fn usb_id(uevent: &str) -> Option<(u16, u16)> {
    let (vendor, product) = uevent
        .lines()
        .find_map(|line| line.strip_prefix("HID_ID=0003:"))?
        .split_once(':')?;
    u16::from_str_radix(vendor, 16)
        .ok()
        .zip(u16::from_str_radix(product, 16).ok())
}

pub(crate) struct HidrawLink {
    device: HidDevice,
    /// Holds the lock, and tells of unplugging; hidapi does not lend its own descriptor.
    node: std::fs::File,
    pad_to: usize,
}

impl HidrawLink {
    /// Opens a node. Reports shorter than `pad_to` are filled up with zeros.
    pub fn open(path: &Path, pad_to: usize) -> Result<Self, Error> {
        let node = NODE.open(path)?;
        let name = path
            .to_str()
            .and_then(|path| CString::new(path).ok())
            .ok_or_else(|| NODE.mismatch(path))?;
        let device = HidApi::new()
            .and_then(|api| api.open_path(&name))
            .map_err(|_| NODE.mismatch(path))?;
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
    fn read(&mut self, _patience: Duration) -> io::Result<Vec<u8>> {
        match poll(
            &mut [PollFd::new(&self.node, PollFlags::empty())],
            Some(&Timespec::default()),
        ) {
            Ok(1..) => Err(rustix::io::Errno::NODEV.into()),
            _ => Ok(Vec::new()),
        }
    }
}
