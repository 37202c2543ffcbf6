//! Deciding which screen a panel shows.

mod candidates;
pub(crate) mod scheduled_screen;

use std::mem;
use std::rc::Rc;
use std::time::Duration;

use self::candidates::TopPriorityScreens;
use self::scheduled_screen::ScheduledScreen;
use crate::data::Data;
use crate::data::reads::Reads;
use crate::panel_info::PanelInfo;
use crate::scheduling::{Pace, Priority};
use crate::screen::Screen;
use crate::time::earliest;

/// Screens of equal priority take turns no faster than this, whatever they ask for.
const MIN_DURATION: Duration = Duration::from_millis(100);

#[derive(Default)]
pub(crate) struct ScreenScheduler {
    screens: Vec<ScheduledScreen>,
    shown: Option<ShownScreen>,
    /// For each priority, the name of the screen to go back to after an interruption.
    last_shown: Vec<(Priority, String)>,
    chosen: Option<UserChosenScreen>,
    was_shown_screen_removed: bool,
}

#[derive(Clone, Copy)]
struct ShownScreen {
    index: usize,
    since: Duration,
}

struct UserChosenScreen {
    name: String,
    until: Duration,
    /// Whether it is there for a preview, which must not light a dark panel.
    is_pinned: bool,
}

/// The screen that should be shown, and the uptime at which that ends by itself.
#[derive(Clone, Copy)]
struct PickedScreen {
    index: usize,
    until: Option<Duration>,
}

/// What [`ScreenScheduler::advance`] found.
pub(crate) struct SchedulerOutcome {
    /// Another screen is shown, or none.
    pub has_switched: bool,
    /// The screen that was shown has a new widget tree.
    pub has_new_tree: bool,
    pub deadline: Option<Duration>,
}

impl ScreenScheduler {
    /// A screen stays on the panel, and its pop-up keeps its state, for as long as its name stays.
    pub fn set_screens(&mut self, screens: Vec<Rc<dyn Screen>>) {
        let shown_name = self.shown_name();
        let mut old_screens = mem::take(&mut self.screens);
        for screen in screens {
            let old_index = index_of(&old_screens, screen.name());
            let mut scheduled = match old_index {
                Some(index) => old_screens.remove(index),
                None => ScheduledScreen::new(screen.clone()),
            };
            scheduled.set_screen(screen);
            scheduled.is_temporary = false;
            self.screens.push(scheduled);
        }
        old_screens.retain(|screen| screen.is_temporary);
        self.screens.append(&mut old_screens);
        self.find_shown_again(shown_name);
    }

    pub fn choose(&mut self, screen: Rc<dyn Screen>, until: Duration) {
        self.chosen = Some(UserChosenScreen {
            name: screen.name().into(),
            until,
            is_pinned: false,
        });
        self.add_temporary_if_missing(screen);
    }

    pub fn pin(&mut self, screen: Rc<dyn Screen>) {
        self.chosen = Some(UserChosenScreen {
            name: screen.name().into(),
            until: Duration::MAX,
            is_pinned: true,
        });
        self.add_temporary_if_missing(screen);
    }

    pub fn release(&mut self) {
        self.chosen = None;
    }

    /// Chooses the next or previous screen that has something to show, whatever its priority.
    pub fn step(&mut self, forwards: bool, until: Duration) {
        let start = self.chosen_index().or(self.shown_index()).unwrap_or(0);
        self.chosen = None;
        let count = self.screens.len();
        for distance in 1..=count {
            let offset = if forwards { distance } else { count - distance };
            let screen = &self.screens[(start + offset) % count];
            if screen.node().is_some() && !screen.is_popup() && !screen.is_temporary {
                self.chosen = Some(UserChosenScreen {
                    name: screen.name().into(),
                    until,
                    is_pinned: false,
                });
                return;
            }
        }
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.screens.iter().map(ScheduledScreen::name)
    }

    pub fn shown_screen(&self) -> Option<&ScheduledScreen> {
        Some(&self.screens[self.shown?.index])
    }

    /// Whether what is shown was asked for, or is urgent enough to light a dark panel.
    pub fn is_urgent(&self, uptime: Duration) -> bool {
        let shown = self.shown_screen();
        let priority = match &self.chosen {
            Some(chosen) if chosen.is_pinned => shown.and_then(ScheduledScreen::priority),
            Some(_) => return true,
            None => shown.and_then(|screen| screen.active_priority(uptime)),
        };
        priority.is_some_and(|priority| priority >= Priority::ALERT)
    }

    /// Whether some screen read a field of this group when it was last described.
    pub fn reads_group(&self, group: &str) -> bool {
        let mut screens = self.screens.iter();
        screens.any(|screen| screen.reads.includes_group(group))
    }

    /// Tells the sources whether the shown screen can be seen.
    pub fn set_visible(&mut self, visible: bool) {
        if let Some(shown) = self.shown {
            self.screens[shown.index].reads.set_shown(visible);
        }
    }

    /// Keeps the shown screen until its text has been read, at this uptime.
    pub fn set_read_by(&mut self, read_by: Duration) {
        if let Some(shown) = self.shown {
            self.screens[shown.index].set_read_by(read_by);
        }
    }

