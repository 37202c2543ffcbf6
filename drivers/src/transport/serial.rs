//! A serial port, 8N1, written no faster than the line carries the bytes.

use std::fs::File;
use std::io::{self, Read, Write};
use std::os::fd::{AsFd, BorrowedFd};
use std::path::Path;
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, poll};
use rustix::io::{Errno, retry_on_intr};

use super::link::Link;
use super::node::DeviceNodeKind;
use crate::error::Error;

/// How the names of such nodes in `/dev` start.
pub(crate) const NODE_PREFIXES: &[&str] = &["ttyUSB", "ttyACM"];

const NODE: DeviceNodeKind = DeviceNodeKind {
    name: "a serial port",
    access_advice: "join the group that owns it (on Debian: `sudo adduser $USER dialout`), \
        then log in again",
};
/// A start bit, eight data bits and a stop bit.
const BITS_PER_BYTE: u32 = 10;
const WRITE_TIMEOUT: Duration = Duration::from_secs(1);
const MAX_READ_BYTES: usize = 256;

pub(crate) struct SerialLink {
    port: File,
    byte_time: Duration,
    /// When the last byte written will have left.
    free_at: Instant,
}

impl SerialLink {
    pub fn open(path: &Path, baud: u32) -> Result<Self, Error> {
        let port = NODE.open(path)?;
        if !rustix::termios::isatty(&port) {
            return Err(NODE.wrong_kind(path));
        }
        // Setting the line up takes a lock of its own, so ours must be released meanwhile.
        port.unlock()?;
        configure_line(path, baud)?;
        port.try_lock().map_err(|_| Error::Busy {
            path: path.into(),
            holder: "another program".into(),
        })?;
        Ok(Self {
            port,
            byte_time: Duration::from_secs(1) * BITS_PER_BYTE / baud,
            free_at: Instant::now(),
        })
    }

    /// Returns whether the event came before the time-out.
    fn wait_for(&self, event: PollFlags, timeout: Duration) -> io::Result<bool> {
        let timeout = timeout.try_into().map_err(io::Error::other)?;
        let mut polled = [PollFd::new(&self.port, event)];
        let ready_count = retry_on_intr(|| poll(&mut polled, Some(&timeout)))?;
        Ok(ready_count > 0)
    }
}

/// Line settings belong to the port, so they outlast the handle that makes them.
fn configure_line(path: &Path, baud: u32) -> Result<(), Error> {
    let builder = serialport::new(path.to_string_lossy(), baud).exclusive(false);
    match builder.open_native() {
        Ok(_handle) => Ok(()),
        Err(error) => Err(Error::Open {
            path: path.into(),
            cause: error.description,
        }),
    }
}

impl Link for SerialLink {
    fn write(&mut self, packet: &[u8]) -> io::Result<()> {
        // The kernel would queue seconds of stale frames; waiting here lets the newest one win.
        std::thread::sleep(self.free_at.saturating_duration_since(Instant::now()));
        let mut unsent = packet;
        while !unsent.is_empty() {
            match self.port.write(unsent) {
                Ok(written) => unsent = &unsent[written..],
                Err(error) if error.kind() == io::ErrorKind::WouldBlock => {
                    if !self.wait_for(PollFlags::OUT, WRITE_TIMEOUT)? {
                        let message = "the port takes no more data";
                        return Err(io::Error::new(io::ErrorKind::TimedOut, message));
                    }
                }
                Err(error) => return Err(error),
            }
        }
        self.free_at = Instant::now() + self.byte_time * packet.len() as u32;
        Ok(())
    }

    fn read(&mut self, timeout: Duration) -> io::Result<Vec<u8>> {
        if !self.wait_for(PollFlags::IN, timeout)? {
            return Ok(Vec::new());
        }
        let mut bytes = [0; MAX_READ_BYTES];
        match self.port.read(&mut bytes) {
            Ok(0) => Err(Errno::NODEV.into()),
            Ok(count) => Ok(bytes[..count].to_vec()),
            Err(error) if error.kind() == io::ErrorKind::WouldBlock => Ok(Vec::new()),
            Err(error) => Err(error),
        }
    }

    fn input(&self) -> Option<BorrowedFd<'_>> {
        Some(self.port.as_fd())
    }
}
