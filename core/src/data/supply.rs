use std::cell::{Cell, Ref, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

use super::{Data, Reads};
use crate::{Now, Source, Task, Value, Waker};

const RETRY_AFTER_PANIC: Duration = Duration::from_secs(30);

/// A source, and when it next has to be called.
pub(super) struct Supply {
    name: String,
    task: Task,
    source: RefCell<Box<dyn Source>>,
    slots: RefCell<Vec<usize>>,
    waker: Waker,
    /// What the source itself read; `None` while it is stopped.
    reads: RefCell<Option<Reads>>,
    due: Cell<Option<Duration>>,
    demand_changed: Cell<bool>,
    panicked_at: Cell<Option<Duration>>,
}

impl Supply {
    pub fn new(name: &str, source: Box<dyn Source>, waker: Waker) -> Self {
        Self {
            name: name.into(),
            task: Task::Source(name.into()),
            source: RefCell::new(source),
            slots: RefCell::default(),
            waker,
            reads: RefCell::default(),
            due: Cell::default(),
            // Its fields may have had readers before it was installed.
            demand_changed: Cell::new(true),
            panicked_at: Cell::default(),
        }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn provide(&self, slot: usize) {
        self.slots.borrow_mut().push(slot);
    }

    pub fn slots(&self) -> Ref<'_, Vec<usize>> {
        self.slots.borrow()
    }

    pub fn demand_changed(&self) {
        self.demand_changed.set(true);
    }

    pub fn is_running(&self) -> bool {
        self.reads.borrow().is_some()
    }

    pub fn deadline(&self, now: Now) -> Option<Duration> {
        let outdated = self
            .reads
            .borrow()
            .as_ref()
            .is_some_and(|reads| reads.is_outdated(now));
        if outdated || self.demand_changed.get() {
            Some(now.uptime)
        } else {
            self.due.get()
        }
    }

    pub fn advance(&self, data: &Data, clock_jumped: bool) {
        let now = data.now();
        let woken = self.is_running() && (self.waker.take() || clock_jumped);
        if !woken && self.deadline(now).is_none_or(|due| due > now.uptime) {
            return;
        }
        let slots = data.0.slots.borrow();
        let wanted = self.slots().iter().any(|&slot| slots.is_wanted(slot));
        drop(slots);
        if wanted {
            self.update(data)
        } else {
            self.stop(data)
        }
    }

    pub fn update(&self, data: &Data) {
        // A source that reads itself, even through another, gets the last value.
        let Ok(mut source) = self.source.try_borrow_mut() else {
            return;
        };
        self.demand_changed.set(false);
        let uptime = data.now().uptime;
        if let Some(retry) = self.panicked_at.get().map(|at| at + RETRY_AFTER_PANIC)
            && uptime < retry
        {
            self.due.set(Some(retry));
            return;
        }
        self.waker.take();
        let mut update = Update {
            data,
            waker: &self.waker,
        };
        let update = || self.task.run(|| source.update(&mut update));
        let outcome = catch_unwind(AssertUnwindSafe(|| data.track(update)));
        drop(source);
        match outcome {
            Ok((due, reads)) => {
                self.due.set(due);
                self.reads.replace(Some(reads));
            }
            Err(_) => {
                log::error!(
                    "the source {} panicked; its values are unknown until it is tried again",
                    self.name
                );
                self.stop(data);
                self.panicked_at.set(Some(uptime));
                self.due.set(Some(uptime + RETRY_AFTER_PANIC));
            }
        }
    }

    pub fn stop(&self, data: &Data) {
        self.demand_changed.set(false);
        self.due.set(None);
        if self.reads.take().is_some() {
            // The panic hook has reported it, and there is nothing else to undo.
            let _ = catch_unwind(AssertUnwindSafe(|| {
                self.task.run(|| self.source.borrow_mut().stop())
            }));
        }
        for &slot in self.slots().iter() {
            data.0.slots.borrow_mut().set(slot, Value::Unknown);
        }
    }
}

/// What a [`Source`] works with during one update.
pub struct Update<'a> {
    data: &'a Data,
    waker: &'a Waker,
}

impl Update<'_> {
    /// The time.
    pub fn now(&self) -> Now {
        self.data.now()
    }

    /// Whether anything reads this field.
    pub fn wants(&self, key: &str) -> bool {
        let slots = self.data.0.slots.borrow();
        slots.find(key).is_some_and(|slot| slots.is_wanted(slot))
    }

    /// Whether a screen that reads this field is on the glass.
    pub fn shows(&self, key: &str) -> bool {
        let slots = self.data.0.slots.borrow();
        slots.find(key).is_some_and(|slot| slots.is_shown(slot))
    }

    /// Publishes a value. Readers run again only if it differs from the last.
    pub fn set(&mut self, key: &str, value: impl Into<Value>) {
        self.data.set(key, value);
    }

    /// Publishes a value, working it out only if something reads it.
    pub fn offer<V: Into<Value>>(&mut self, key: &str, value: impl FnOnce() -> V) {
        if self.wants(key) {
            self.set(key, value());
        }
    }

    /// Reads a field of another source. This one is updated when that changes.
    pub fn get(&self, key: &str) -> Value {
        self.data.get(key)
    }

    /// A handle for the source's threads.
    pub fn waker(&self) -> Waker {
        self.waker.clone()
    }
}
