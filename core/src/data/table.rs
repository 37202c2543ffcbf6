//! The value of each key, and how many readers it has.

use std::collections::BTreeMap;
use std::mem;
use std::ptr;
use std::rc::{Rc, Weak};
use std::time::Duration;

use super::field::{Field, group_of};
use crate::value::Value;

/// How long a value is kept up to date after its last read. A history is shorter than this, so a
/// source stops only once all that it knows is out of date.
const KEEP_ALIVE: Duration = Duration::from_secs(150);

/// A source, as the table sees it.
pub(super) trait ValueProvider {
    /// One of its values has gained its first reader or lost its last, or the same for viewers.
    fn demand_changed(&self);

    /// Publishes its current values.
    fn update(&self);
}

/// All values. Each key has a slot, which the rest of the code knows by its index.
#[derive(Default)]
pub(super) struct ValueTable {
    slot_by_key: BTreeMap<Box<str>, usize>,
    groups: Vec<Box<str>>,
    slots: Vec<ValueSlot>,
    /// Slots that can be used again.
    free_slots: Vec<usize>,
    /// Slots that are still wanted after their last read, and the uptime at which that ends.
    kept_alive: BTreeMap<usize, Duration>,
    /// The time of the last [`ValueTable::advance`].
    uptime: Duration,
    /// Rises with every change, so "nothing changed" is one comparison.
    version: u64,
}

struct FieldDeclaration {
    field: Field,
    provider: Option<Weak<dyn ValueProvider>>,
}

impl FieldDeclaration {
    fn is_from(&self, provider: &dyn ValueProvider) -> bool {
        match &self.provider {
            Some(own) => ptr::addr_eq(own.as_ptr(), provider),
            None => false,
        }
    }
}

#[derive(Default)]
struct ValueSlot {
    key: Box<str>,
    /// Several sources may declare one key. The last declaration is in force.
    declarations: Vec<FieldDeclaration>,
    value: Value,
    /// The table's version when this value last changed.
    version: u64,
    readers: u32,
    /// How many of the readers have their result visible on a panel.
    viewers: u32,
}

impl ValueSlot {
    fn field(&self) -> Option<&Field> {
        Some(&self.declarations.last()?.field)
    }

    fn provider(&self) -> Option<Rc<dyn ValueProvider>> {
        self.declarations.last()?.provider.as_ref()?.upgrade()
    }

    fn has_provider(&self) -> bool {
        self.provider().is_some()
    }

    fn notify_provider(&self) {
        if let Some(provider) = self.provider() {
            provider.demand_changed();
        }
    }
}

impl ValueTable {
    pub fn find(&self, key: &str) -> Option<usize> {
        self.slot_by_key.get(key).copied()
    }

    pub fn find_or_add(&mut self, key: &str) -> usize {
        if let Some(index) = self.find(key) {
            return index;
        }
        let index = match self.free_slots.pop() {
            Some(index) => index,
            None => {
                self.slots.push(ValueSlot::default());
                self.slots.len() - 1
            }
        };
        self.slots[index].key = key.into();
        self.slot_by_key.insert(key.into(), index);
        index
    }

    /// Returns the field's slot.
    pub fn declare(&mut self, field: Field, provider: Option<Weak<dyn ValueProvider>>) -> usize {
        let index = self.find_or_add(&field.key);
        let group = group_of(&field.key);
        if !self.has_group(group) {
            self.groups.push(group.into());
        }
        let declarations = &mut self.slots[index].declarations;
        // Nothing takes back a declaration that has no source, so the next one replaces it.
        declarations.retain(|earlier| earlier.provider.is_some());
        // Nearly every key has only one, and `push` would make room for four.
        declarations.reserve_exact(1);
        declarations.push(FieldDeclaration { field, provider });
        self.set(index, Value::Unknown);
        index
    }

    /// Takes back this provider's declaration. If another has the same key, it takes over.
    pub fn undeclare(&mut self, index: usize, provider: &dyn ValueProvider) {
        let slot = &mut self.slots[index];
        slot.declarations.retain(|known| !known.is_from(provider));
        if slot.has_provider() {
            slot.notify_provider();
        } else {
            self.kept_alive.remove(&index);
        }
    }

