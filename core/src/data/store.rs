//! Getting and setting values, and recording which of them are read.

use std::cell::{Cell, Ref, RefCell, RefMut};
use std::rc::Rc;
use std::time::Duration;

use super::reads::Reads;
use super::table::ValueTable;
use crate::time::Now;
use crate::value::Value;

/// The part of [`Data`](super::Data) that sources work with too: the values and the time.
#[derive(Default)]
pub(super) struct DataStore {
    table: Rc<RefCell<ValueTable>>,
    /// The reads of each [`DataStore::track`] in progress, innermost last.
    tracking: RefCell<Vec<Reads>>,
    now: Cell<Now>,
}

impl DataStore {
    pub fn table(&self) -> Ref<'_, ValueTable> {
        self.table.borrow()
    }

    pub fn table_mut(&self) -> RefMut<'_, ValueTable> {
        self.table.borrow_mut()
    }

    pub fn now(&self) -> Now {
        self.now.get()
    }

    pub fn advance(&self, now: Now) {
        self.now.set(now);
        self.table_mut().advance(now.uptime);
    }

    pub fn set(&self, key: &str, value: Value) {
        let mut table = self.table_mut();
        let slot = table.find_or_add(key);
        table.set(slot, value);
    }

    pub fn get(&self, key: &str) -> Value {
        let slot = self.table_mut().find_or_add(key);
        self.record_read(slot);
        self.table().value(slot).clone()
    }

    pub fn track<T>(&self, read: impl FnOnce() -> T) -> (T, Reads) {
        let _guard = ReadTrackingGuard {
            tracking: &self.tracking,
            outer_depth: self.tracking.borrow().len(),
        };
        let reads = Reads::new(self.table.clone());
        self.tracking.borrow_mut().push(reads);
        let result = read();
        let reads = self.tracking.borrow_mut().pop().unwrap_or_default();
        (result, reads)
    }

    pub fn expire_at(&self, uptime: Duration) {
        if let Some(reads) = self.tracking.borrow_mut().last_mut() {
            reads.expire_at(uptime);
        }
    }

    fn record_read(&self, slot: usize) {
        let is_first_read = match self.tracking.borrow_mut().last_mut() {
            Some(reads) => reads.add(slot),
            None => false,
        };
        if !is_first_read {
            return;
        }
        // A source works only for its readers, so the value is not current until it has run.
        // Nothing may be borrowed meanwhile, because the source gets and sets values too.
        let provider = self.table().provider_if_sole_reader(slot);
        if let Some(provider) = provider {
            provider.update();
        }
        if let Some(reads) = self.tracking.borrow_mut().last_mut() {
            reads.record_version(slot);
        }
    }
}

/// Drops the reads of a [`DataStore::track`] that a panic has interrupted.
struct ReadTrackingGuard<'a> {
    tracking: &'a RefCell<Vec<Reads>>,
    outer_depth: usize,
}

impl Drop for ReadTrackingGuard<'_> {
    fn drop(&mut self) {
        self.tracking.borrow_mut().truncate(self.outer_depth);
    }
}