    /// Describes the screens that are out of date, and decides which one is shown.
    pub fn advance(&mut self, data: &Data, panel: &PanelInfo, pace: &Pace) -> SchedulerOutcome {
        let now = data.now();
        self.chosen.take_if(|chosen| chosen.until <= now.uptime);
        self.remove_unchosen_temporaries();
        let previous_index = self.shown_index();
        let mut outcome = SchedulerOutcome {
            has_switched: mem::take(&mut self.was_shown_screen_removed),
            has_new_tree: false,
            deadline: self.chosen.as_ref().map(|chosen| chosen.until),
        };

        for (index, screen) in self.screens.iter_mut().enumerate() {
            if screen.reads.is_outdated(now) {
                screen.describe(data, panel, pace);
                if previous_index == Some(index) {
                    outcome.has_new_tree = true;
                }
            }
            outcome.deadline = earliest(outcome.deadline, screen.reads.expires());
        }

        let mut picked = self.pick(now.uptime, panel, pace);
        let picked_index = picked.map(|picked| picked.index);
        if picked_index != previous_index {
            self.switch_to(picked_index, now.uptime);
            outcome.has_switched = true;
            // The end of a screen's time is known only once that time has begun.
            picked = self.pick(now.uptime, panel, pace);
        }
        if let Some(picked) = picked {
            outcome.deadline = earliest(outcome.deadline, picked.until);
        }
        outcome
    }

    fn pick(&self, uptime: Duration, panel: &PanelInfo, pace: &Pace) -> Option<PickedScreen> {
        let top = TopPriorityScreens::find(&self.screens, uptime);
        let has_alert = matches!(&top, Some(top) if top.priority >= Priority::ALERT);
        if let Some(index) = self.chosen_index()
            && self.screens[index].node().is_some()
            && !has_alert
        {
            return Some(PickedScreen { index, until: None });
        }

        let top = top?;
        if let Some(index) = top.latest_popup() {
            let until = self.screens[index].last_popup().map(|popup| popup.until);
            return Some(PickedScreen { index, until });
        }

        let Some(shown) = self.shown.filter(|shown| top.contains(shown.index)) else {
            let interrupted = self.last_shown_index(top.priority);
            let index = top.first_from(interrupted.unwrap_or(0))?;
            return Some(PickedScreen { index, until: None });
        };

        let next = top.first_from(shown.index + 1)?;
        // A screen without an equal stays for ever, and needs no deadline.
        if next != shown.index {
            let index = shown.index;
            let duration = self.screens[index].duration(pace.screen, panel);
            let ends = self.screens[index].end_of_turn(shown.since, duration.max(MIN_DURATION));
            if uptime < ends {
                let until = Some(ends);
                return Some(PickedScreen { index, until });
            }
        }
        Some(PickedScreen {
            index: next,
            until: None,
        })
    }

    fn switch_to(&mut self, index: Option<usize>, uptime: Duration) {
        self.set_visible(false);
        let Some(index) = index else {
            self.shown = None;
            return;
        };
        self.shown = Some(ShownScreen {
            index,
            since: uptime,
        });
        let screen = &self.screens[index];
        if !screen.is_popup()
            && let Some(priority) = screen.active_priority(uptime)
        {
            self.last_shown.retain(|(other, _)| *other != priority);
            self.last_shown.push((priority, screen.name().to_owned()));
        }
    }

    fn add_temporary_if_missing(&mut self, screen: Rc<dyn Screen>) {
        if index_of(&self.screens, screen.name()).is_none() {
            let mut scheduled = ScheduledScreen::new(screen);
            scheduled.is_temporary = true;
            self.screens.push(scheduled);
        }
    }

    fn remove_unchosen_temporaries(&mut self) {
        let chosen_name = self.chosen.as_ref().map(|chosen| chosen.name.as_str());
        let is_unwanted =
            |screen: &ScheduledScreen| screen.is_temporary && Some(screen.name()) != chosen_name;
        if !self.screens.iter().any(is_unwanted) {
            return;
        }
        let shown_name = self.shown_name();
        for mut removed in self.screens.extract_if(.., |screen| is_unwanted(screen)) {
            // It may be asked for again soon, so its sources keep running for a while.
            removed.reads.renew(Reads::default());
        }
        self.find_shown_again(shown_name);
    }

    /// Corrects the index of the shown screen after the list has changed.
    fn find_shown_again(&mut self, shown_name: Option<String>) {
        let Some(name) = shown_name else { return };
        let Some(index) = index_of(&self.screens, &name) else {
            self.shown = None;
            self.was_shown_screen_removed = true;
            return;
        };
        if let Some(shown) = &mut self.shown {
            shown.index = index;
        }
    }

    fn shown_name(&self) -> Option<String> {
        Some(self.shown_screen()?.name().to_owned())
    }

    fn shown_index(&self) -> Option<usize> {
        Some(self.shown?.index)
    }

    fn chosen_index(&self) -> Option<usize> {
        index_of(&self.screens, &self.chosen.as_ref()?.name)
    }

    fn last_shown_index(&self, priority: Priority) -> Option<usize> {
        let mut last_shown = self.last_shown.iter();
        let (_, name) = last_shown.find(|(other, _)| *other == priority)?;
        index_of(&self.screens, name)
    }
}

fn index_of(screens: &[ScheduledScreen], name: &str) -> Option<usize> {
    screens.iter().position(|screen| screen.name() == name)
}
