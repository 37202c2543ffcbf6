//! One screen on one panel: its latest widget tree, and whether it wants to be shown.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;
use std::time::Duration;

use crate::activity::Task;
use crate::canvas::Canvas;
use crate::data::Data;
use crate::data::reads::Reads;
use crate::node::Node;
use crate::panel_info::PanelInfo;
use crate::scheduling::{Pace, Priority};
use crate::screen::Screen;
use crate::shift::PixelShift;
use crate::value::Value;

/// Scrolling text keeps a screen on the panel for longer, but not without end.
const MAX_CYCLE: Duration = Duration::from_secs(120);

pub(crate) struct ScheduledScreen {
    screen: Rc<dyn Screen>,
    task: Task,
    /// What the last [`Screen::describe`] read.
    pub(super) reads: Reads,
    node: Option<Node>,
    previous_trigger: PreviousPopupTrigger,
    last_popup: Option<PopupInterval>,
    /// The uptime at which its text will have been read, if a slow panel has changed its pace.
    read_by: Duration,
    /// Whether it is not one of the panel's own screens, and is here only while it is chosen.
    pub(super) is_temporary: bool,
}

/// The [`Scheduling::trigger`](crate::Scheduling::trigger) that a screen gave last.
enum PreviousPopupTrigger {
    NotDescribedYet,
    /// The screen gave no tree, or a tree without a trigger.
    Absent,
    Present(Value),
}

/// When a pop-up appeared and when it goes. The one that appeared later is the greater.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct PopupInterval {
    since: Duration,
    pub until: Duration,
    /// Its length at the pace that the script asks for.
    planned_length: Duration,
}

impl ScheduledScreen {
    pub(super) fn new(screen: Rc<dyn Screen>) -> Self {
        let task = Task::Screen(screen.origin().into());
        Self {
            screen,
            task,
            reads: Reads::default(),
            node: None,
            previous_trigger: PreviousPopupTrigger::NotDescribedYet,
            last_popup: None,
            read_by: Duration::ZERO,
            is_temporary: false,
        }
    }

    /// Takes another version of the same screen, and keeps the state of its pop-up.
    pub(super) fn set_screen(&mut self, screen: Rc<dyn Screen>) {
        if !Rc::ptr_eq(&self.screen, &screen) {
            self.task = Task::Screen(screen.origin().into());
            self.screen = screen;
            self.reads.mark_outdated();
        }
    }

    pub fn name(&self) -> &str {
        self.screen.name()
    }

    /// Its widget tree, if it has something to show.
    pub fn node(&self) -> Option<&Node> {
        self.node.as_ref()
    }

    pub fn is_popup(&self) -> bool {
        self.trigger().is_some()
    }

    pub(super) fn last_popup(&self) -> Option<PopupInterval> {
        self.last_popup
    }

    /// The priority that it has whenever it is shown.
    pub(super) fn priority(&self) -> Option<Priority> {
        let default = if self.is_popup() {
            Priority::ALERT
        } else {
            Priority::NORMAL
        };
        Some(self.node()?.scheduling().priority.unwrap_or(default))
    }

    /// Its priority, if it wants to be shown at this uptime.
    pub(super) fn active_priority(&self, uptime: Duration) -> Option<Priority> {
        let is_active = if self.is_popup() {
            self.last_popup.is_some_and(|popup| uptime < popup.until)
        } else {
            !self.is_temporary
        };
        if is_active { self.priority() } else { None }
    }

    /// How long it stays: its own choice, or else the longer of `default` and one pass of its text.
    pub(super) fn duration(&self, default: Duration, panel: &PanelInfo) -> Duration {
        let Some(node) = &self.node else {
            return default;
        };
        if let Some(duration) = node.scheduling().duration {
            return duration;
        }
        let cycle = self.task.run(|| node.cycle(panel.room()));
        default.max(cycle.min(MAX_CYCLE))
    }

    /// The end of a turn that began at `since` and was planned to be this long. Slowed text gets
    /// more time, but never more than as much again.
    pub(super) fn end_of_turn(&self, since: Duration, planned_length: Duration) -> Duration {
        let planned_end = since.saturating_add(planned_length);
        let scheduling = self.node().map(Node::scheduling);
        if scheduling.is_some_and(|scheduling| scheduling.duration.is_some()) {
            return planned_end;
        }
        let latest_end = planned_end.saturating_add(planned_length);
        self.read_by.clamp(planned_end, latest_end)
    }

    /// Says when its text will have been read, at the pace at which it really moves.
    pub(super) fn set_read_by(&mut self, read_by: Duration) {
        self.read_by = read_by;
        if let Some(mut popup) = self.last_popup {
            popup.until = popup
                .until
                .max(self.end_of_turn(popup.since, popup.planned_length));
            self.last_popup = Some(popup);
        }
    }

    /// Asks the screen for a new widget tree, and starts its pop-up if the trigger has changed.
    pub(super) fn describe(&mut self, data: &Data, panel: &PanelInfo, pace: &Pace) {
        let (node, reads) = data.track(|| self.describe_catching_panic(data, panel));
        self.reads.renew(reads);
        self.node = node;

        let pops_up = self.has_trigger_changed();
        self.previous_trigger = match self.trigger() {
            Some(trigger) => PreviousPopupTrigger::Present(trigger.clone()),
            None => PreviousPopupTrigger::Absent,
        };
        if pops_up {
            let since = data.now().uptime;
            let planned_length = self.duration(pace.popup, panel);
            self.last_popup = Some(PopupInterval {
                since,
                until: since.saturating_add(planned_length),
                planned_length,
            });
        }
    }

    pub fn draw(&self, canvas: &mut Canvas<'_>, shift: Option<PixelShift>) {
        let Some(node) = &self.node else { return };
        let draw_shifted = || match shift {
            Some(shift) => {
                let area = shift.area(canvas.room(), node);
                node.draw(&mut canvas.region(area.top_left, area.size));
            }
            None => node.draw(canvas),
        };
        let draw = || self.task.run(draw_shifted);
        if catch_unwind(AssertUnwindSafe(draw)).is_err() {
            log::error!("a widget of the screen {} panicked", self.name());
        }
    }

    fn describe_catching_panic(&self, data: &Data, panel: &PanelInfo) -> Option<Node> {
        let describe = || self.task.run(|| self.screen.describe(data, panel));
        match catch_unwind(AssertUnwindSafe(describe)) {
            Ok(node) => node,
            Err(_) => {
                log::error!("the screen {} panicked, and is left out", self.name());
                None
            }
        }
    }

    fn trigger(&self) -> Option<&Value> {
        self.node()?.scheduling().trigger.as_ref()
    }

    /// A value that becomes known or unknown, as at start-up, has not been changed by anyone.
    fn has_trigger_changed(&self) -> bool {
        let Some(trigger) = self.trigger() else {
            return false;
        };
        match &self.previous_trigger {
            PreviousPopupTrigger::NotDescribedYet => false,
            PreviousPopupTrigger::Absent => is_known(trigger),
            PreviousPopupTrigger::Present(previous) => {
                is_known(trigger) && is_known(previous) && previous != trigger
            }
        }
    }
}

fn is_known(value: &Value) -> bool {
    *value != Value::Unknown && value.items().iter().all(is_known)
}
