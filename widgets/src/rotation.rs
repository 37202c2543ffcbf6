//! Pages of widgets that take turns in one box.

use std::time::Duration;

use vfdash_core::{Axis, Canvas};

use crate::pager::Pager;

/// The least time for which a row, a page or a wrapped line shows, whatever the theme says.
pub(crate) const MIN_PAGE_TIME: Duration = Duration::from_millis(50);

/// The widget whose pages take turns. One kind never continues from the state of another.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum RotatingWidgetKind {
    #[default]
    Carousel,
    Flex(Axis),
}

pub(crate) struct RotatingPage {
    /// Stays the same when other pages come and go.
    pub place: usize,
    /// The time for which it shows.
    pub length: Duration,
}

/// The pages of one frame.
pub(crate) struct PageRotation {
    kind: RotatingWidgetKind,
    pages: Vec<RotatingPage>,
}

/// What lasts from frame to frame. All but `kind` is about the page that is showing.
#[derive(Clone, Default)]
struct PageRotationState {
    kind: RotatingWidgetKind,
    pager: Pager,
    place: Option<usize>,
    /// How long its turn must be for its text to be read.
    needed_length: Duration,
    /// The greatest length that it has had in this turn.
    greatest_length: Duration,
}

impl PageRotation {
    /// Takes pages that are as long as the cycle of their content, and lengthens the short ones to
    /// `page_time`. A single page stays as it is, since nothing waits for it.
    pub fn new(
        kind: RotatingWidgetKind,
        mut pages: Vec<RotatingPage>,
        page_time: Duration,
    ) -> Self {
        if pages.len() > 1 {
            for page in &mut pages {
                page.length = page.length.max(page_time).max(MIN_PAGE_TIME);
            }
        }
        Self { kind, pages }
    }

    pub fn cycle(&self) -> Duration {
        let lengths = self.pages.iter().map(|page| page.length);
        lengths.fold(Duration::ZERO, Duration::saturating_add)
    }

    /// Calls `draw` with the index of the page that is due.
    pub fn draw(&self, canvas: &mut Canvas<'_>, draw: impl FnOnce(&mut Canvas<'_>, usize)) {
        if self.pages.is_empty() {
            return;
        }
        let is_mine = |state: &PageRotationState| state.kind == self.kind;
        canvas.with_state(is_mine, |canvas, state| {
            let index = self.advance(canvas, state);
            // Each change of page gives a new key, so the motion on the page starts over. The key
            // 0 is kept for the first page: it stands for the page around this widget.
            let key = match state.pager.changed_at {
                Some(uptime) => uptime.as_nanos() as u64 + 1,
                None => 0,
            };
            let hold = canvas.draw_page(key, |canvas| draw(canvas, index));
            state.needed_length = if hold.is_zero() {
                Duration::ZERO
            } else {
                state.pager.stopwatch.elapsed + hold
            };
        });
    }

    /// Returns the index of the page that is due.
    fn advance(&self, canvas: &mut Canvas<'_>, state: &mut PageRotationState) -> usize {
        if let Some(place) = state.place {
            self.follow_page(place, state, canvas.uptime());
        }
        let showing = state.pager.page;
        let length_of = |index: usize| {
            let length = self.pages[index].length;
            if index != showing {
                return length;
            }
            // Text that starts over gets more time, but even text that always does must give way.
            let limit = length.saturating_add(state.greatest_length);
            state.needed_length.clamp(length, limit)
        };
        let index = state.pager.advance(canvas, self.pages.len(), length_of);

        let page = &self.pages[index];
        if index != showing || page.length > state.greatest_length {
            state.greatest_length = page.length;
        }
        state.kind = self.kind;
        state.place = Some(page.place);
        index
    }

    /// Finds the page of the last frame among these pages. If it has gone, the next one starts.
    fn follow_page(&self, place: usize, state: &mut PageRotationState, uptime: Duration) {
        if let Some(index) = self.pages.iter().position(|page| page.place == place) {
            state.pager.page = index;
            return;
        }
        let next = self.pages.iter().position(|page| page.place > place);
        state.pager.start_page(next.unwrap_or(0), uptime);
        state.needed_length = Duration::ZERO;
        state.greatest_length = Duration::ZERO;
    }
}
