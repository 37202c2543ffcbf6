use std::time::Duration;

use crate::{Data, Node, PanelInfo, Transition, Value};

/// Something that can fill a panel: a script, or a screen of a network client.
pub trait Screen {
    /// Its name, unique on a panel.
    fn name(&self) -> &str;

    /// Where it comes from, such as its file. By default, its name.
    fn origin(&self) -> &str {
        self.name()
    }

    /// The widget tree for the current data, or `None` for "not now". It is asked again only
    /// when a value that it read has changed.
    fn describe(&self, data: &Data, panel: &PanelInfo) -> Option<Node>;
}

/// How much a screen matters. Only screens of the highest priority present are shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Priority(pub u8);

impl Priority {
    /// Shown when there is nothing else.
    pub const BACKGROUND: Self = Self(10);
    /// The default.
    pub const NORMAL: Self = Self(20);
    /// What the user is doing now.
    pub const FOREGROUND: Self = Self(30);
    /// Interrupts everything, and wakes a dark panel. The default of a pop-up.
    pub const ALERT: Self = Self(40);
}

/// A screen's claim to the panel. What is absent has its default.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Scheduling {
    /// How much it matters.
    pub priority: Option<Priority>,
    /// How long it stays.
    pub duration: Option<Duration>,
    /// Makes it a pop-up, shown for a while each time that this value changes.
    pub trigger: Option<Value>,
    /// How it comes on.
    pub transition: Option<Transition>,
}

impl Scheduling {
    pub(crate) const ORDINARY: &Self = &Self {
        priority: None,
        duration: None,
        trigger: None,
        transition: None,
    };

    pub(crate) fn overlay(&mut self, other: &Scheduling) {
        self.priority = other.priority.or(self.priority);
        self.duration = other.duration.or(self.duration);
        self.trigger = other.trigger.clone().or(self.trigger.take());
        self.transition = other.transition.or(self.transition);
    }
}

/// The timing of screens that do not choose their own.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pace {
    /// How long a screen stays while an equal waits.
    pub screen: Duration,
    /// How long a pop-up stays.
    pub popup: Duration,
    /// How a screen comes on. Pop-ups appear at once.
    pub transition: Transition,
}

impl Default for Pace {
    fn default() -> Self {
        Self {
            screen: Duration::from_secs(8),
            popup: Duration::from_secs(2),
            transition: Transition::None,
        }
    }
}
