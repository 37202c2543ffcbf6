//! The current time, and deadlines.

use std::time::Duration;

/// A smaller difference between the two clocks is drift, or the time between reading them.
const MAX_CLOCK_DRIFT: Duration = Duration::from_millis(250);

/// One moment, as an uptime and on the wall clock. Every deadline in vfdash is an `uptime`, so
/// setting the wall clock disturbs no timer or animation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Now {
    /// Time since the program started.
    pub uptime: Duration,
    /// Time since 1970-01-01 00:00 UTC.
    pub wall: Duration,
}

impl Now {
    /// The uptime at which the wall clock next reaches a multiple of `period`.
    ///
    /// Periodic work that waits for this shares its wake-ups with all other such work.
    pub fn next_multiple(self, period: Duration) -> Duration {
        let period = period.as_nanos().max(1);
        let wait_nanos = period - self.wall.as_nanos() % period;
        let wait = Duration::from_nanos(wait_nanos.try_into().unwrap_or(u64::MAX));
        self.uptime.saturating_add(wait)
    }

    /// The moment that is `wait` later, on both clocks.
    pub fn after(self, wait: Duration) -> Self {
        Self {
            uptime: self.uptime + wait,
            wall: self.wall + wait,
        }
    }

    /// Whether the wall clock was set, or the machine slept, between `before` and now.
    pub(crate) fn jumped_since(self, before: Now) -> bool {
        let expected = before.wall + self.uptime.saturating_sub(before.uptime);
        self.wall.abs_diff(expected) > MAX_CLOCK_DRIFT
    }
}

/// The sooner of two deadlines, where `None` is never.
pub fn earliest(one: Option<Duration>, other: Option<Duration>) -> Option<Duration> {
    match (one, other) {
        (Some(one), Some(other)) => Some(one.min(other)),
        _ => one.or(other),
    }
}
