//! Asking for an update from another thread.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// Lets a source's thread ask for a call to [`Source::update`](crate::Source::update). A source
/// gets it from [`Update::waker`](crate::Update::waker).
#[derive(Clone)]
pub struct Waker {
    is_requested: Arc<AtomicBool>,
    wake_loop: Arc<dyn Fn() + Send + Sync>,
}

impl Waker {
    pub(super) fn new(wake_loop: Arc<dyn Fn() + Send + Sync>) -> Self {
        Self {
            is_requested: Arc::default(),
            wake_loop,
        }
    }

    /// Asks for an update of the source. Any number of calls before it happens count as one.
    pub fn wake(&self) {
        let was_requested = self.is_requested.swap(true, Ordering::AcqRel);
        if !was_requested {
            (self.wake_loop)();
        }
    }

    /// Clears the request for an update, and returns whether there was one.
    pub(super) fn take_request(&self) -> bool {
        self.is_requested.swap(false, Ordering::AcqRel)
    }
}
