use std::cell::{Cell, RefCell};
use std::collections::{HashMap, VecDeque};
use std::rc::Rc;
use std::time::Duration;

use vfdash_core::Value;

use super::Script;
use crate::files::Problem;

const MOST_HISTORIES: usize = 64;
const HISTORY_LENGTH: usize = 128;

/// What one screen on one panel keeps across runs and reloads.
pub struct ScreenMemory {
    pub(super) state: RefCell<Value>,
    histories: RefCell<HashMap<String, History>>,
    /// The latest version that worked.
    pub(super) good: RefCell<Option<Rc<Script>>>,
    pub(super) fault: RefCell<Option<Problem>>,
    /// The uptime until which a script that passed a limit is not run.
    pub(super) barred_until: Cell<Duration>,
}

#[derive(Default)]
struct History {
    /// The period of the last sample, counted from 1970.
    slot: u128,
    samples: VecDeque<Option<f64>>,
}

impl Default for ScreenMemory {
    fn default() -> Self {
        let (histories, good, fault, barred_until) = Default::default();
        Self {
            state: RefCell::new(Value::Map(Default::default())),
            histories,
            good,
            fault,
            barred_until,
        }
    }
}

impl ScreenMemory {
    /// Makes `sample` the one for this period, and returns all.
    pub(super) fn record(
        &self,
        name: &str,
        sample: Option<f64>,
        slot: u128,
    ) -> Result<Value, String> {
        let mut histories = self.histories.borrow_mut();
        if histories.len() >= MOST_HISTORIES && !histories.contains_key(name) || name.len() > 256 {
            return Err(format!(
                "the script keeps more than the limit of {MOST_HISTORIES} histories with short names"
            ));
        }
        let history = histories.entry(name.into()).or_default();
        if std::mem::replace(&mut history.slot, slot) == slot {
            history.samples.pop_back();
        } else if history.samples.len() == HISTORY_LENGTH {
            history.samples.pop_front();
        }
        history.samples.push_back(sample);
        Ok(history.samples.iter().copied().collect())
    }
}
