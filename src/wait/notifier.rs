//! Waking a thread from another one.

use std::io;
use std::os::fd::{AsFd, BorrowedFd, OwnedFd};
use std::sync::Arc;
use std::time::Duration;

use rustix::event::{EventfdFlags, eventfd};

use super::poll::{drain, wait_until_readable};

/// Wakes the thread that waits for it. Any number of notifications count as one.
#[derive(Clone)]
pub struct Notifier(Arc<OwnedFd>);

impl Notifier {
    pub fn new() -> io::Result<Self> {
        let counter = eventfd(0, EventfdFlags::CLOEXEC | EventfdFlags::NONBLOCK)?;
        Ok(Self(Arc::new(counter)))
    }

    pub fn notify(&self) {
        // It fails only if the counter is full, and then the thread wakes anyway.
        let _ = rustix::io::write(&self.0, &1_u64.to_ne_bytes());
    }

    /// A function that notifies.
    pub fn into_callback(self) -> impl Fn() + Send + Sync + 'static {
        move || self.notify()
    }

    /// Waits for a notification, the input or the time-out, and says whether the input is ready.
    pub fn wait(&self, input: Option<BorrowedFd<'_>>, timeout: Option<Duration>) -> bool {
        let ready = wait_until_readable([self.as_fd()].into_iter().chain(input), timeout);
        if ready[0] {
            drain(self);
        }
        ready.get(1) == Some(&true)
    }
}

impl AsFd for Notifier {
    fn as_fd(&self) -> BorrowedFd<'_> {
        self.0.as_fd()
    }
}
