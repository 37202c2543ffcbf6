use std::time::Duration;

use vfdash_core::Canvas;

/// No page is shorter, so that a time of zero cannot keep the loop awake.
const SHORTEST_PAGE: Duration = Duration::from_millis(20);

/// Which of several pages, frames or steps is due. It is a state for [`Canvas::with_state`], and
/// keeps its pace when their number or their lengths change.
#[derive(Clone, Copy, Debug, Default)]
pub struct Pager {
    pub(crate) page: usize,
    /// The time on that page.
    pub(crate) stopwatch: Stopwatch,
    /// Its length as of the last frame.
    planned: Duration,
    /// The uptime of the last change of page.
    pub(crate) changed_at: Option<Duration>,
    /// Whether the last page has had its time.
    pub(crate) has_come_round: bool,
}

impl Pager {
    /// Returns the page that is due among `count`, and asks for a redraw at the next.
    pub fn advance(
        &mut self,
        canvas: &mut Canvas<'_>,
        count: usize,
        length: impl Fn(usize) -> Duration,
    ) -> usize {
        let length = |page| length(page).max(SHORTEST_PAGE);
        let uptime = canvas.uptime();
        self.stopwatch.run_to(uptime);
        if self.page >= count.max(1) {
            self.start_page(0, uptime);
        }
        if count < 2 {
            self.stopwatch.pause();
            return 0;
        }

        let elapsed = self.stopwatch.elapsed;
        if elapsed >= length(self.page) {
            // A late frame counts against the next page. A page that has just become shorter does not.
            let mut late = elapsed.saturating_sub(self.planned.max(length(self.page)));
            let mut page = (self.page + 1) % count;
            if late >= length(page) {
                late = remainder(
                    late,
                    (0..count)
                        .map(length)
                        .fold(Duration::ZERO, Duration::saturating_add),
                );
            }
            while late >= length(page) {
                late -= length(page);
                page = (page + 1) % count;
            }
            self.has_come_round |= page <= self.page;
            self.start_page(page, uptime);
            self.stopwatch.elapsed = late;
        }
        self.planned = length(self.page);
        canvas.redraw_in(self.planned - self.stopwatch.elapsed);
        self.page
    }

    pub(crate) fn start_page(&mut self, page: usize, uptime: Duration) {
        self.page = page;
        self.stopwatch = Stopwatch {
            elapsed: Duration::ZERO,
            read_at: Some(uptime),
        };
        self.changed_at = Some(uptime);
    }
}

/// Adds up the time between frames. It is paused at first.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Stopwatch {
    pub elapsed: Duration,
    read_at: Option<Duration>,
}

impl Stopwatch {
    pub fn run_to(&mut self, uptime: Duration) {
        if let Some(before) = self.read_at.replace(uptime) {
            self.elapsed += uptime.saturating_sub(before);
        }
    }

    /// Leaves out the time until the next frame.
    pub fn pause(&mut self) {
        self.read_at = None;
    }
}

/// What is left of `time` after whole periods.
pub(crate) fn remainder(time: Duration, period: Duration) -> Duration {
    Duration::from_nanos((time.as_nanos() % period.as_nanos().max(1)) as u64)
}
