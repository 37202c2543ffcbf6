//! Waiting for a condition, with a time limit.

use std::fmt::Debug;
use std::time::{Duration, Instant};

/// Only a failing test ever waits this long.
pub const TIMEOUT: Duration = Duration::from_secs(60);
const POLL_INTERVAL: Duration = Duration::from_millis(5);

/// Calls `observe` until its value is right, and returns that value.
/// On failure, the last value is in the message.
#[track_caller]
pub fn wait_for<T: Debug>(mut observe: impl FnMut() -> T, is_right: impl Fn(&T) -> bool) -> T {
    let start = Instant::now();
    loop {
        let seen = observe();
        if is_right(&seen) {
            return seen;
        }
        assert!(
            start.elapsed() < TIMEOUT,
            "gave up waiting; last seen: {seen:?}"
        );
        std::thread::sleep(POLL_INTERVAL);
    }
}

#[track_caller]
pub fn wait_until(condition: impl FnMut() -> bool) {
    wait_for(condition, |&holds| holds);
}
