//! What a screen can say about when it is shown, and the defaults for that.

use std::time::Duration;

use crate::transition::Transition;
use crate::value::Value;

/// How much a screen matters. Of the screens that have something to show, only those with the
/// highest priority are shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Priority(pub u8);

impl Priority {
    /// For a screen that is shown only when there is nothing else.
    pub const BACKGROUND: Self = Self(10);
    /// The default priority of a screen.
    pub const NORMAL: Self = Self(20);
    /// For a screen about what the user is doing now.
    pub const FOREGROUND: Self = Self(30);
    /// For a screen that interrupts everything, and lights a dark panel. The default of a pop-up.
    pub const ALERT: Self = Self(40);
}

/// When a screen wants to be shown, and for how long. A field that is `None` has its default.
///
/// A screen sets it with [`Node::with_scheduling`](crate::Node::with_scheduling).
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Scheduling {
    /// How much the screen matters.
    pub priority: Option<Priority>,
    /// How long the screen stays before another of the same priority is shown, or a pop-up ends.
    pub duration: Option<Duration>,
    /// Makes the screen a pop-up, which is shown for a while each time that this value changes.
    pub trigger: Option<Value>,
    /// How the screen replaces the one before it.
    pub transition: Option<Transition>,
}

impl Scheduling {
    pub(crate) const DEFAULT: &Self = &Self {
        priority: None,
        duration: None,
        trigger: None,
        transition: None,
    };

    /// Copies everything that `other` sets.
    pub(crate) fn overlay(&mut self, other: &Scheduling) {
        self.priority = other.priority.or(self.priority);
        self.duration = other.duration.or(self.duration);
        if let Some(trigger) = &other.trigger {
            self.trigger = Some(trigger.clone());
        }
        self.transition = other.transition.or(self.transition);
    }
}

/// The timing of screens that do not set their own in a [`Scheduling`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pace {
    /// How long a screen stays while another of the same priority waits.
    pub screen: Duration,
    /// How long a pop-up stays.
    pub popup: Duration,
    /// How a screen replaces the one before it. Pop-ups appear at once.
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
