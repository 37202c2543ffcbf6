//! The screens among which the scheduler picks.

use std::time::Duration;

use super::scheduled_screen::ScheduledScreen;
use crate::scheduling::Priority;

/// The screens that have the highest priority of all that want to be shown. Each is named by its
/// index in the whole list.
pub(super) struct TopPriorityScreens<'a> {
    screens: &'a [ScheduledScreen],
    uptime: Duration,
    pub priority: Priority,
}

impl<'a> TopPriorityScreens<'a> {
    /// `None` if no screen wants to be shown.
    pub fn find(screens: &'a [ScheduledScreen], uptime: Duration) -> Option<Self> {
        let priorities = screens
            .iter()
            .filter_map(|screen| screen.active_priority(uptime));
        Some(Self {
            screens,
            uptime,
            priority: priorities.max()?,
        })
    }

    pub fn contains(&self, index: usize) -> bool {
        self.screens[index].active_priority(self.uptime) == Some(self.priority)
    }

    /// The first one at `start` or after it. After the end of the list comes its beginning.
    pub fn first_from(&self, start: usize) -> Option<usize> {
        let mut indices = (start..self.screens.len()).chain(0..start);
        indices.find(|&index| self.contains(index))
    }

    /// The pop-up among them that appeared last.
    pub fn latest_popup(&self) -> Option<usize> {
        (0..self.screens.len())
            .filter(|&index| self.screens[index].is_popup() && self.contains(index))
            .max_by_key(|&index| self.screens[index].last_popup())
    }
}
