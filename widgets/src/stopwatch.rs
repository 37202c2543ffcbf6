//! Measuring time from frame to frame.

use std::time::Duration;

/// Adds up the time between frames. It is paused at first.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct AnimationStopwatch {
    pub elapsed: Duration,
    /// The uptime of the last frame, unless it is paused.
    last_frame: Option<Duration>,
}

impl AnimationStopwatch {
    pub fn started_at(uptime: Duration) -> Self {
        Self {
            elapsed: Duration::ZERO,
            last_frame: Some(uptime),
        }
    }

    pub fn run_to(&mut self, uptime: Duration) {
        if let Some(last_frame) = self.last_frame {
            self.elapsed += uptime.saturating_sub(last_frame);
        }
        self.last_frame = Some(uptime);
    }

    /// Leaves out the time until the next frame.
    pub fn pause(&mut self) {
        self.last_frame = None;
    }
}

/// What is left of `time` after whole periods.
pub(crate) fn remainder(time: Duration, period: Duration) -> Duration {
    Duration::from_nanos((time.as_nanos() % period.as_nanos().max(1)) as u64)
}
