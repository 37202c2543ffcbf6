//! What a screen keeps from one run of its script to the next.

use std::cell::{Cell, RefCell};
use std::collections::{HashMap, VecDeque};
use std::rc::Rc;
use std::time::Duration;

use vfdash_core::Value;

use super::version::Script;
use crate::files::Problem;

const MAX_HISTORIES: usize = 64;
const MAX_HISTORY_NAME_BYTES: usize = 256;
const HISTORY_LENGTH: usize = 256;

/// What one screen on one panel keeps across runs and reloads.
pub struct ScreenMemory {
    /// The script's variable `state`.
    pub(super) state: RefCell<Value>,
    histories: RefCell<HashMap<String, ScriptSampleHistory>>,
    /// The latest version that worked.
    pub(super) last_good_script: RefCell<Option<Rc<Script>>>,
    /// Why the last run failed.
    pub(super) fault: RefCell<Option<Problem>>,
    /// The uptime until which a script that passed a limit is not run.
    pub(super) retry_at: Cell<Duration>,
}

impl Default for ScreenMemory {
    fn default() -> Self {
        Self {
            state: RefCell::new(Value::Map(Default::default())),
            histories: RefCell::default(),
            last_good_script: RefCell::default(),
            fault: RefCell::default(),
            retry_at: Cell::default(),
        }
    }
}

impl ScreenMemory {
    /// Makes `sample` the one for this period in the named history, and returns all its samples.
    pub(super) fn record(
        &self,
        name: &str,
        sample: Option<f64>,
        period_number: u128,
    ) -> Result<Value, String> {
        let mut histories = self.histories.borrow_mut();
        let is_one_too_many = histories.len() >= MAX_HISTORIES && !histories.contains_key(name);
        if is_one_too_many || name.len() > MAX_HISTORY_NAME_BYTES {
            return Err(format!(
                "the script keeps more than the limit of {MAX_HISTORIES} histories with short names"
            ));
        }
        let history = histories.entry(name.into()).or_default();
        history.record(sample, period_number);
        Ok(history.samples.iter().copied().collect())
    }
}

/// The samples that a script's `history` keeps under one name.
#[derive(Default)]
struct ScriptSampleHistory {
    /// The period of the last sample, counted from 1970.
    last_period_number: u128,
    samples: VecDeque<Option<f64>>,
}

impl ScriptSampleHistory {
    fn record(&mut self, sample: Option<f64>, period_number: u128) {
        if period_number == self.last_period_number {
            self.samples.pop_back();
        } else if self.samples.len() == HISTORY_LENGTH {
            self.samples.pop_front();
        }
        self.samples.push_back(sample);
        self.last_period_number = period_number;
    }
}
