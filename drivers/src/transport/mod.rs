//! The ways from a driver to a panel.

mod descriptor;
mod hid;
mod node;
mod serial;
mod spi;
mod usb;
mod virtual_panel;
mod wire_log;

use std::io;
use std::os::fd::BorrowedFd;
use std::time::Duration;

pub(crate) use hid::{Hid, UsbMatch};
pub(crate) use serial::Serial;
pub(crate) use spi::open_spidev;
pub use spi::{SpiBus, SpiConfig, SpiRecord};
pub use usb::Detached;
pub(crate) use usb::find_detached;
pub use virtual_panel::Virtual;
pub use wire_log::{Logged, WireEntry, WireLog, parse_wire_line};

/// A connection to one panel.
pub trait Link: Send {
    /// Sends one whole message: a HID report without its id, a serial packet, or an SPI frame.
    fn write(&mut self, message: &[u8]) -> io::Result<()>;

    /// Returns what the panel has sent, waiting up to `patience` for anything at all.
    /// An error means that the panel has gone.
    fn read(&mut self, _patience: Duration) -> io::Result<Vec<u8>> {
        Ok(Vec::new())
    }

    /// A descriptor that becomes readable when [`Link::read`] has something to say.
    fn input(&self) -> Option<BorrowedFd<'_>> {
        None
    }

    /// A fault in the host's set-up that was seen on opening, and how to fix it. The link still works.
    fn warning(&self) -> Option<&str> {
        None
    }
}

impl<L: Link + ?Sized> Link for Box<L> {
    fn write(&mut self, message: &[u8]) -> io::Result<()> {
        (**self).write(message)
    }

    fn read(&mut self, patience: Duration) -> io::Result<Vec<u8>> {
        (**self).read(patience)
    }

    fn input(&self) -> Option<BorrowedFd<'_>> {
        (**self).input()
    }

    fn warning(&self) -> Option<&str> {
        (**self).warning()
    }
}

/// Collects the messages, for tests.
impl Link for std::sync::mpsc::Sender<Vec<u8>> {
    fn write(&mut self, message: &[u8]) -> io::Result<()> {
        self.send(message.to_vec())
            .map_err(|_| io::ErrorKind::BrokenPipe.into())
    }
}
