//! The record of which values a piece of code has read.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::time::Duration;

use super::field::group_of;
use super::table::ValueTable;
use crate::time::{Now, earliest};

/// The values that were read during one [`Data::track`](crate::Data::track). It tells when the
/// code that read them has to run again. Their sources keep running until it is dropped.
///
/// The default stands for code that has not run yet, and is always out of date.
#[derive(Default)]
pub struct Reads {
    table: Option<Rc<RefCell<ValueTable>>>,
    values: Vec<ValueRead>,
    /// The table's version when these values were last found unchanged.
    checked_version: Cell<Option<u64>>,
    expires: Option<Duration>,
    is_shown: bool,
}

/// A slot of the table, and the version of its value that was read.
struct ValueRead {
    slot: usize,
    version: u64,
}

impl Reads {
    pub(super) fn new(table: Rc<RefCell<ValueTable>>) -> Self {
        let mut reads = Self::default();
        reads.table = Some(table);
        reads
    }

    /// Counts a read, and returns whether it is the first of this slot.
    pub(super) fn add(&mut self, slot: usize) -> bool {
        let Some(table) = &self.table else {
            return false;
        };
        if self.values.iter().any(|read| read.slot == slot) {
            return false;
        }
        table.borrow_mut().add_reader(slot);
        self.values.push(ValueRead { slot, version: 0 });
        true
    }

    /// Notes the current version of the slot that was added last.
    pub(super) fn record_version(&mut self, slot: usize) {
        if let Some(table) = &self.table
            && let Some(last) = self.values.last_mut()
        {
            let version = table.borrow().version_of(slot);
            *last = ValueRead { slot, version };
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
        let Some(table) = &self.table else {
            return false;
        };
        let table = table.borrow();
        let mut keys = self.values.iter().map(|read| table.key(read.slot));
        keys.any(|key| group_of(key) == group)
    }

    /// Whether the code that made these reads could give another result now: a value has changed,
    /// or the time given to [`Data::expire_at`](crate::Data::expire_at) has come.
    pub fn is_outdated(&self, now: Now) -> bool {
        let Some(table) = &self.table else {
            return true;
        };
        if self.expires.is_some_and(|expires| expires <= now.uptime) {
            return true;
        }
        let table = table.borrow();
        if self.checked_version.get() == Some(table.version()) {
            return false;
        }
        for read in &self.values {
            if table.version_of(read.slot) != read.version {
                return true;
            }
        }
        self.checked_version.set(Some(table.version()));
        false
    }

    /// Makes them out of date now, while their sources keep running.
    pub(crate) fn mark_outdated(&mut self) {
        self.expires = Some(Duration::ZERO);
    }

    /// Says whether what was made from these values is visible on a panel. Expensive sources ask
    /// with [`Update::shows`](crate::Update::shows), and work only for what is visible.
    pub fn set_shown(&mut self, shown: bool) {
        if self.is_shown == shown {
            return;
        }
        self.is_shown = shown;
        let Some(table) = &self.table else { return };
        for read in &self.values {
            if shown {
                table.borrow_mut().add_viewer(read.slot);
            } else {
                table.borrow_mut().remove_viewer(read.slot);
            }
        }
    }

    /// Replaces these reads with `newer`. A value that is no longer read is kept up to date for
    /// two and a half minutes more, in case it is read again.
    pub fn renew(&mut self, mut newer: Reads) {
        if let Some(table) = &self.table {
            for read in &self.values {
                table.borrow_mut().keep_alive(read.slot);
            }
        }
        newer.set_shown(self.is_shown);
        *self = newer;
    }
}

impl Drop for Reads {
    fn drop(&mut self) {
        self.set_shown(false);
        if let Some(table) = &self.table {
            for read in &self.values {
                table.borrow_mut().remove_reader(read.slot);
            }
        }
    }
}
