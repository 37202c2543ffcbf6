//! Telling a stuck thread from a busy one.
//!
//! It counts its own looks, not the time, and leaves out the thread's waits for a processor. So a
//! process that was stopped, or a machine that was asleep or overloaded, is not taken for stuck.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use vfdash_core::{Activity, Task};

use crate::files::MIB;
use crate::memory::MemoryMeter;

pub const LOOK_PERIOD: Duration = Duration::from_millis(50);
/// For one run of a screen or source. It is far above the limits of a script.
const TASK_TIME: Duration = Duration::from_secs(5);
const TASK_MEMORY: u64 = 256 * MIB;
/// For a whole turn, in which several scripts may pass their limits, and panels may be waited for.
const TURN_TIME: Duration = Duration::from_secs(30);

pub struct Stuck {
    /// `None` if it is in no screen or source.
    pub task: Option<Task>,
    /// What that did, as in "held up vfdash for 5 s".
    pub fault: String,
    pub first_seen: Instant,
}

pub struct Observer {
    activity: Activity,
    /// The thread's folder in `/proc`.
    folder: PathBuf,
    meter: MemoryMeter,
    /// The tasks of the last look, the innermost last.
    sightings: Vec<Sighting>,
    now: Moment,
    /// When a task last ended or began. `None` before the first look at a turn.
    last_progress: Option<Moment>,
}

/// Two running totals, from which the time that counts against the thread is worked out.
#[derive(Clone, Copy, Default)]
struct Moment {
    watched: Duration,
    waited_for_processor: Duration,
}

impl Moment {
    fn since(self, earlier: Self) -> Duration {
        let waited = self
            .waited_for_processor
            .saturating_sub(earlier.waited_for_processor);
        (self.watched - earlier.watched).saturating_sub(waited)
    }
}

struct Sighting {
    number: u64,
    task: Task,
    first_seen: Instant,
    memory_at_first: u64,
    moment_at_first: Moment,
}

impl Observer {
    pub fn of_this_thread(meter: MemoryMeter) -> Self {
        Self {
            activity: Activity::of_this_thread(),
            folder: format!(
                "/proc/self/task/{}",
                rustix::thread::gettid().as_raw_nonzero()
            )
            .into(),
            meter,
            sightings: Vec::new(),
            now: Moment::default(),
            last_progress: None,
        }
    }

    /// Starts the count anew, for another turn.
    pub fn forget(&mut self) {
        self.sightings.clear();
        self.last_progress = None;
    }

    pub fn innermost_task(&self) -> Option<Task> {
        self.activity.tasks().pop().map(|(_, task)| task)
    }

    /// To be called every [`LOOK_PERIOD`].
    pub fn look(&mut self) -> Option<Stuck> {
        self.now.waited_for_processor = self.waited_for_processor().unwrap_or_default();
        if !self.waits_for_disk() {
            self.now.watched += LOOK_PERIOD;
        }
        let memory = self.meter.bytes();
        self.note_tasks(memory);

        let held_up = |limit: Duration| format!("held up vfdash for {} s", limit.as_secs());
        for sighting in self.sightings.iter().rev() {
            let fault = if self.now.since(sighting.moment_at_first) > TASK_TIME {
                held_up(TASK_TIME)
            } else if memory > sighting.memory_at_first + TASK_MEMORY {
                format!("took more than {} MiB of memory", TASK_MEMORY / MIB)
            } else {
                continue;
            };
            return Some(Stuck {
                task: Some(sighting.task.clone()),
                fault,
                first_seen: sighting.first_seen,
            });
        }
        let is_stuck = self.now.since(*self.last_progress.get_or_insert(self.now)) > TURN_TIME;
        is_stuck.then(|| Stuck {
            task: None,
            fault: held_up(TURN_TIME),
            first_seen: Instant::now(),
        })
    }

    fn note_tasks(&mut self, memory: u64) {
        let tasks = self.activity.tasks();
        let same = self
            .sightings
            .iter()
            .zip(&tasks)
            .take_while(|(seen, (number, _))| seen.number == *number)
            .count();
        if same < self.sightings.len().max(tasks.len()) {
            self.last_progress = Some(self.now);
        }
        self.sightings.truncate(same);
        for (number, task) in tasks.into_iter().skip(same) {
            let first_seen = Instant::now();
            self.sightings.push(Sighting {
                number,
                task,
                first_seen,
                memory_at_first: memory,
                moment_at_first: self.now,
            });
        }
    }

    /// `None` on a kernel that does not count it.
    fn waited_for_processor(&self) -> Option<Duration> {
        let schedstat = std::fs::read_to_string(self.folder.join("schedstat")).ok()?;
        schedstat
            .split_whitespace()
            .nth(1)?
            .parse()
            .ok()
            .map(Duration::from_nanos)
    }

    /// A disk that has to spin up takes many seconds, and that is no script's fault.
    fn waits_for_disk(&self) -> bool {
        let stat = std::fs::read_to_string(self.folder.join("stat")).unwrap_or_default();
        stat.rsplit_once(") ")
            .is_some_and(|(_, after_name)| after_name.starts_with('D'))
    }
}
