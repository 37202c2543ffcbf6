//! The link to a real `/dev/fbN`.

use std::fs::{self, File};
use std::io;
use std::os::unix::fs::FileExt;
use std::path::Path;
use std::time::Duration;

use super::ioctl::{FramebufferFile, framebuffer_number};
use super::mode::FramebufferMode;
use super::protocol::{as_write, mode_from_numbers, names_other_mode};
use crate::error::Error;
use crate::transport::link::Link;
use crate::transport::node::DeviceNodeKind;

const NODE: DeviceNodeKind = DeviceNodeKind {
    name: "a framebuffer; /proc/fb lists them, and number N there is /dev/fbN",
    access_advice: "join the group that owns it, usually with `sudo usermod -aG video $USER`",
};
/// The kernel's `FB_TYPE_PACKED_PIXELS`.
const PACKED_PIXELS: u32 = 0;

/// Writes to the device for as long as that stays in the mode in which it was opened.
pub(super) struct FramebufferLink {
    device: FramebufferFile,
    pub mode: FramebufferMode,
    pub warning: Option<String>,
}

impl FramebufferLink {
    pub fn open(path: &Path) -> Result<Self, Error> {
        // Some devices act on being opened.
        if fs::metadata(path).is_ok_and(|node| framebuffer_number(&node).is_none()) {
            return Err(NODE.wrong_kind(path));
        }
        let device = FramebufferFile::new(NODE.open(path)?).ok_or_else(|| NODE.wrong_kind(path))?;
        let mode = read_mode(&device).map_err(|error| match error {
            Error::Invalid(cause) => Error::Invalid(format!(
                "{0} cannot be used: {cause}; choose another mode, as with `fbset -fb {0} -depth 16`",
                path.display()
            )),
            other => Error::Open {
                path: path.into(),
                cause: other.to_string(),
            },
        })?;
        Ok(Self {
            device,
            mode,
            warning: None,
        })
    }

    /// The kernel tells nobody of a new mode, and takes bytes that were meant for the old one.
    fn check_mode(&self) -> io::Result<()> {
        match read_mode(&self.device) {
            Ok(mode) if mode == self.mode => Ok(()),
            Err(Error::Io(error)) => Err(error),
            _ => Err(mode_has_changed()),
        }
    }
}

impl Link for FramebufferLink {
    fn write(&mut self, message: &[u8]) -> io::Result<()> {
        if names_other_mode(message, &self.mode) {
            return Err(mode_has_changed());
        }
        if let Some((position, bytes)) = as_write(message) {
            self.check_mode()?;
            self.device.file().write_all_at(bytes, position.into())?;
        }
        Ok(())
    }

    fn read(&mut self, _timeout: Duration) -> io::Result<Vec<u8>> {
        self.check_mode()?;
        Ok(Vec::new())
    }

    fn warning(&self) -> Option<&str> {
        self.warning.as_deref()
    }
}

fn mode_has_changed() -> io::Error {
    io::Error::other("its size or pixel format has changed")
}

/// Opens it without its lock, only to ask about it.
pub(super) fn open_to_ask(path: &Path) -> Option<FramebufferFile> {
    framebuffer_number(&fs::metadata(path).ok()?)?;
    FramebufferFile::new(File::open(path).ok()?)
}

/// The name that its kernel driver gives itself, as in `/proc/fb`.
pub(super) fn read_driver_name(device: &FramebufferFile) -> io::Result<String> {
    let name = device.fixed_info()?.driver_name;
    let text = name.split(|&byte| byte == 0).next().unwrap_or_default();
    Ok(String::from_utf8_lossy(text).into())
}

/// A mode that is not supported is an [`Error::Invalid`].
pub(super) fn read_mode(device: &FramebufferFile) -> Result<FramebufferMode, Error> {
    let variable = device.variable_info()?;
    let fixed = device.fixed_info()?;
    let mut numbers = [variable.size, variable.offset].concat();
    numbers.extend([fixed.stride, variable.bits, fixed.visual]);
    let mut is_plain = fixed.layout_type == PACKED_PIXELS;
    for [offset, length, is_reversed] in variable.fields {
        numbers.extend([offset, length]);
        is_plain &= is_reversed == 0;
    }
    let Some(mode) = mode_from_numbers(&numbers).filter(|_| is_plain) else {
        return Err(Error::Invalid(format!(
            "its pixel format ({} bits, visual {}, type {}) is neither 1-bit monochrome \
             nor true colour of 16, 24 or 32 bits",
            variable.bits, fixed.visual, fixed.layout_type
        )));
    };
    mode.check().map_err(Error::Invalid)?;
    Ok(mode)
}
