//! Where scrolling text is. It goes on from there, so a text that changes its width does not jump.

use std::time::Duration;

use vfdash_core::Canvas;

use crate::stopwatch::{AnimationStopwatch, remainder};
use crate::theme::ScrollMode;

/// How far and how fast a text has to scroll. Lengths are in pixels or cells.
pub(crate) struct MarqueeScrollPlan {
    /// How much wider than its box it is.
    pub excess_width: u32,
    /// Its width and the gap after it.
    pub loop_length: u32,
    pub mode: ScrollMode,
    /// How far it goes in each step.
    pub stride: u32,
    pub step_time: Duration,
    /// The wait at each end.
    pub pause: Duration,
}

impl MarqueeScrollPlan {
    /// Changes the pace a little, so that each frame of a slow panel takes it equally far.
    pub fn fit_to_frames(&mut self, canvas: &Canvas<'_>) {
        if canvas.frame_time().is_zero() {
            return;
        }
        let steps_per_frame = canvas.frame_time().div_duration_f64(self.step_time);
        self.stride = (steps_per_frame.round() as u32).max(1);
        self.step_time = canvas.whole_frames(self.step_time);
        self.excess_width = self.excess_width.next_multiple_of(self.stride);
        self.loop_length = self.loop_length.next_multiple_of(self.stride);
        if !self.pause.is_zero() {
            self.pause = canvas.whole_frames(self.pause);
        }
    }

    fn time_for(&self, distance: u32) -> Duration {
        self.step_time * distance.div_ceil(self.stride)
    }

    /// From this offset until the start is in place again.
    fn distance_to_start(&self, offset: u32) -> u32 {
        match self.mode {
            ScrollMode::Loop => self.loop_length.saturating_sub(offset),
            ScrollMode::Bounce => offset,
        }
    }

    /// From this offset until the end shows.
    fn distance_to_end(&self, offset: u32) -> u32 {
        self.excess_width.saturating_sub(offset)
    }

    /// The time after which the motion repeats.
    fn period(&self) -> Duration {
        let distance = self.excess_width + self.distance_to_start(self.excess_width);
        2 * self.pause + self.time_for(distance)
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
        distance_left: u32,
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
            MarqueePhase::ToStart { distance_left } => match plan.mode {
                ScrollMode::Loop => plan.loop_length.saturating_sub(distance_left),
                ScrollMode::Bounce => distance_left,
            },
        }
    }

    /// How long until its end has been shown for the first time, and the pause there is over.
    pub fn time_to_read(&self, plan: &MarqueeScrollPlan) -> Duration {
        if self.has_shown_end {
            return Duration::ZERO;
        }
        let total = match self.phase {
            MarqueePhase::AtStart => 2 * plan.pause + plan.time_for(plan.excess_width),
            MarqueePhase::ToEnd { offset } => {
                plan.pause + plan.time_for(plan.distance_to_end(offset))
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
                let offset = offset + self.take_steps(plan, plan.distance_to_end(offset));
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
                let distance_left = plan.distance_to_start(offset);
                Some(MarqueePhase::ToStart { distance_left })
            }
            MarqueePhase::ToStart { distance_left } => {
                let distance_left = distance_left - self.take_steps(plan, distance_left);
                self.phase = MarqueePhase::ToStart { distance_left };
                (distance_left == 0).then_some(MarqueePhase::AtStart)
            }
        }
    }

    /// Spends the elapsed time on whole steps, and returns how far they go.
    fn take_steps(&mut self, plan: &MarqueeScrollPlan, max_distance: u32) -> u32 {
        let due_steps = self.stopwatch.elapsed.as_nanos() / plan.step_time.as_nanos();
        let steps = due_steps.min(max_distance.div_ceil(plan.stride).into()) as u32;
        self.stopwatch.elapsed -= plan.step_time * steps;
        max_distance.min(steps * plan.stride)
    }
}
