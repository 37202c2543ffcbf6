//! Watching one run's time and memory, which rhai's own limits do not bound.

use std::cell::{Cell, OnceCell};
use std::time::{Duration, Instant};

use rustix::time::{ClockId, clock_gettime};

use super::limits::{CHARACTERS, MEMORY_BYTES, RUN_TIME};
use crate::files::MIB;
use crate::memory::MemoryMeter;

/// Asking the kernel costs more than most runs, so a run that ends within this never does.
const MEASURING_PERIOD: Duration = Duration::from_millis(2);

pub struct Budget {
    meter: MemoryMeter,
    /// Each is taken when it is first measured.
    time_at_start: Cell<Option<Duration>>,
    memory_at_start: Cell<Option<u64>>,
    next_measuring: Cell<Instant>,
    characters: Cell<usize>,
    operations: Cell<u64>,
    /// The operation at which a repeated run is to stop.
    last_operation: Cell<Option<u64>>,
    /// Once set it stays, since some of rhai's functions ignore the errors of what they call.
    passed_limit: OnceCell<String>,
}

impl Budget {
    pub fn new(meter: MemoryMeter) -> Self {
        Self {
            meter,
            time_at_start: Cell::new(None),
            memory_at_start: Cell::new(None),
            next_measuring: Cell::new(Instant::now() + MEASURING_PERIOD),
            characters: Cell::new(0),
            operations: Cell::new(0),
            last_operation: Cell::new(None),
            passed_limit: OnceCell::new(),
        }
    }

    /// Fails once a limit has been passed. A function that does much work calls it as it goes.
    pub fn check(&self) -> Result<(), String> {
        if Instant::now() >= self.next_measuring.get() {
            self.next_measuring.set(Instant::now() + MEASURING_PERIOD);
            self.measure_time();
            self.measure_memory();
        } else if let MemoryMeter::Heap(_) = self.meter {
            self.measure_memory();
        }
        self.outcome()
    }

    /// For each of rhai's operations.
    pub fn spend_operation(&self) -> Result<(), String> {
        self.operations.set(self.operations.get() + 1);
        if self
            .last_operation
            .get()
            .is_some_and(|last| self.operations.get() >= last)
        {
            return Err("the repeated run has come far enough".into());
        }
        self.check()
    }

    /// Counts the characters of a text widget.
    pub fn spend_characters(&self, count: usize) -> Result<(), String> {
        self.characters.set(self.characters.get() + count);
        if self.characters.get() > CHARACTERS {
            return Err(format!(
                "the screen's texts have more than the limit of {CHARACTERS} characters"
            ));
        }
        Ok(())
    }

    /// Ends the run for passing this limit, and returns the message.
    pub fn fail(&self, limit: &str) -> String {
        self.passed_limit
            .get_or_init(|| format!("the script passed the limit of {limit}"))
            .clone()
    }

    /// The limit that has been passed, as of the last check.
    pub fn outcome(&self) -> Result<(), String> {
        self.passed_limit.get().cloned().map_or(Ok(()), Err)
    }

    /// Leaves the time and memory used so far out of the count, as after loading an image.
    pub fn excuse(&self) {
        self.time_at_start.set(None);
        self.memory_at_start.set(None);
    }

    /// Prepares to run again, and to stop at the operation at which this run is now.
    pub fn rewind(&self) {
        self.excuse();
        self.characters.set(0);
        self.last_operation.set(Some(self.operations.take()));
    }

    fn measure_time(&self) {
        let time = processor_time();
        if time - start_value(&self.time_at_start, time) > RUN_TIME {
            self.fail(&format!(
                "{} ms for one run; is a loop endless?",
                RUN_TIME.as_millis()
            ));
        }
    }

    fn measure_memory(&self) {
        let memory = self.meter.bytes();
        if memory > start_value(&self.memory_at_start, memory) + MEMORY_BYTES {
            self.fail(&format!("{} MiB of memory", MEMORY_BYTES / MIB));
        }
    }
}

/// What `start` holds, which is `present` if it held nothing.
fn start_value<T: Copy>(start: &Cell<Option<T>>, present: T) -> T {
    let value = start.get().unwrap_or(present);
    start.set(Some(value));
    value
}

/// How long this thread has run.
pub fn processor_time() -> Duration {
    clock_gettime(ClockId::ThreadCPUTime)
        .try_into()
        .unwrap_or_default()
}
