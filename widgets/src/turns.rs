//! Pages of widgets that take turns in one box.

use std::time::Duration;

use vfdash_core::{Axis, Canvas};

use crate::Pager;

/// The least for which a row, a page or a wrapped line shows, whatever the theme says.
pub(crate) const SHORTEST_TURN: Duration = Duration::from_millis(50);

/// What takes turns. One kind never goes on where another left off.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Kind {
    #[default]
    Carousel,
    Flex(Axis),
}

pub(crate) struct Turns {
    kind: Kind,
    pages: Vec<Page>,
}

struct Page {
    /// Stays the same when other pages come and go.
    place: usize,
    length: Duration,
}

#[derive(Clone, Default)]
struct Progress {
    kind: Kind,
    pager: Pager,
    /// That of the page on show.
    place: Option<usize>,
    /// How long its turn must be for its text to be read.
    needed: Duration,
    /// The greatest length that it has had in this turn.
    longest: Duration,
}

impl Turns {
    /// Takes each page's place and the cycle of its content. Its turn is `usual`, or that cycle if
    /// it is longer. A lone page needs no turn.
    pub fn new(
        kind: Kind,
        cycles: impl Iterator<Item = (usize, Duration)>,
        usual: Duration,
    ) -> Self {
        let mut pages: Vec<_> = cycles
            .map(|(place, length)| Page { place, length })
            .collect();
        if pages.len() > 1 {
            for page in &mut pages {
                page.length = page.length.max(usual).max(SHORTEST_TURN);
            }
        }
        Self { kind, pages }
    }

    pub fn cycle(&self) -> Duration {
        self.pages
            .iter()
            .fold(Duration::ZERO, |sum, page| sum.saturating_add(page.length))
    }

    /// Calls `draw` with the index of the page that is due.
    pub fn draw(&self, canvas: &mut Canvas<'_>, draw: impl FnOnce(&mut Canvas<'_>, usize)) {
        if self.pages.is_empty() {
            return;
        }
        let is_mine = |progress: &Progress| progress.kind == self.kind;
        canvas.with_state(is_mine, |canvas, progress| {
            let index = self.advance(canvas, progress);
            let key = progress
                .pager
                .changed_at
                .map_or(0, |uptime| uptime.as_nanos() as u64 + 1);
            let hold = canvas.draw_page(key, |canvas| draw(canvas, index));
            progress.needed = if hold.is_zero() {
                hold
            } else {
                progress.pager.stopwatch.elapsed + hold
            };
        });
    }

    fn advance(&self, canvas: &mut Canvas<'_>, progress: &mut Progress) -> usize {
        if let Some(place) = progress.place {
            self.follow_page(place, progress, canvas.uptime());
        }
        let (showing, needed, longest) = (progress.pager.page, progress.needed, progress.longest);
        let index = progress.pager.advance(canvas, self.pages.len(), |index| {
            let length = self.pages[index].length;
            // Text that starts over gets more time, but even text that always does must give way.
            if index == showing {
                needed.clamp(length, length.saturating_add(longest))
            } else {
                length
            }
        });
        let length = self.pages[index].length;
        progress.longest = if index == showing {
            longest.max(length)
        } else {
            length
        };
        progress.kind = self.kind;
        progress.place = Some(self.pages[index].place);
        index
    }

    /// Finds the page on show among today's pages. If it has gone, the next one starts.
    fn follow_page(&self, place: usize, progress: &mut Progress, uptime: Duration) {
        if let Some(index) = self.pages.iter().position(|page| page.place == place) {
            progress.pager.page = index;
        } else {
            let next = self
                .pages
                .iter()
                .position(|page| page.place > place)
                .unwrap_or(0);
            progress.pager.start_page(next, uptime);
            progress.needed = Duration::ZERO;
            progress.longest = Duration::ZERO;
        }
    }
}
