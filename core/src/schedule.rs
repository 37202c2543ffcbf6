//! Which screen has the panel.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;
use std::time::Duration;

use crate::{Data, Node, Pace, PanelInfo, Priority, Reads, Screen, Task, Value, earliest};

/// Scrolling text lengthens a turn, but not without end.
const LONGEST_CYCLE: Duration = Duration::from_secs(120);

/// A screen on one panel, with its latest description.
struct Entry {
    screen: Rc<dyn Screen>,
    task: Task,
    reads: Reads,
    node: Option<Node>,
    /// The trigger of the last run: `None` before the first, `Some(None)` after "not now".
    trigger: Option<Option<Value>>,
    /// When it last popped up, and until when.
    popup: Option<(Duration, Duration)>,
    /// Whether it is here only because it was asked for by name.
    is_guest: bool,
}

impl Entry {
    fn new(screen: Rc<dyn Screen>) -> Self {
        let task = Task::Screen(screen.origin().into());
        Self {
            screen,
            task,
            reads: Reads::default(),
            node: None,
            trigger: None,
            popup: None,
            is_guest: false,
        }
    }

    fn name(&self) -> &str {
        self.screen.name()
    }

    fn is_popup(&self) -> bool {
        self.node
            .as_ref()
            .is_some_and(|node| node.scheduling().trigger.is_some())
    }

    /// Its priority whenever it shows.
    fn priority(&self) -> Option<Priority> {
        let usual = if self.is_popup() {
            Priority::ALERT
        } else {
            Priority::NORMAL
        };
        Some(self.node.as_ref()?.scheduling().priority.unwrap_or(usual))
    }

    /// Its priority, if it wants the panel now.
    fn claim(&self, uptime: Duration) -> Option<Priority> {
        let wants_panel = if self.is_popup() {
            self.popup.is_some_and(|(_, until)| uptime < until)
        } else {
            !self.is_guest
        };
        self.priority().filter(|_| wants_panel)
    }

    /// How long its turn lasts: its own choice, else `usual` or one pass of its text.
    fn stay(&self, usual: Duration, panel: &PanelInfo) -> Duration {
        let Some(node) = &self.node else { return usual };
        let cycle = || self.task.run(|| node.cycle(panel.room()));
        node.scheduling()
            .duration
            .unwrap_or_else(|| usual.max(cycle().min(LONGEST_CYCLE)))
    }

    fn describe(&mut self, data: &Data, panel: &PanelInfo, pace: &Pace) {
        let (node, reads) = data.track(|| {
            let describe = || self.task.run(|| self.screen.describe(data, panel));
            catch_unwind(AssertUnwindSafe(describe)).unwrap_or_else(|_| {
                log::error!(
                    "the screen {} panicked, and is left out",
                    self.screen.name()
                );
                None
            })
        });
        self.reads.renew(reads);
        self.node = node;
        let trigger = self
            .node
            .as_ref()
            .and_then(|node| node.scheduling().trigger.clone());
        // A value that appears or vanishes, as at start-up, has not been changed by anyone.
        let changed = match (&self.trigger, &trigger) {
            (Some(before), Some(now)) => {
                is_known(now)
                    && before
                        .as_ref()
                        .is_none_or(|before| is_known(before) && before != now)
            }
            _ => false,
        };
        self.trigger = Some(trigger);
        if changed {
            let uptime = data.now().uptime;
            self.popup = Some((uptime, uptime.saturating_add(self.stay(pace.popup, panel))));
        }
    }
}

fn is_known(value: &Value) -> bool {
    *value != Value::Unknown && value.items().iter().all(is_known)
}

/// The screen that has the panel.
struct Turn {
    index: usize,
    since: Duration,
}

/// What [`Schedule::advance`] found.
#[derive(Default)]
pub(crate) struct Progress {
    /// Another screen has the panel.
    pub switched: bool,
    /// The screen that has the panel was described anew.
    pub described: bool,
    pub deadline: Option<Duration>,
}

#[derive(Default)]
pub(crate) struct Schedule {
    entries: Vec<Entry>,
    turn: Option<Turn>,
    /// For each priority, the screen to go back to after an interruption.
    resume: Vec<(Priority, String)>,
    /// A screen chosen by the user, and until when.
    chosen: Option<(String, Duration)>,
    /// Whether the chosen screen is there for a preview, which must not light a dark panel.
    is_pinned: bool,
    /// Set when the screen with the turn was taken away.
    lost_turn: bool,
}

