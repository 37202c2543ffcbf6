//! Where scrolling text is. It goes on from there, so a text that changes its width does not jump.

use std::time::Duration;

use crate::pager::{Stopwatch, remainder};
use crate::theme::ScrollMode;

/// The way that a text has to go, in pixels or cells.
pub(crate) struct Route {
    /// How much wider than its box it is.
    pub overhang: u32,
    /// Its width and the gap after it.
    pub lap: u32,
    pub mode: ScrollMode,
    /// The time for each pixel or cell.
    pub step: Duration,
    /// The wait at each end.
    pub pause: Duration,
}

impl Route {
    /// The steps from this offset until the start is in place again.
    fn way_back(&self, offset: u32) -> u32 {
        if self.mode == ScrollMode::Loop {
            self.lap.saturating_sub(offset)
        } else {
            offset
        }
    }

    fn round_trip(&self) -> Duration {
        2 * self.pause + self.step * (self.overhang + self.way_back(self.overhang))
    }
}

#[derive(Clone, Copy, Default)]
enum Phase {
    #[default]
    AtStart,
    Out {
        offset: u32,
    },
    AtEnd {
        offset: u32,
    },
    Back {
        steps_left: u32,
    },
}

#[derive(Clone, Default)]
pub(crate) struct Scroll {
    phase: Phase,
    /// The time since the last step, or since a pause began.
    stopwatch: Stopwatch,
    /// Whether its end has been shown.
    is_read: bool,
}

impl Scroll {
    /// For a frame in which the text fits. It goes on from here if it is too wide again later.
    pub fn pause(&mut self) {
        self.stopwatch.pause();
    }

    /// Moves on to `uptime`, and returns the wait for the next step.
    pub fn advance(&mut self, route: &Route, uptime: Duration) -> Duration {
        self.stopwatch.run_to(uptime);
        while let Some(phase) = self.next_phase(route) {
            self.phase = phase;
        }
        let elapsed = self.stopwatch.elapsed;
        match self.phase {
            Phase::AtStart | Phase::AtEnd { .. } => route.pause + route.step - elapsed,
            Phase::Out { .. } | Phase::Back { .. } => route.step - elapsed,
        }
    }

    /// How far the text is from its start.
    pub fn offset(&self, route: &Route) -> u32 {
        match self.phase {
            Phase::AtStart => 0,
            Phase::Out { offset } | Phase::AtEnd { offset } => offset,
            Phase::Back { steps_left } if route.mode == ScrollMode::Loop => {
                route.lap.saturating_sub(steps_left)
            }
            Phase::Back { steps_left } => steps_left,
        }
    }

    /// How long until its end has been shown for the first time, and has rested.
    pub fn time_to_read(&self, route: &Route) -> Duration {
        let whole = match self.phase {
            _ if self.is_read => Duration::ZERO,
            Phase::AtStart => 2 * route.pause + route.step * route.overhang,
            Phase::Out { offset } => {
                route.pause + route.step * route.overhang.saturating_sub(offset)
            }
            Phase::AtEnd { .. } => route.pause,
            Phase::Back { .. } => Duration::ZERO,
        };
        whole.saturating_sub(self.stopwatch.elapsed)
    }

    /// Spends the elapsed time on this phase, and returns the next if this one is over.
    fn next_phase(&mut self, route: &Route) -> Option<Phase> {
        match self.phase {
            Phase::AtStart => {
                self.stopwatch.elapsed = remainder(self.stopwatch.elapsed, route.round_trip());
                self.wait(route.pause).then_some(Phase::Out { offset: 0 })
            }
            Phase::Out { offset } => {
                let offset = offset + self.take_steps(route, route.overhang.saturating_sub(offset));
                self.phase = Phase::Out { offset };
                (offset >= route.overhang).then_some(Phase::AtEnd { offset })
            }
            Phase::AtEnd { offset } if offset < route.overhang => {
                // The text has grown, and its new end is still to be shown.
                self.stopwatch.elapsed = self.stopwatch.elapsed.min(route.step);
                Some(Phase::Out { offset })
            }
            Phase::AtEnd { offset } => {
                let has_rested = self.wait(route.pause);
                self.is_read |= has_rested;
                has_rested.then_some(Phase::Back {
                    steps_left: route.way_back(offset),
                })
            }
            Phase::Back { steps_left } => {
                let steps_left = steps_left - self.take_steps(route, steps_left);
                self.phase = Phase::Back { steps_left };
                (steps_left == 0).then_some(Phase::AtStart)
            }
        }
    }

    /// Says whether so much time has elapsed, and if so, spends it.
    fn wait(&mut self, pause: Duration) -> bool {
        let Some(left) = self.stopwatch.elapsed.checked_sub(pause) else {
            return false;
        };
        self.stopwatch.elapsed = left;
        true
    }

    /// Spends the elapsed time on whole steps, and returns their number.
    fn take_steps(&mut self, route: &Route, at_most: u32) -> u32 {
        let steps =
            (self.stopwatch.elapsed.as_nanos() / route.step.as_nanos()).min(at_most.into()) as u32;
        self.stopwatch.elapsed -= route.step * steps;
        steps
    }
}
