//! The pauses between attempts at something that keeps failing.

use std::time::Duration;

/// Pauses that double with each failure, up to a limit.
///
/// ```
/// use std::time::Duration;
/// use vfdash_core::Backoff;
///
/// let mut backoff = Backoff::new(Duration::from_secs(1), Duration::from_secs(3));
/// assert_eq!(backoff.next_pause().as_secs(), 1);
/// assert_eq!(backoff.next_pause().as_secs(), 2);
/// assert_eq!(backoff.next_pause().as_secs(), 3);
/// assert_eq!(backoff.next_pause().as_secs(), 3);
///
/// backoff.reset();
/// assert_eq!(backoff.next_pause().as_secs(), 1);
/// ```
#[derive(Clone, Debug)]
pub struct Backoff {
    first: Duration,
    longest: Duration,
    next: Duration,
}

impl Backoff {
    /// Pauses that start at `first`, and grow to `longest`.
    pub fn new(first: Duration, longest: Duration) -> Self {
        Self {
            first,
            longest,
            next: first,
        }
    }

    /// Counts a failure, and returns how long to wait before the next attempt.
    pub fn next_pause(&mut self) -> Duration {
        let pause = self.next.min(self.longest);
        self.next = pause.saturating_mul(2);
        pause
    }

    /// Starts again from the first pause, as after a success.
    pub fn reset(&mut self) {
        self.next = self.first;
    }
}