    /// Whether this provider's declaration is the one in force.
    pub fn is_provided_by(&self, index: usize, provider: &dyn ValueProvider) -> bool {
        let in_force = self.slots[index].declarations.last();
        in_force.is_some_and(|declaration| declaration.is_from(provider))
    }

    pub fn is_declared(&self, key: &str) -> bool {
        self.find(key)
            .is_some_and(|index| self.slots[index].field().is_some())
    }

    pub fn has_group(&self, group: &str) -> bool {
        self.groups.iter().any(|known| **known == *group)
    }

    pub fn fields(&self) -> impl Iterator<Item = &Field> {
        self.slots.iter().filter_map(ValueSlot::field)
    }

    pub fn key(&self, index: usize) -> &str {
        &self.slots[index].key
    }

    pub fn value(&self, index: usize) -> &Value {
        &self.slots[index].value
    }

    pub fn version(&self) -> u64 {
        self.version
    }

    pub fn version_of(&self, index: usize) -> u64 {
        self.slots[index].version
    }

    pub fn set(&mut self, index: usize, mut value: Value) {
        let slot = &mut self.slots[index];
        if let Value::Unknown = value
            && let Some(field) = slot.field()
        {
            value = field.kind.unknown();
        }
        if slot.value != value {
            self.version += 1;
            slot.value = value;
            slot.version = self.version;
        }
    }

    pub fn is_wanted(&self, index: usize) -> bool {
        self.slots[index].readers > 0 || self.kept_alive.contains_key(&index)
    }

    pub fn is_shown(&self, index: usize) -> bool {
        self.slots[index].viewers > 0
    }

    /// Keeps a slot wanted for a while, if it is about to lose its last reader.
    pub fn keep_alive(&mut self, index: usize) {
        let slot = &self.slots[index];
        if slot.readers == 1 && slot.has_provider() {
            let until = self.uptime.saturating_add(KEEP_ALIVE);
            self.kept_alive.insert(index, until);
        }
    }

    /// Stops wanting the slots that nothing has read for a while.
    pub fn advance(&mut self, uptime: Duration) {
        self.uptime = uptime;
        for (index, _) in self.kept_alive.extract_if(.., |_, until| *until <= uptime) {
            self.slots[index].notify_provider();
        }
    }

    /// The uptime at which [`ValueTable::advance`] next has something to do.
    pub fn deadline(&self) -> Option<Duration> {
        self.kept_alive.values().min().copied()
    }

    pub fn provider_if_sole_reader(&self, index: usize) -> Option<Rc<dyn ValueProvider>> {
        let slot = &self.slots[index];
        if slot.readers == 1 {
            slot.provider()
        } else {
            None
        }
    }

    pub fn add_reader(&mut self, index: usize) {
        self.kept_alive.remove(&index);
        let slot = &mut self.slots[index];
        slot.readers = slot.readers.saturating_add(1);
        if slot.readers == 1 {
            slot.notify_provider();
        }
    }

    pub fn remove_reader(&mut self, index: usize) {
        let slot = &mut self.slots[index];
        slot.readers = slot.readers.saturating_sub(1);
        if slot.readers > 0 {
            return;
        }
        slot.notify_provider();
        // Scripts can ask for any key, and those that never get a value must not fill the table.
        if slot.field().is_none() && slot.value == Value::Unknown {
            let unused = mem::take(slot);
            self.slot_by_key.remove(&unused.key);
            self.free_slots.push(index);
        }
    }

    pub fn add_viewer(&mut self, index: usize) {
        let slot = &mut self.slots[index];
        slot.viewers = slot.viewers.saturating_add(1);
        if slot.viewers == 1 {
            slot.notify_provider();
        }
    }

    pub fn remove_viewer(&mut self, index: usize) {
        let slot = &mut self.slots[index];
        slot.viewers = slot.viewers.saturating_sub(1);
        if slot.viewers == 0 {
            slot.notify_provider();
        }
    }
}