impl Schedule {
    /// A screen keeps its turn, and its pop-up its state, for as long as its name stays.
    pub fn set_screens(&mut self, screens: Vec<Rc<dyn Screen>>) {
        let showing = self.showing().map(str::to_owned);
        let mut before: Vec<_> = self.entries.drain(..).map(Some).collect();
        for screen in screens {
            let kept = before
                .iter_mut()
                .find_map(|entry| entry.take_if(|entry| entry.name() == screen.name()));
            let mut entry = kept.unwrap_or_else(|| Entry::new(screen.clone()));
            if !Rc::ptr_eq(&entry.screen, &screen) {
                entry.task = Task::Screen(screen.origin().into());
                entry.screen = screen;
                entry.reads.outdate();
            }
            entry.is_guest = false;
            self.entries.push(entry);
        }
        self.entries
            .extend(before.into_iter().flatten().filter(|entry| entry.is_guest));
        self.find_turn(showing);
    }

    pub fn choose(&mut self, screen: Rc<dyn Screen>, until: Duration) {
        self.is_pinned = false;
        self.chosen = Some((screen.name().into(), until));
        if self.position(screen.name()).is_none() {
            self.entries.push(Entry {
                is_guest: true,
                ..Entry::new(screen)
            });
        }
    }

    pub fn pin(&mut self, screen: Rc<dyn Screen>) {
        self.choose(screen, Duration::MAX);
        self.is_pinned = true;
    }

    pub fn release(&mut self) {
        self.chosen = None;
    }

    /// Chooses the next or previous screen that applies, whatever its priority.
    pub fn step(&mut self, forwards: bool, until: Duration) {
        let chosen = self
            .chosen
            .as_ref()
            .and_then(|(name, _)| self.position(name));
        let (count, from) = (
            self.entries.len(),
            chosen
                .or(self.turn.as_ref().map(|turn| turn.index))
                .unwrap_or(0),
        );
        let next = (1..=count)
            .map(|distance| {
                &self.entries[(if forwards {
                    from + distance
                } else {
                    from + count - distance
                }) % count]
            })
            .find(|entry| entry.node.is_some() && !entry.is_popup() && !entry.is_guest);
        self.chosen = next.map(|entry| (entry.name().into(), until));
        self.is_pinned = false;
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.entries.iter().map(Entry::name)
    }

    pub fn showing(&self) -> Option<&str> {
        self.current().map(Entry::name)
    }

    pub fn node(&self) -> Option<&Node> {
        self.current()?.node.as_ref()
    }

    pub fn task(&self) -> Option<&Task> {
        self.current().map(|entry| &entry.task)
    }

    pub fn shows_popup(&self) -> bool {
        self.current().is_some_and(Entry::is_popup)
    }

    /// Whether what is showing was asked for, or is urgent enough to light a dark panel.
    pub fn is_urgent(&self, uptime: Duration) -> bool {
        if self.chosen.is_some() && self.is_pinned {
            return self.current().and_then(Entry::priority) >= Some(Priority::ALERT);
        }
        self.chosen.is_some()
            || self.current().and_then(|entry| entry.claim(uptime)) >= Some(Priority::ALERT)
    }

    /// Whether the last run of some screen read about the player.
    pub fn reads_media(&self) -> bool {
        self.entries
            .iter()
            .any(|entry| entry.reads.includes_group("media"))
    }

    /// Tells the sources whether the screen with the turn can be seen.
    pub fn set_visible(&mut self, visible: bool) {
        if let Some(turn) = &self.turn {
            self.entries[turn.index].reads.set_shown(visible);
        }
    }

