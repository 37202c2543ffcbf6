//! What an emulated panel has shown over time, for a GIF.

use std::collections::VecDeque;
use std::time::Duration;

use vfdash_drivers::Glass;

#[derive(Default)]
pub struct FrameRecording {
    /// Each with the uptime from which it was shown.
    frames: VecDeque<(Duration, Glass)>,
}

impl FrameRecording {
    /// Keeps the glass, if it has changed.
    pub fn add(&mut self, uptime: Duration, glass: Glass) {
        if self.frames.back().is_none_or(|(_, last)| *last != glass) {
            self.frames.push_back((uptime, glass));
        }
    }

    /// Drops the frames that were over before this uptime.
    pub fn drop_before(&mut self, start: Duration) {
        while self.frames.get(1).is_some_and(|(next, _)| *next < start) {
            self.frames.pop_front();
        }
    }

    /// The frames, with none starting before this uptime.
    pub fn frames_from(&self, start: Duration) -> Vec<(Duration, Glass)> {
        let frames = self.frames.iter();
        frames
            .map(|(at, glass)| (start.max(*at), glass.clone()))
            .collect()
    }
}
