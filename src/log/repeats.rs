//! Counting equal messages, so that one fault cannot fill the log.

use std::collections::HashMap;
use std::time::{Duration, Instant};

/// A message counts as new again after this long without it.
const FORGET_AFTER: Duration = Duration::from_secs(3600);
const MAX_MESSAGES: usize = 256;

#[derive(Default)]
pub struct LogRepeatCounter {
    messages: HashMap<String, RepeatCount>,
}

struct RepeatCount {
    count: u32,
    last_seen: Instant,
}

impl RepeatCount {
    fn is_recent(&self) -> bool {
        self.last_seen.elapsed() < FORGET_AFTER
    }
}

impl LogRepeatCounter {
    /// How often this message has come lately, this time included.
    pub fn count(&mut self, message: &str) -> u32 {
        self.make_room();
        let count = match self.messages.get(message) {
            Some(earlier) if earlier.is_recent() => earlier.count.saturating_add(1),
            _ => 1,
        };
        let last_seen = Instant::now();
        self.messages
            .insert(message.into(), RepeatCount { count, last_seen });
        count
    }

    /// Messages that do repeat are the last to be forgotten.
    fn make_room(&mut self) {
        if self.messages.len() >= MAX_MESSAGES {
            self.messages
                .retain(|_, seen| seen.count > 1 && seen.is_recent());
        }
        if self.messages.len() >= MAX_MESSAGES {
            self.messages.clear();
        }
    }
}
