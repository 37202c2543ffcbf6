//! The moments at which things move on a slow panel.

use std::time::Duration;

/// The multiples of a panel's frame time. With all motion on them, the panel is never asked for two
/// frames in the time of one. A frame time of zero allows any moment.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct FrameGrid {
    pub frame_time: Duration,
}

impl FrameGrid {
    pub fn at_or_before(self, uptime: Duration) -> Duration {
        match uptime.as_nanos().checked_rem(self.frame_time.as_nanos()) {
            Some(excess) => uptime - Duration::from_nanos(excess as u64),
            None => uptime,
        }
    }

    pub fn at_or_after(self, uptime: Duration) -> Duration {
        let before = self.at_or_before(uptime);
        if before == uptime {
            return uptime;
        }
        before.saturating_add(self.frame_time)
    }

    /// The nearest length that is a whole number of frames, and at least one.
    pub fn whole_frames(self, length: Duration) -> Duration {
        let nearest = self.at_or_before(length.saturating_add(self.frame_time / 2));
        nearest.max(self.frame_time)
    }

    /// Whether `due` is still to come, and no later than the next frame.
    pub fn is_next_frame(self, due: Duration, uptime: Duration) -> bool {
        uptime < due && due - uptime <= self.frame_time
    }
}
