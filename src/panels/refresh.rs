//! When to send every panel its whole frame again, since a panel can lose its memory unseen.

use std::time::Duration;

use vfdash_core::Now;

/// A refresh that is due this soon is done now.
const EARLY_ENOUGH: Duration = Duration::from_millis(1);
/// How much longer than its period it may be, to fall on the minute.
const MAX_DELAY: Duration = Duration::from_millis(2);
/// A timer that was a little early has still served its minute.
const MIN_INTERVAL: Duration = Duration::from_millis(5);

#[derive(Default)]
pub struct FullRefreshTimer {
    /// The uptime of the last refresh.
    last: Duration,
}

impl FullRefreshTimer {
    /// Whether it is time. It says so once.
    pub fn take_refresh(&mut self, period: Duration, now: Now) -> bool {
        let is_due = self.next(period, now) <= now.uptime + EARLY_ENOUGH;
        if is_due {
            self.last = now.uptime;
        }
        is_due
    }

    /// The uptime of the next refresh.
    pub fn next(&self, period: Duration, now: Now) -> Duration {
        next_refresh(self.last, period, now)
    }
}

/// It falls on a multiple of the period on the wall clock, where it shares the clock's wake-up.
fn next_refresh(last: Duration, period: Duration, now: Now) -> Duration {
    let time_since = now.uptime.saturating_sub(last);
    let then = Now {
        uptime: last,
        wall: now.wall.saturating_sub(time_since),
    };
    let is_first = last.is_zero();
    // Right after the start, the panel has just been sent everything.
    let min_interval = if is_first { period / 3 } else { MIN_INTERVAL };
    let on_the_clock = then.after(min_interval).next_multiple(period);
    on_the_clock.min(last + period + MAX_DELAY)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn refreshes_fall_into_step_with_the_minute_whenever_the_start_was() {
        let minute = Duration::from_secs(60);
        for second in 0..60 {
            let start = Now {
                uptime: Duration::ZERO,
                wall: Duration::from_secs(6000 + second),
            };
            let next = |&last: &Duration| Some(next_refresh(last, minute, start.after(last)));
            let times: Vec<_> = std::iter::successors(Some(start.uptime), next)
                .take(4)
                .collect();
            assert!(
                times
                    .windows(2)
                    .all(|pair| (pair[1] - pair[0]).as_secs() <= 60),
                "{times:?}"
            );
            assert_eq!(
                (
                    start.after(times[2]).wall.as_secs() % 60,
                    times[3] - times[2]
                ),
                (0, minute),
                "{times:?}"
            );
        }
    }
}
