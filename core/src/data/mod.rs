//! The live values, who reads them, and the sources that run because of it.

mod reads;
mod slots;
mod supply;
#[cfg(test)]
mod tests;

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

pub use reads::Reads;
pub use supply::Update;

use crate::{Field, Now, Source, Value, Waker, earliest};
use slots::Slots;
use supply::Supply;

/// All live data. Clones share the same values.
#[derive(Clone)]
pub struct Data(Rc<Shared>);

struct Shared {
    slots: Rc<RefCell<Slots>>,
    supplies: RefCell<Vec<Rc<Supply>>>,
    /// The reads of each [`Data::track`] in progress, innermost last.
    tracking: RefCell<Vec<Reads>>,
    now: Cell<Now>,
    wake_loop: Arc<dyn Fn() + Send + Sync>,
}

impl Default for Data {
    /// Data for a loop that never sleeps, such as a simulation.
    fn default() -> Self {
        Self::new(|| ())
    }
}

impl Data {
    /// Empty data. Threads of sources call `wake_loop` when they have news.
    pub fn new(wake_loop: impl Fn() + Send + Sync + 'static) -> Self {
        Self(Rc::new(Shared {
            slots: Rc::default(),
            supplies: RefCell::default(),
            tracking: RefCell::default(),
            now: Cell::default(),
            wake_loop: Arc::new(wake_loop),
        }))
    }

    /// Adds a source, in place of any other of the same name.
    pub fn install(&self, name: &str, source: Box<dyn Source>) {
        self.remove(name);
        let fields = source.fields();
        let supply = Rc::new(Supply::new(
            name,
            source,
            Waker::new(self.0.wake_loop.clone()),
        ));
        let mut slots = self.0.slots.borrow_mut();
        for field in fields {
            slots.declare(field, Some(&supply));
        }
        self.0.supplies.borrow_mut().push(supply);
    }

    /// Stops and drops the source of that name. Its fields become unknown.
    pub fn remove(&self, name: &str) {
        let mut supplies = self.0.supplies.borrow_mut();
        if let Some(index) = supplies.iter().position(|supply| supply.name() == name) {
            let supply = supplies.remove(index);
            drop(supplies);
            supply.stop(self);
            self.0.slots.borrow_mut().undeclare(&supply.slots());
        }
    }

    /// Declares a field that no source provides, to be filled by [`Data::set`].
    pub fn declare(&self, field: Field) {
        self.0.slots.borrow_mut().declare(field, None);
    }

    /// Every declared field, in the order of declaration.
    pub fn fields(&self) -> Vec<Field> {
        self.0.slots.borrow().fields().cloned().collect()
    }

    /// Whether a field of this key is declared.
    pub fn has(&self, key: &str) -> bool {
        self.0.slots.borrow().is_declared(key)
    }

    /// Whether any declared key is `group`, a dot and more.
    pub fn has_group(&self, group: &str) -> bool {
        self.0.slots.borrow().has_group(group)
    }

    /// Sets a value from outside any source.
    pub fn set(&self, key: &str, value: impl Into<Value>) {
        let mut slots = self.0.slots.borrow_mut();
        let slot = slots.find_or_add(key);
        slots.set(slot, value.into());
    }

    /// The current value. Inside [`Data::track`] this counts as a read, which starts the field's
    /// source if need be.
    pub fn get(&self, key: &str) -> Value {
        let slot = self.0.slots.borrow_mut().find_or_add(key);
        let is_new = self
            .0
            .tracking
            .borrow_mut()
            .last_mut()
            .is_some_and(|reads| reads.add(slot));
        if is_new {
            let starting = self.0.slots.borrow().supply_if_sole_reader(slot);
            if let Some(supply) = starting {
                supply.update(self);
            }
            if let Some(reads) = self.0.tracking.borrow_mut().last_mut() {
                reads.saw_current(slot);
            }
        }
        self.0.slots.borrow().value(slot).clone()
    }

    /// Runs `read`, and records which values it got. Their sources run while the record lives.
    pub fn track<T>(&self, read: impl FnOnce() -> T) -> (T, Reads) {
        /// Unwinds the stack of records if `read` panics.
        struct Level<'a>(&'a RefCell<Vec<Reads>>, usize);
        impl Drop for Level<'_> {
            fn drop(&mut self) {
                self.0.borrow_mut().truncate(self.1);
            }
        }
        let tracking = &self.0.tracking;
        let _level = Level(tracking, tracking.borrow().len());
        tracking.borrow_mut().push(Reads::new(self.0.slots.clone()));
        let result = read();
        let reads = tracking.borrow_mut().pop().unwrap_or_default();
        (result, reads)
    }

    /// Makes the reads now being tracked go out of date at this uptime, changed or not.
    pub fn expire_at(&self, uptime: Duration) {
        if let Some(reads) = self.0.tracking.borrow_mut().last_mut() {
            reads.expire_at(uptime);
        }
    }

    /// The time of the last [`Data::advance`].
    pub fn now(&self) -> Now {
        self.0.now.get()
    }

    /// Moves to `now`: updates the sources that are due, and stops those that nothing reads.
    pub fn advance(&self, now: Now) {
        let jumped = now.jumped_since(self.0.now.replace(now));
        self.0.slots.borrow_mut().advance(now.uptime);
        let mut index = 0;
        // By index, because a source may start others while it is updated.
        while let Some(supply) = self.supply(index) {
            supply.advance(self, jumped);
            index += 1;
        }
    }

    /// The uptime at which [`Data::advance`] next has something to do.
    pub fn deadline(&self) -> Option<Duration> {
        let now = self.now();
        let lingering = self.0.slots.borrow().deadline();
        self.0
            .supplies
            .borrow()
            .iter()
            .map(|supply| supply.deadline(now))
            .fold(lingering, earliest)
    }

    /// The names of the sources that are running.
    pub fn running(&self) -> Vec<String> {
        let supplies = self.0.supplies.borrow();
        supplies
            .iter()
            .filter(|supply| supply.is_running())
            .map(|supply| supply.name().into())
            .collect()
    }

    fn supply(&self, index: usize) -> Option<Rc<Supply>> {
        self.0.supplies.borrow().get(index).cloned()
    }
}
