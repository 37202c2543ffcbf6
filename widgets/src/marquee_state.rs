//! Where scrolling text is. It goes on from there, so a text that changes its width does not jump.

use std::time::Duration;

use crate::stopwatch::{AnimationStopwatch, remainder};
use crate::theme::ScrollMode;

/// How far and how fast a text has to scroll. Lengths are in pixels or cells.
pub(crate) struct MarqueeScrollPlan {
    /// How much wider than its box it is.
    pub excess_width: u32,
    /// Its width and the gap after it.
    pub loop_length: u32,
    pub mode: ScrollMode,
    /// The time for each pixel or cell.
    pub step_time: Duration,
    /// The wait at each end.
    pub pause: Duration,
}

impl MarqueeScrollPlan {
    /// The steps from this offset until the start is in place again.
    fn steps_to_start(&self, offset: u32) -> u32 {
        match self.mode {
            ScrollMode::Loop => self.loop_length.saturating_sub(offset),
            ScrollMode::Bounce => offset,
        }
    }

    /// The steps from this offset until the end shows.
    fn steps_to_end(&self, offset: u32) -> u32 {
        self.excess_width.saturating_sub(offset)
    }

    /// The time after which the motion repeats.
    fn period(&self) -> Duration {
        let steps = self.excess_width + self.steps_to_start(self.excess_width);
        2 * self.pause + self.step_time * steps
    }
}

#[derive(Clone, Copy, Default)]
enum MarqueePhase {
    #[default]
    AtStart,
    ToEnd {
        offset: u32,
    },
    AtEnd {
        offset: u32,
    },
    ToStart {
        steps_left: u32,
    },
}

#[derive(Clone, Default)]
pub(crate) struct MarqueeState {
    phase: MarqueePhase,
    /// The time since the last step, or since a pause began.
    stopwatch: AnimationStopwatch,
    has_shown_end: bool,
}

impl MarqueeState {
    /// For a frame in which the text fits. It goes on from here if it is too wide again later.
    pub fn pause(&mut self) {
        self.stopwatch.pause();
    }

    /// Moves on to `uptime`, and returns the wait for the next step.
    pub fn advance(&mut self, plan: &MarqueeScrollPlan, uptime: Duration) -> Duration {
        self.stopwatch.run_to(uptime);
        while let Some(phase) = self.next_phase(plan) {
            self.phase = phase;
        }
        let next_step = match self.phase {
            MarqueePhase::AtStart | MarqueePhase::AtEnd { .. } => plan.pause + plan.step_time,
            MarqueePhase::ToEnd { .. } | MarqueePhase::ToStart { .. } => plan.step_time,
        };
        next_step - self.stopwatch.elapsed
    }

    /// How far the text is from its start.
    pub fn offset(&self, plan: &MarqueeScrollPlan) -> u32 {
        match self.phase {
            MarqueePhase::AtStart => 0,
            MarqueePhase::ToEnd { offset } | MarqueePhase::AtEnd { offset } => offset,
            MarqueePhase::ToStart { steps_left } => match plan.mode {
                ScrollMode::Loop => plan.loop_length.saturating_sub(steps_left),
                ScrollMode::Bounce => steps_left,
            },
        }
    }

    /// How long until its end has been shown for the first time, and the pause there is over.
    pub fn time_to_read(&self, plan: &MarqueeScrollPlan) -> Duration {
        if self.has_shown_end {
            return Duration::ZERO;
        }
        let total = match self.phase {
            MarqueePhase::AtStart => 2 * plan.pause + plan.step_time * plan.excess_width,
            MarqueePhase::ToEnd { offset } => {
                plan.pause + plan.step_time * plan.steps_to_end(offset)
            }
            MarqueePhase::AtEnd { .. } => plan.pause,
            MarqueePhase::ToStart { .. } => Duration::ZERO,
        };
        total.saturating_sub(self.stopwatch.elapsed)
    }

    /// Spends the elapsed time on this phase, and returns the next if this one is over.
    fn next_phase(&mut self, plan: &MarqueeScrollPlan) -> Option<MarqueePhase> {
        match self.phase {
            MarqueePhase::AtStart => {
                self.stopwatch.elapsed = remainder(self.stopwatch.elapsed, plan.period());
                // `None` while the pause lasts.
                self.stopwatch.elapsed = self.stopwatch.elapsed.checked_sub(plan.pause)?;
                Some(MarqueePhase::ToEnd { offset: 0 })
            }
            MarqueePhase::ToEnd { offset } => {
                let offset = offset + self.take_steps(plan, plan.steps_to_end(offset));
                self.phase = MarqueePhase::ToEnd { offset };
                (offset >= plan.excess_width).then_some(MarqueePhase::AtEnd { offset })
            }
            MarqueePhase::AtEnd { offset } if offset < plan.excess_width => {
                // The text has grown, and its new end is still to be shown.
                self.stopwatch.elapsed = self.stopwatch.elapsed.min(plan.step_time);
                Some(MarqueePhase::ToEnd { offset })
            }
            MarqueePhase::AtEnd { offset } => {
                self.stopwatch.elapsed = self.stopwatch.elapsed.checked_sub(plan.pause)?;
                self.has_shown_end = true;
                let steps_left = plan.steps_to_start(offset);
                Some(MarqueePhase::ToStart { steps_left })
            }
            MarqueePhase::ToStart { steps_left } => {
                let steps_left = steps_left - self.take_steps(plan, steps_left);
                self.phase = MarqueePhase::ToStart { steps_left };
                (steps_left == 0).then_some(MarqueePhase::AtStart)
            }
        }
    }

    /// Spends the elapsed time on whole steps, and returns their number.
    fn take_steps(&mut self, plan: &MarqueeScrollPlan, max_steps: u32) -> u32 {
        let due_steps = self.stopwatch.elapsed.as_nanos() / plan.step_time.as_nanos();
        let steps = due_steps.min(max_steps.into()) as u32;
        self.stopwatch.elapsed -= plan.step_time * steps;
        steps
    }
}
