use std::io;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::Link;
use crate::{Emulator, Glass};

/// A link to an emulator. Clones share it, so one can watch while a driver owns another.
#[derive(Clone)]
pub struct Virtual(Arc<Mutex<Shared>>);

struct Shared {
    emulator: Box<dyn Emulator>,
    writes: u64,
    bytes: u64,
}

impl Virtual {
    /// A panel played by `emulator`.
    pub fn new(emulator: Box<dyn Emulator>) -> Self {
        Self(Arc::new(Mutex::new(Shared {
            emulator,
            writes: 0,
            bytes: 0,
        })))
    }

    /// What it shows.
    pub fn glass(&self) -> Glass {
        self.lock().emulator.glass()
    }

    /// How many writes it has taken, and how many bytes.
    pub fn traffic(&self) -> (u64, u64) {
        let shared = self.lock();
        (shared.writes, shared.bytes)
    }

    /// Works on the emulator itself.
    pub fn with<T>(&self, work: impl FnOnce(&mut dyn Emulator) -> T) -> T {
        work(&mut *self.lock().emulator)
    }

    fn lock(&self) -> MutexGuard<'_, Shared> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Link for Virtual {
    fn write(&mut self, message: &[u8]) -> io::Result<()> {
        let mut shared = self.lock();
        shared.writes += 1;
        shared.bytes += message.len() as u64;
        shared
            .emulator
            .feed(message)
            .map_err(|violation| io::Error::new(io::ErrorKind::InvalidData, violation))
    }

    fn read(&mut self, _patience: Duration) -> io::Result<Vec<u8>> {
        Ok(self.lock().emulator.take_output())
    }
}
