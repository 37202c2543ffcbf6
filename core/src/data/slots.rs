use std::collections::BTreeMap;
use std::rc::{Rc, Weak};
use std::time::Duration;

use super::supply::Supply;
use crate::{Field, Value};

/// How long a value is kept up to date after its last read. A history is shorter than this, so a
/// source stops only once all that it knows is out of date.
const LINGER: Duration = Duration::from_secs(150);

/// The value of each key, with a count of its readers.
#[derive(Default)]
pub(super) struct Slots {
    by_key: BTreeMap<Box<str>, usize>,
    groups: Vec<Box<str>>,
    slots: Vec<Slot>,
    /// Slots that can be used again.
    vacant: Vec<usize>,
    /// The slots that are still wanted after their last read, each with the uptime at which that ends.
    lingering: BTreeMap<usize, Duration>,
    /// The time of the last [`Slots::advance`].
    uptime: Duration,
    /// Rises with every change, so "nothing changed" is one comparison.
    pub version: u64,
}

#[derive(Default)]
struct Slot {
    key: Box<str>,
    field: Option<Field>,
    supply: Weak<Supply>,
    value: Value,
    version: u64,
    readers: u32,
    viewers: u32,
}

impl Slots {
    pub fn find(&self, key: &str) -> Option<usize> {
        self.by_key.get(key).copied()
    }

    pub fn find_or_add(&mut self, key: &str) -> usize {
        self.find(key).unwrap_or_else(|| {
            let index = self.vacant.pop().unwrap_or_else(|| {
                self.slots.push(Slot::default());
                self.slots.len() - 1
            });
            self.slots[index].key = key.into();
            self.by_key.insert(key.into(), index);
            index
        })
    }

    pub fn declare(&mut self, field: Field, supply: Option<&Rc<Supply>>) {
        let index = self.find_or_add(&field.key);
        let group = field.key.split('.').next().unwrap_or_default();
        if !self.has_group(group) {
            self.groups.push(group.into());
        }
        self.slots[index].field = Some(field);
        self.slots[index].supply = supply.map(Rc::downgrade).unwrap_or_default();
        if let Some(supply) = supply {
            supply.provide(index);
        }
        self.set(index, Value::Unknown);
    }

    pub fn undeclare(&mut self, indices: &[usize]) {
        for &index in indices {
            self.slots[index].field = None;
            self.lingering.remove(&index);
        }
    }

    pub fn is_declared(&self, key: &str) -> bool {
        self.find(key)
            .is_some_and(|index| self.slots[index].field.is_some())
    }

    pub fn has_group(&self, group: &str) -> bool {
        self.groups.iter().any(|known| **known == *group)
    }

    pub fn fields(&self) -> impl Iterator<Item = &Field> {
        self.slots.iter().filter_map(|slot| slot.field.as_ref())
    }

    pub fn key(&self, index: usize) -> &str {
        &self.slots[index].key
    }

    pub fn value(&self, index: usize) -> &Value {
        &self.slots[index].value
    }

    pub fn version_of(&self, index: usize) -> u64 {
        self.slots[index].version
    }

    pub fn set(&mut self, index: usize, value: Value) {
        let slot = &mut self.slots[index];
        let value = match (value, &slot.field) {
            (Value::Unknown, Some(field)) => field.kind.unknown(),
            (value, _) => value,
        };
        if slot.value != value {
            self.version += 1;
            slot.value = value;
            slot.version = self.version;
        }
    }

    pub fn is_wanted(&self, index: usize) -> bool {
        self.slots[index].readers > 0 || self.lingering.contains_key(&index)
    }

    /// Keeps a slot wanted for a while, if it is about to lose its last reader.
    pub fn linger(&mut self, index: usize) {
        let slot = &self.slots[index];
        if slot.readers == 1 && slot.supply.strong_count() > 0 {
            self.lingering
                .insert(index, self.uptime.saturating_add(LINGER));
        }
    }

    /// Lets go of the slots that nothing has read for a while.
    pub fn advance(&mut self, uptime: Duration) {
        self.uptime = uptime;
        for (index, _) in self.lingering.extract_if(.., |_, until| *until <= uptime) {
            if let Some(supply) = self.slots[index].supply.upgrade() {
                supply.demand_changed();
            }
        }
    }

    /// The uptime at which [`Slots::advance`] next has something to do.
    pub fn deadline(&self) -> Option<Duration> {
        self.lingering.values().min().copied()
    }

    pub fn is_shown(&self, index: usize) -> bool {
        self.slots[index].viewers > 0
    }

    pub fn supply_if_sole_reader(&self, index: usize) -> Option<Rc<Supply>> {
        let slot = &self.slots[index];
        if slot.readers == 1 {
            slot.supply.upgrade()
        } else {
            None
        }
    }

    pub fn count_reader(&mut self, index: usize, step: i32) {
        if step > 0 {
            self.lingering.remove(&index);
        }
        let slot = &mut self.slots[index];
        count(&mut slot.readers, step, &slot.supply);
        // Scripts can ask for any name, and those that nothing answers must not pile up.
        if slot.readers == 0 && slot.field.is_none() && slot.value == Value::Unknown {
            self.by_key.remove(&std::mem::take(slot).key);
            self.vacant.push(index);
        }
    }

    pub fn count_viewer(&mut self, index: usize, step: i32) {
        let slot = &mut self.slots[index];
        count(&mut slot.viewers, step, &slot.supply);
    }
}

/// Tells the source when a count leaves or reaches zero.
fn count(counter: &mut u32, step: i32, supply: &Weak<Supply>) {
    let before = std::mem::replace(counter, counter.saturating_add_signed(step));
    if (before == 0 || *counter == 0)
        && let Some(supply) = supply.upgrade()
    {
        supply.demand_changed();
    }
}