    pub fn advance(&mut self, data: &Data, panel: &PanelInfo, pace: &Pace) -> Progress {
        let now = data.now();
        self.dismiss_guests(now.uptime);
        let before = self.turn.as_ref().map(|turn| turn.index);
        let mut progress = Progress {
            switched: std::mem::take(&mut self.lost_turn),
            ..Progress::default()
        };
        for (index, entry) in self.entries.iter_mut().enumerate() {
            if entry.reads.is_outdated(now) {
                entry.describe(data, panel, pace);
                progress.described |= before == Some(index);
            }
            progress.deadline = earliest(progress.deadline, entry.reads.expires());
        }
        let mut pick = self.pick(now.uptime, panel, pace);
        let index = pick.map(|(index, _)| index);
        if index != before {
            self.set_visible(false);
            self.turn = index.map(|index| Turn {
                index,
                since: now.uptime,
            });
            self.remember_turn(now.uptime);
            progress.switched = true;
            pick = self.pick(now.uptime, panel, pace);
        }
        let turn_ends = pick.and_then(|(_, until)| until);
        let choice_ends = self.chosen.as_ref().map(|&(_, until)| until);
        progress.deadline = earliest(progress.deadline, earliest(turn_ends, choice_ends));
        progress
    }

    /// The screen that should have the panel, and the uptime at which that ends by itself.
    fn pick(
        &self,
        uptime: Duration,
        panel: &PanelInfo,
        pace: &Pace,
    ) -> Option<(usize, Option<Duration>)> {
        let top = self
            .entries
            .iter()
            .filter_map(|entry| entry.claim(uptime))
            .max();
        let entries = &self.entries;
        let equals = || {
            (0..entries.len()).filter(|&index| top.is_some() && entries[index].claim(uptime) == top)
        };
        let popup = equals()
            .filter(|&index| entries[index].is_popup())
            .max_by_key(|&index| entries[index].popup);
        let chosen = self
            .chosen
            .as_ref()
            .and_then(|(name, _)| self.position(name));
        if let Some(index) =
            chosen.filter(|&index| entries[index].node.is_some() && top < Some(Priority::ALERT))
        {
            return Some((index, None));
        }
        if let Some(index) = popup {
            return Some((index, entries[index].popup.map(|(_, until)| until)));
        }
        let Some(turn) = self
            .turn
            .as_ref()
            .filter(|turn| top.is_some() && entries[turn.index].claim(uptime) == top)
        else {
            let interrupted = self
                .resume
                .iter()
                .find(|(priority, _)| Some(*priority) == top);
            let from = interrupted
                .and_then(|(_, name)| self.position(name))
                .unwrap_or(0);
            return equals()
                .find(|&index| index >= from)
                .or_else(|| equals().next())
                .map(|index| (index, None));
        };
        let next = equals()
            .find(|&index| index > turn.index)
            .or_else(|| equals().next())?;
        if next == turn.index {
            return Some((next, None));
        }
        let stay = entries[turn.index]
            .stay(pace.screen, panel)
            .max(Duration::from_millis(100));
        let ends = turn.since.saturating_add(stay);
        Some(if uptime < ends {
            (turn.index, Some(ends))
        } else {
            (next, None)
        })
    }

    fn remember_turn(&mut self, uptime: Duration) {
        let Some(entry) = self.current().filter(|entry| !entry.is_popup()) else {
            return;
        };
        if let Some(priority) = entry.claim(uptime) {
            let name = entry.name().to_owned();
            self.resume.retain(|(other, _)| *other != priority);
            self.resume.push((priority, name));
        }
    }

    fn dismiss_guests(&mut self, uptime: Duration) {
        self.chosen.take_if(|(_, until)| *until <= uptime);
        let chosen = self.chosen.as_ref().map(|(name, _)| name.as_str());
        let is_over = |entry: &Entry| entry.is_guest && Some(entry.name()) != chosen;
        if self.entries.iter().any(is_over) {
            let showing = self.showing().map(str::to_owned);
            for mut guest in self.entries.extract_if(.., |entry| is_over(entry)) {
                // It may be asked for again soon.
                guest.reads.renew(Reads::default());
            }
            self.find_turn(showing);
        }
    }

    /// Points the turn at the same screen after the list has changed.
    fn find_turn(&mut self, name: Option<String>) {
        let index = name.as_ref().and_then(|name| self.position(name));
        self.lost_turn |= name.is_some() && index.is_none();
        self.turn = index
            .zip(self.turn.take())
            .map(|(index, turn)| Turn { index, ..turn });
    }

    fn current(&self) -> Option<&Entry> {
        self.turn.as_ref().map(|turn| &self.entries[turn.index])
    }

    fn position(&self, name: &str) -> Option<usize> {
        self.entries.iter().position(|entry| entry.name() == name)
    }
}
