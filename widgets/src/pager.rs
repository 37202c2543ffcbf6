//! Which of several pages is due.

use std::time::Duration;

use vfdash_core::Canvas;

use crate::stopwatch::{AnimationStopwatch, remainder};

/// No page is shorter, so that a time of zero cannot keep the loop awake.
const MIN_PAGE_LENGTH: Duration = Duration::from_millis(20);

/// Which of several pages, frames or steps is due. It is a state for [`Canvas::with_state`], and
/// keeps its pace when their number or their lengths change.
///
/// ```
/// use std::time::Duration;
/// use vfdash_core::{Canvas, Face, Widget};
/// use vfdash_widgets::{Pager, snapshot};
///
/// struct CountingWidget;
///
/// impl Widget for CountingWidget {
///     fn draw(&self, canvas: &mut Canvas<'_>) {
///         let page = canvas.with_state(|_| true, |canvas, pager: &mut Pager| {
///             pager.advance(canvas, 3, |_| Duration::from_secs(1))
///         });
///         canvas.put(0, Face::Char(['3', '2', '1'][page]));
///     }
/// }
///
/// assert_eq!(snapshot::cells_each_second(CountingWidget, 1, 4), ["3", "2", "1", "3"]);
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Pager {
    pub(crate) page: usize,
    /// The time on that page.
    pub(crate) stopwatch: AnimationStopwatch,
    /// The length of that page, as of the last frame.
    planned_length: Duration,
    /// The uptime of the last change of page.
    pub(crate) changed_at: Option<Duration>,
    /// Whether the last page has had its time.
    pub(crate) has_shown_all: bool,
}

impl Pager {
    /// Returns the page that is due among `count`, and asks for a redraw at the next.
    pub fn advance(
        &mut self,
        canvas: &mut Canvas<'_>,
        count: usize,
        length: impl Fn(usize) -> Duration,
    ) -> usize {
        let length = |page| canvas.whole_frames(length(page).max(MIN_PAGE_LENGTH));
        let (page, wait) = self.due_page(canvas.uptime(), count, length);
        if let Some(wait) = wait {
            canvas.redraw_in(wait);
        }
        page
    }

    /// With the wait for the next page, if there is another.
    fn due_page(
        &mut self,
        uptime: Duration,
        count: usize,
        length: impl Fn(usize) -> Duration,
    ) -> (usize, Option<Duration>) {
        self.stopwatch.run_to(uptime);
        if self.page >= count.max(1) {
            self.start_page(0, uptime);
        }
        if count < 2 {
            self.stopwatch.pause();
            return (0, None);
        }

        if self.stopwatch.elapsed >= length(self.page) {
            self.go_to_due_page(uptime, count, &length);
        }
        self.planned_length = length(self.page);
        let wait = self.planned_length - self.stopwatch.elapsed;
        (self.page, Some(wait))
    }

    /// Goes to the next page, or further if the frame is very late.
    fn go_to_due_page(
        &mut self,
        uptime: Duration,
        count: usize,
        length: impl Fn(usize) -> Duration,
    ) {
        // The delay of a late frame is taken from the next page. Time that is over only because
        // this page has just become shorter is not.
        let due = self.planned_length.max(length(self.page));
        let mut delay = self.stopwatch.elapsed.saturating_sub(due);
        let mut page = (self.page + 1) % count;
        if delay >= length(page) {
            let lengths = (0..count).map(&length);
            let cycle = lengths.fold(Duration::ZERO, Duration::saturating_add);
            delay = remainder(delay, cycle);
        }
        while delay >= length(page) {
            delay -= length(page);
            page = (page + 1) % count;
        }
        if page <= self.page {
            self.has_shown_all = true;
        }
        self.start_page(page, uptime);
        self.stopwatch.elapsed = delay;
    }

    pub(crate) fn start_page(&mut self, page: usize, uptime: Duration) {
        self.page = page;
        self.stopwatch = AnimationStopwatch::started_at(uptime);
        self.changed_at = Some(uptime);
    }
}
