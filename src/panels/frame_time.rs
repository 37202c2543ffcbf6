//! Measuring how long a panel takes for a frame, which depends on its bus and on the kernel.

use std::collections::VecDeque;
use std::time::Duration;

const KEPT_WRITES: usize = 32;
/// So many of them may be slow by chance, or because they were a full refresh.
const IGNORED_WRITES: usize = 2;
/// The result is a multiple of this, so that it seldom changes.
const STEP: Duration = Duration::from_millis(50);
/// No motion asks for frames faster than this.
const NEGLIGIBLE: Duration = Duration::from_millis(20);
const MAX_FRAME_TIME: Duration = Duration::from_secs(2);

#[derive(Default)]
pub struct FrameTimeMeter {
    recent_writes: VecDeque<Duration>,
    frame_time: Duration,
}

impl FrameTimeMeter {
    pub fn record(&mut self, write_time: Duration) {
        if self.recent_writes.len() == KEPT_WRITES {
            self.recent_writes.pop_front();
        }
        self.recent_writes.push_back(write_time);

        if write_time < NEGLIGIBLE && self.frame_time.is_zero() {
            return;
        }
        let mut sorted = Vec::from(self.recent_writes.clone());
        sorted.sort_unstable();
        let usual = sorted.into_iter().nth_back(IGNORED_WRITES);
        self.frame_time = usual.map_or(Duration::ZERO, with_margin);
    }

    /// A time between frames that the panel has lately kept up with. Zero if any will do.
    pub fn frame_time(&self) -> Duration {
        self.frame_time
    }
}

fn with_margin(write_time: Duration) -> Duration {
    if write_time < NEGLIGIBLE {
        return Duration::ZERO;
    }
    let padded = write_time.min(MAX_FRAME_TIME).mul_f32(1.05);
    STEP * padded.as_nanos().div_ceil(STEP.as_nanos()) as u32
}

#[cfg(test)]
mod tests {
    use super::*;

    fn milliseconds_after(writes: &[u64]) -> u128 {
        let mut meter = FrameTimeMeter::default();
        for &write in writes {
            meter.record(Duration::from_millis(write));
        }
        meter.frame_time().as_millis()
    }

    #[test]
    fn it_follows_the_slow_writes_but_not_a_chance_one() {
        assert_eq!(milliseconds_after(&[140, 141, 140]), 150);
        assert_eq!(milliseconds_after(&[337, 12, 12, 335, 12, 339, 12]), 400);
        assert_eq!(milliseconds_after(&[1, 900, 2, 1, 3000, 1]), 0);
    }

    #[test]
    fn it_falls_again_once_the_writes_are_quick() {
        let writes = [[97; 8].as_slice(), &[24; KEPT_WRITES]].concat();
        assert_eq!(milliseconds_after(&writes[..16]), 150);
        assert_eq!(milliseconds_after(&writes), 50);
    }
}
