//! A link that leads to an emulator in place of a device.

use std::io;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;
use std::time::Duration;

use parking_lot::Mutex;

use super::link::Link;
use crate::emulator::{Emulator, Glass};

/// A link to an emulator. Clones share it, so one can watch while a driver owns another.
#[derive(Clone)]
pub struct Virtual(Arc<Mutex<EmulatorWithTraffic>>);

// Callers may use it inside `catch_unwind`. parking_lot's mutex does not imply these two.
impl UnwindSafe for Virtual {}
impl RefUnwindSafe for Virtual {}

/// An emulator, and how much has been written to it.
struct EmulatorWithTraffic {
    emulator: Box<dyn Emulator>,
    writes: u64,
    bytes: u64,
}

impl Virtual {
    /// A link to `emulator`.
    pub fn new(emulator: Box<dyn Emulator>) -> Self {
        Self(Arc::new(Mutex::new(EmulatorWithTraffic {
            emulator,
            writes: 0,
            bytes: 0,
        })))
    }

    /// What it shows.
    pub fn glass(&self) -> Glass {
        self.0.lock().emulator.glass()
    }

    /// How many writes it has taken, and how many bytes.
    pub fn traffic(&self) -> (u64, u64) {
        let shared = self.0.lock();
        (shared.writes, shared.bytes)
    }

    /// Works on the emulator itself.
    pub fn with<T>(&self, work: impl FnOnce(&mut dyn Emulator) -> T) -> T {
        work(&mut *self.0.lock().emulator)
    }
}

impl Link for Virtual {
    fn write(&mut self, message: &[u8]) -> io::Result<()> {
        let mut shared = self.0.lock();
        shared.writes += 1;
        shared.bytes += message.len() as u64;
        shared
            .emulator
            .feed(message)
            .map_err(|violation| io::Error::new(io::ErrorKind::InvalidData, violation))
    }

    fn read(&mut self, _timeout: Duration) -> io::Result<Vec<u8>> {
        Ok(self.0.lock().emulator.take_output())
    }

    fn pause(&mut self, _time: Duration) {}
}
