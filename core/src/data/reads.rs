use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::time::Duration;

use super::slots::Slots;
use crate::{Now, earliest};

/// The values that one run read. While this lives, their sources keep running.
///
/// The default stands for a run that has not happened yet, and is always out of date.
#[derive(Default)]
pub struct Reads {
    slots: Option<Rc<RefCell<Slots>>>,
    /// Each slot, with the version that was read.
    seen: Vec<(usize, u64)>,
    checked_at: Cell<Option<u64>>,
    expires: Option<Duration>,
    shown: bool,
}

impl Reads {
    pub(super) fn new(slots: Rc<RefCell<Slots>>) -> Self {
        let mut reads = Self::default();
        reads.slots = Some(slots);
        reads
    }

    /// Counts a read, and says whether it is the first of this slot.
    pub(super) fn add(&mut self, slot: usize) -> bool {
        let Some(slots) = &self.slots else {
            return false;
        };
        if self.seen.iter().any(|&(seen, _)| seen == slot) {
            return false;
        }
        slots.borrow_mut().count_reader(slot, 1);
        self.seen.push((slot, 0));
        true
    }

    pub(super) fn saw_current(&mut self, slot: usize) {
        if let (Some(slots), Some(last)) = (&self.slots, self.seen.last_mut()) {
            *last = (slot, slots.borrow().version_of(slot));
        }
    }

    pub(super) fn expire_at(&mut self, uptime: Duration) {
        self.expires = earliest(self.expires, Some(uptime));
    }

    /// The uptime at which these reads go out of date even if nothing changes.
    pub(crate) fn expires(&self) -> Option<Duration> {
        self.expires
    }

    /// Whether a field of this group was read, as `media.title` is of `media`.
    pub(crate) fn includes_group(&self, group: &str) -> bool {
        let Some(slots) = &self.slots else {
            return false;
        };
        let slots = slots.borrow();
        self.seen
            .iter()
            .any(|&(slot, _)| slots.key(slot).split('.').next() == Some(group))
    }

    /// Whether running again could give another result.
    pub fn is_outdated(&self, now: Now) -> bool {
        let Some(slots) = &self.slots else {
            return true;
        };
        if self.expires.is_some_and(|expires| expires <= now.uptime) {
            return true;
        }
        let slots = slots.borrow();
        if self.checked_at.get() == Some(slots.version) {
            return false;
        }
        let changed = self
            .seen
            .iter()
            .any(|&(slot, version)| slots.version_of(slot) != version);
        if !changed {
            self.checked_at.set(Some(slots.version));
        }
        changed
    }

    /// Makes them out of date now, while their sources keep running.
    pub(crate) fn outdate(&mut self) {
        self.expires = Some(Duration::ZERO);
    }

    /// Says whether the result is on the glass. Costly sources work only for what is.
    pub fn set_shown(&mut self, shown: bool) {
        if std::mem::replace(&mut self.shown, shown) != shown
            && let Some(slots) = &self.slots
        {
            for &(slot, _) in &self.seen {
                slots
                    .borrow_mut()
                    .count_viewer(slot, if shown { 1 } else { -1 });
            }
        }
    }

    /// Replaces these reads with `newer`. A value that is no longer read is kept up to date for
    /// two and a half minutes more, in case it is read again.
    pub fn renew(&mut self, mut newer: Reads) {
        if let Some(slots) = &self.slots {
            for &(slot, _) in &self.seen {
                slots.borrow_mut().linger(slot);
            }
        }
        newer.set_shown(self.shown);
        *self = newer;
    }
}

impl Drop for Reads {
    fn drop(&mut self) {
        self.set_shown(false);
        if let Some(slots) = &self.slots {
            for &(slot, _) in &self.seen {
                slots.borrow_mut().count_reader(slot, -1);
            }
        }
    }
}
