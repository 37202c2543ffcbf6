use std::time::Duration;

/// One moment on both clocks. Every deadline in vfdash is an `uptime`, so setting the wall clock
/// disturbs no timer or animation.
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
        let wait = period - self.wall.as_nanos() % period;
        self.uptime
            .saturating_add(Duration::from_nanos(wait.try_into().unwrap_or(u64::MAX)))
    }

    /// The same moment on both clocks, `wait` later.
    pub fn after(self, wait: Duration) -> Self {
        Self {
            uptime: self.uptime + wait,
            wall: self.wall + wait,
        }
    }

    /// Whether the wall clock was set, or the machine slept, between `before` and now.
    pub(crate) fn jumped_since(self, before: Now) -> bool {
        let expected = before.wall + self.uptime.saturating_sub(before.uptime);
        self.wall.abs_diff(expected) > Duration::from_millis(250)
    }
}

/// The sooner of two deadlines, where `None` is never.
pub fn earliest(one: Option<Duration>, other: Option<Duration>) -> Option<Duration> {
    match (one, other) {
        (Some(one), Some(other)) => Some(one.min(other)),
        _ => one.or(other),
    }
}
