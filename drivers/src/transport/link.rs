//! The trait that every transport implements.

use std::io;
use std::os::fd::BorrowedFd;
use std::time::Duration;

/// A connection to one panel.
pub trait Link: Send {
    /// Sends one whole message: a HID report without its id, a serial packet, or an SPI frame.
    fn write(&mut self, message: &[u8]) -> io::Result<()>;

    /// Returns what the panel has sent, waiting up to `timeout` for anything at all.
    /// An error means that the panel has gone.
    fn read(&mut self, _timeout: Duration) -> io::Result<Vec<u8>> {
        Ok(Vec::new())
    }

    /// Leaves the panel alone for a time that it needs. A link to an emulator does not wait.
    fn pause(&mut self, time: Duration) {
        std::thread::sleep(time);
    }

    /// A descriptor that becomes readable when [`Link::read`] has bytes or an error.
    fn input(&self) -> Option<BorrowedFd<'_>> {
        None
    }

    /// A fault in the host's set-up that was seen on opening, and how to fix it.
    /// The link still works.
    fn warning(&self) -> Option<&str> {
        None
    }
}

impl<L: Link + ?Sized> Link for Box<L> {
    fn write(&mut self, message: &[u8]) -> io::Result<()> {
        (**self).write(message)
    }

    fn read(&mut self, timeout: Duration) -> io::Result<Vec<u8>> {
        (**self).read(timeout)
    }

    fn pause(&mut self, time: Duration) {
        (**self).pause(time);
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
