//! Watching one run's time and memory, which rhai's own limits do not bound.

use std::cell::{Cell, OnceCell};
use std::time::{Duration, Instant};

use rustix::time::{ClockId, clock_gettime};

use super::limits::{MAX_CHARACTERS, MAX_MEMORY_BYTES, MAX_MEMORY_MIB, MAX_RUN_TIME};
use crate::memory::MemoryMeter;

/// Asking the kernel costs more than most runs, so a run that ends within this never does.
const MEASURING_PERIOD: Duration = Duration::from_millis(2);

/// What one run of a script has used so far.
pub struct ScriptBudget {
    meter: MemoryMeter,
    /// Each is taken when it is first measured.
    time_at_start: Cell<Option<Duration>>,
    memory_at_start: Cell<Option<u64>>,
    next_measurement: Cell<Instant>,
    characters: Cell<usize>,
    operations: Cell<u64>,
    /// The operation at which a repeated run is to stop.
    stop_at_operation: Cell<Option<u64>>,
    /// Once set it stays, since some of rhai's functions ignore the errors of what they call.
    limit_message: OnceCell<String>,
}

impl ScriptBudget {
    pub fn new(meter: MemoryMeter) -> Self {
        Self {
            meter,
            time_at_start: Cell::new(None),
            memory_at_start: Cell::new(None),
            next_measurement: Cell::new(Instant::now() + MEASURING_PERIOD),
            characters: Cell::new(0),
            operations: Cell::new(0),
            stop_at_operation: Cell::new(None),
            limit_message: OnceCell::new(),
        }
    }

    /// Fails once a limit has been passed. A function that does much work calls it as it goes.
    pub fn check(&self) -> Result<(), String> {
        if Instant::now() >= self.next_measurement.get() {
            self.next_measurement.set(Instant::now() + MEASURING_PERIOD);
            self.measure_time();
            self.measure_memory();
        } else if let MemoryMeter::Heap(_) = self.meter {
            self.measure_memory();
        }
        match self.passed_limit() {
            Some(message) => Err(message),
            None => Ok(()),
        }
    }

    /// Counts one of rhai's operations.
    pub fn spend_operation(&self) -> Result<(), String> {
        let operations = self.operations.get() + 1;
        self.operations.set(operations);
        if let Some(last) = self.stop_at_operation.get()
            && operations >= last
        {
            return Err("the repeated run has come far enough".into());
        }
        self.check()
    }

    /// Counts the characters of a text widget.
    pub fn spend_characters(&self, count: usize) -> Result<(), String> {
        let characters = self.characters.get() + count;
        self.characters.set(characters);
        if characters > MAX_CHARACTERS {
            return Err(format!(
                "the screen's texts have more than the limit of {MAX_CHARACTERS} characters"
            ));
        }
        Ok(())
    }

    /// Ends the run for passing this limit, and returns the message.
    pub fn fail(&self, limit: &str) -> String {
        let new_message = || format!("the script passed the limit of {limit}");
        self.limit_message.get_or_init(new_message).clone()
    }

    /// The message for the limit that has been passed, as of the last check.
    pub fn passed_limit(&self) -> Option<String> {
        self.limit_message.get().cloned()
    }

    /// Leaves the time and memory used so far out of the count, as after loading an image.
    pub fn reset_time_and_memory(&self) {
        self.time_at_start.set(None);
        self.memory_at_start.set(None);
    }

    /// Prepares to run again, and to stop at the operation that this run has reached.
    pub fn prepare_repeat(&self) {
        self.reset_time_and_memory();
        self.characters.set(0);
        self.stop_at_operation.set(Some(self.operations.get()));
        self.operations.set(0);
    }

    fn measure_time(&self) {
        let time = processor_time();
        let start = get_or_set(&self.time_at_start, time);
        if time - start > MAX_RUN_TIME {
            let millis = MAX_RUN_TIME.as_millis();
            self.fail(&format!("{millis} ms for one run; is a loop endless?"));
        }
    }

    fn measure_memory(&self) {
        let memory = self.meter.bytes();
        let start = get_or_set(&self.memory_at_start, memory);
        if memory > start + MAX_MEMORY_BYTES {
            self.fail(&format!("{MAX_MEMORY_MIB} MiB of memory"));
        }
    }
}

/// What `cell` holds, after `initial` has been put into it if it was empty.
fn get_or_set<T: Copy>(cell: &Cell<Option<T>>, initial: T) -> T {
    let value = cell.get().unwrap_or(initial);
    cell.set(Some(value));
    value
}

/// How long this thread has run.
pub fn processor_time() -> Duration {
    let time = clock_gettime(ClockId::ThreadCPUTime);
    time.try_into().unwrap_or_default()
}
