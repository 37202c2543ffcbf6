//! The live values, who reads them, and the sources that run because of it.

pub(crate) mod field;
pub(crate) mod reads;
pub(crate) mod source;
mod source_runner;
mod store;
mod table;
pub(crate) mod update;
pub(crate) mod waker;

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use self::field::Field;
use self::reads::Reads;
use self::source::Source;
use self::source_runner::SourceRunner;
use self::store::DataStore;
use self::waker::Waker;
use crate::time::{Now, earliest};
use crate::value::Value;

/// All live values, by key, and the [`Source`]s that publish them. Clones share the same values.
///
/// ```
/// use vfdash_core::Data;
///
/// let data = Data::default();
/// data.set("door.open", false);
///
/// let (is_open, reads) = data.track(|| data.get("door.open").is_true());
/// assert!(!is_open);
///
/// // Only a change to a value that was read makes the result out of date.
/// data.set("window.open", true);
/// assert!(!reads.is_outdated(data.now()));
/// data.set("door.open", true);
/// assert!(reads.is_outdated(data.now()));
/// ```
#[derive(Clone)]
pub struct Data {
    shared: Rc<SharedLiveData>,
}

struct SharedLiveData {
    store: Rc<DataStore>,
    runners: RefCell<Vec<Rc<SourceRunner>>>,
    wake_loop: Arc<dyn Fn() + Send + Sync>,
}

impl Default for Data {
    /// Empty data for a loop that never sleeps, such as a simulation.
    fn default() -> Self {
        Self::new(|| ())
    }
}

impl Data {
    /// Empty data. When a source's thread has a new value, it calls `wake_loop`, which should
    /// make the program's loop take a turn.
    pub fn new(wake_loop: impl Fn() + Send + Sync + 'static) -> Self {
        let shared = Rc::new(SharedLiveData {
            store: Rc::default(),
            runners: RefCell::default(),
            wake_loop: Arc::new(wake_loop),
        });
        Self { shared }
    }

    /// Adds a source, in place of any other of the same name. It starts when one of its fields
    /// is read inside [`Data::track`].
    pub fn install(&self, name: &str, source: Box<dyn Source>) {
        self.remove(name);
        let store = self.shared.store.clone();
        let waker = Waker::new(self.shared.wake_loop.clone());
        let runner = SourceRunner::install(name, source, store, waker);
        self.shared.runners.borrow_mut().push(runner);
    }

    /// Stops and drops the source of that name. Its fields become unknown, except those that
    /// another source declares too.
    pub fn remove(&self, name: &str) {
        if let Some(runner) = self.take_runner(name) {
            runner.uninstall();
        }
    }

    /// Declares a field that no source provides, to be filled by [`Data::set`].
    pub fn declare(&self, field: Field) {
        self.shared.store.table_mut().declare(field, None);
    }

    /// Every declared field, in no particular order.
    pub fn fields(&self) -> Vec<Field> {
        self.shared.store.table().fields().cloned().collect()
    }

    /// Whether a field of this key is declared.
    pub fn has(&self, key: &str) -> bool {
        self.shared.store.table().is_declared(key)
    }

    /// Whether a field of this group has been declared, as `cpu.load` is of the group `cpu`.
    pub fn has_group(&self, group: &str) -> bool {
        self.shared.store.table().has_group(group)
    }

    /// Sets a value from outside any source.
    pub fn set(&self, key: &str, value: impl Into<Value>) {
        self.shared.store.set(key, value.into());
    }

    /// The current value of a key. Inside [`Data::track`] this counts as a read, which starts the
    /// field's source if it is not running.
    pub fn get(&self, key: &str) -> Value {
        self.shared.store.get(key)
    }

    /// Runs `read`, and returns its result with a record of the values that it got. Their sources
    /// run until the record is dropped.
    pub fn track<T>(&self, read: impl FnOnce() -> T) -> (T, Reads) {
        self.shared.store.track(read)
    }

    /// Makes the [`Reads`] of the current [`Data::track`] go out of date at this uptime, even if
    /// no value changes.
    pub fn expire_at(&self, uptime: Duration) {
        self.shared.store.expire_at(uptime);
    }

    /// The time that was given to the last [`Data::advance`].
    pub fn now(&self) -> Now {
        self.shared.store.now()
    }

    /// Moves to `now`: updates the sources that are due, and stops those that nothing reads.
    pub fn advance(&self, now: Now) {
        let clock_jumped = now.jumped_since(self.now());
        self.shared.store.advance(now);
        let mut index = 0;
        // By index, because a source may start others while it is updated.
        while let Some(runner) = self.runner_at(index) {
            runner.advance(clock_jumped);
            index += 1;
        }
    }

    /// The uptime at which [`Data::advance`] next has something to do, or `None` for never.
    pub fn deadline(&self) -> Option<Duration> {
        let now = self.now();
        let mut deadline = self.shared.store.table().deadline();
        for runner in self.shared.runners.borrow().iter() {
            deadline = earliest(deadline, runner.deadline(now));
        }
        deadline
    }

    /// The names of the sources that are running.
    pub fn running(&self) -> Vec<String> {
        let runners = self.shared.runners.borrow();
        let running = runners.iter().filter(|runner| runner.is_running());
        running.map(|runner| runner.name().into()).collect()
    }

    fn runner_at(&self, index: usize) -> Option<Rc<SourceRunner>> {
        self.shared.runners.borrow().get(index).cloned()
    }

    fn take_runner(&self, name: &str) -> Option<Rc<SourceRunner>> {
        let mut runners = self.shared.runners.borrow_mut();
        let index = runners.iter().position(|runner| runner.name() == name)?;
        Some(runners.remove(index))
    }
}
