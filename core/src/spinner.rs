//! The disc of fixed icons that turns during playback.

use std::time::Duration;

use crate::fixtures::Fixtures;
use crate::panel_info::PanelInfo;
use crate::time::Now;

const STEP_TIME: Duration = Duration::from_millis(250);

#[derive(Default)]
pub(crate) struct Spinner {
    steps_taken: usize,
    /// An uptime. `None` while the disc stands or is dark.
    next_step: Option<Duration>,
}

impl Spinner {
    pub fn next_step(&self) -> Option<Duration> {
        self.next_step
    }

    /// Returns whether it has moved. [`Self::apply`] must then follow.
    pub fn step_if_due(&mut self, now: Now) -> bool {
        let is_due = self.next_step.is_some_and(|due| due <= now.uptime);
        if is_due {
            self.steps_taken = self.steps_taken.wrapping_add(1);
            self.next_step = None;
        }
        is_due
    }

    /// Starts or stops the disc as `play` and `pause` say, and lights those of its sectors that
    /// `fixtures` does not set.
    pub fn apply(&mut self, fixtures: &mut Fixtures, panel: &PanelInfo, now: Now) {
        if panel.spinner.is_empty() {
            return;
        }
        let is_lit = |icon: &str| fixtures.indicators.get(icon) == Some(&true);
        let is_playing = is_lit("play");
        let is_paused = is_lit("pause");
        if !is_playing || is_paused {
            self.next_step = None;
        } else if self.next_step.is_none() {
            // Steps fall on the wall clock, to share wake-ups. One that came early is not repeated.
            self.next_step = Some(now.after(STEP_TIME / 2).next_multiple(STEP_TIME));
        }
        if is_playing || is_paused {
            for &icon in panel.spinner[self.steps_taken % panel.spinner.len()] {
                fixtures.indicators.entry(icon.into()).or_insert(true);
            }
        }
    }
}
