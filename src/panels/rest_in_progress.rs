//! Waiting for panels that have been told to rest.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::{Duration, Instant};

use parking_lot::Mutex;

/// Some panels on their way to rest. Any thread can wait for them.
#[derive(Clone)]
pub struct RestInProgress {
    /// Nothing is ever sent: it ends when the last sender is dropped.
    all_done: Arc<Mutex<Receiver<()>>>,
    deadline: Instant,
}

impl RestInProgress {
    /// Each panel gets a clone of the sender, and drops it once it rests.
    pub(super) fn begin(timeout: Duration) -> (Self, Sender<()>) {
        let (done, all_done) = channel();
        let rest = Self {
            all_done: Arc::new(Mutex::new(all_done)),
            deadline: Instant::now() + timeout,
        };
        (rest, done)
    }

    /// Returns when they all rest, or at the time-out.
    pub fn wait(&self) {
        let all_done = self.all_done.lock();
        let time_left = self.deadline.saturating_duration_since(Instant::now());
        let _ = all_done.recv_timeout(time_left);
    }

    pub(super) fn has_timed_out(&self) -> bool {
        self.deadline <= Instant::now()
    }
}
