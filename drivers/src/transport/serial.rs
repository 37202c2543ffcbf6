//! A serial port, 8N1, written no faster than the line carries the bytes.

use std::fs::File;
use std::io::{self, Read, Write};
use std::os::fd::{AsFd, BorrowedFd};
use std::path::Path;
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, poll};
use rustix::io::Errno;

use super::Link;
use super::node::NodeKind;
use crate::Error;

/// How the names of such nodes in `/dev` start.
pub(crate) const NODE_PREFIXES: &[&str] = &["ttyUSB", "ttyACM"];

const NODE: NodeKind = NodeKind {
    name: "a serial port",
    access_advice: "join the group that owns it (on Debian: `sudo adduser $USER dialout`), then log in again",
};
/// A start bit, eight data bits and a stop bit.
const BITS_PER_BYTE: u32 = 10;
const WRITE_PATIENCE: Duration = Duration::from_secs(1);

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
            return Err(NODE.mismatch(path));
        }
        // Line settings belong to the port, so they outlast the handle that makes them. That
        // handle takes a lock of its own, for which ours has to step aside.
        port.unlock()?;
        let configured = serialport::new(path.to_string_lossy(), baud)
            .exclusive(false)
            .open_native();
        drop(configured.map_err(|error| Error::Open {
            path: path.into(),
            cause: error.description,
        })?);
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

    fn wait_for(&self, event: PollFlags, patience: Duration) -> io::Result<bool> {
        let patience = patience.try_into().map_err(io::Error::other)?;
        Ok(rustix::io::retry_on_intr(|| {
            poll(&mut [PollFd::new(&self.port, event)], Some(&patience))
        })? > 0)
    }
}

impl Link for SerialLink {
    fn write(&mut self, packet: &[u8]) -> io::Result<()> {
        // The kernel would queue seconds of stale frames; waiting here lets the newest one win.
        std::thread::sleep(self.free_at.saturating_duration_since(Instant::now()));
        let mut rest = packet;
        while !rest.is_empty() {
            match self.port.write(rest) {
                Ok(written) => rest = &rest[written..],
                Err(error) if error.kind() != io::ErrorKind::WouldBlock => return Err(error),
                Err(_) if self.wait_for(PollFlags::OUT, WRITE_PATIENCE)? => {}
                Err(_) => {
                    return Err(io::Error::new(
                        io::ErrorKind::TimedOut,
                        "the port takes no more data",
                    ));
                }
            }
        }
        self.free_at = Instant::now() + self.byte_time * packet.len() as u32;
        Ok(())
    }

    fn read(&mut self, patience: Duration) -> io::Result<Vec<u8>> {
        if !self.wait_for(PollFlags::IN, patience)? {
            return Ok(Vec::new());
        }
        let mut bytes = [0; 256];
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
