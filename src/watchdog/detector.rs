//! Telling a stuck thread from a busy one.
//!
//! It counts its own checks, not the time, and leaves out the thread's waits for a processor. So a
//! process that was stopped, or a machine that was asleep or overloaded, is not taken for stuck.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use vfdash_core::{Activity, Task};

use crate::files::MIB;
use crate::memory::MemoryMeter;

pub const CHECK_PERIOD: Duration = Duration::from_millis(50);
/// For one run of a screen or source. It is far above the limits of a script.
const MAX_TASK_TIME: Duration = Duration::from_secs(5);
const MAX_TASK_MEMORY: u64 = 256 * MIB;
/// For a whole turn, in which several scripts may pass their limits, and panels may be waited for.
const MAX_TURN_TIME: Duration = Duration::from_secs(30);

pub struct StuckThreadReport {
    /// `None` if it is in no screen or source.
    pub task: Option<Task>,
    /// What that did, as in "held up vfdash for 5 s".
    pub fault: String,
    pub first_seen: Instant,
}

pub struct StuckThreadDetector {
    activity: Activity,
    /// The thread's folder in `/proc`.
    proc_folder: PathBuf,
    meter: MemoryMeter,
    /// The tasks of the last check, the innermost last.
    tasks: Vec<WatchedScreenOrSourceRun>,
    times: ThreadTimeTotals,
    /// The times when a task last ended or began. `None` before the first check of a turn.
    times_at_progress: Option<ThreadTimeTotals>,
}

/// Two running totals, from which the time that counts against the thread is worked out.
#[derive(Clone, Copy, Default)]
struct ThreadTimeTotals {
    watched: Duration,
    waited_for_processor: Duration,
}

impl ThreadTimeTotals {
    fn counted_since(self, earlier: Self) -> Duration {
        let watched = self.watched - earlier.watched;
        let waited = self
            .waited_for_processor
            .saturating_sub(earlier.waited_for_processor);
        watched.saturating_sub(waited)
    }
}

/// One run of a screen or source, as it was when first seen.
struct WatchedScreenOrSourceRun {
    serial_number: u64,
    task: Task,
    first_seen: Instant,
    memory_at_first: u64,
    times_at_first: ThreadTimeTotals,
}

impl WatchedScreenOrSourceRun {
    /// Which limit it has passed by now, if any.
    fn fault(&self, times: ThreadTimeTotals, memory: u64) -> Option<String> {
        if times.counted_since(self.times_at_first) > MAX_TASK_TIME {
            Some(held_up(MAX_TASK_TIME))
        } else if memory > self.memory_at_first + MAX_TASK_MEMORY {
            Some(format!(
                "took more than {} MiB of memory",
                MAX_TASK_MEMORY / MIB
            ))
        } else {
            None
        }
    }
}

fn held_up(limit: Duration) -> String {
    format!("held up vfdash for {} s", limit.as_secs())
}

impl StuckThreadDetector {
    pub fn of_this_thread(meter: MemoryMeter) -> Self {
        let thread_id = rustix::thread::gettid().as_raw_nonzero();
        Self {
            activity: Activity::of_this_thread(),
            proc_folder: format!("/proc/self/task/{thread_id}").into(),
            meter,
            tasks: Vec::new(),
            times: ThreadTimeTotals::default(),
            times_at_progress: None,
        }
    }

    /// Starts the count anew, for another turn.
    pub fn reset(&mut self) {
        self.tasks.clear();
        self.times_at_progress = None;
    }

    pub fn innermost_task(&self) -> Option<Task> {
        let (_, task) = self.activity.tasks().pop()?;
        Some(task)
    }

    /// To be called every [`CHECK_PERIOD`].
    pub fn check(&mut self) -> Option<StuckThreadReport> {
        self.times.waited_for_processor = self.waited_for_processor().unwrap_or_default();
        if !self.waits_for_disk() {
            self.times.watched += CHECK_PERIOD;
        }
        let memory = self.meter.bytes();
        self.update_tasks(memory);

        for watched in self.tasks.iter().rev() {
            if let Some(fault) = watched.fault(self.times, memory) {
                return Some(StuckThreadReport {
                    task: Some(watched.task.clone()),
                    fault,
                    first_seen: watched.first_seen,
                });
            }
        }
        let times_at_progress = *self.times_at_progress.get_or_insert(self.times);
        if self.times.counted_since(times_at_progress) <= MAX_TURN_TIME {
            return None;
        }
        Some(StuckThreadReport {
            task: None,
            fault: held_up(MAX_TURN_TIME),
            first_seen: Instant::now(),
        })
    }

    fn update_tasks(&mut self, memory: u64) {
        let running = self.activity.tasks();
        let pairs = self.tasks.iter().zip(&running);
        let unchanged = pairs
            .take_while(|(watched, (serial_number, _))| watched.serial_number == *serial_number)
            .count();
        if unchanged < self.tasks.len() || unchanged < running.len() {
            self.times_at_progress = Some(self.times);
        }
        self.tasks.truncate(unchanged);
        for (serial_number, task) in running.into_iter().skip(unchanged) {
            self.tasks.push(WatchedScreenOrSourceRun {
                serial_number,
                task,
                first_seen: Instant::now(),
                memory_at_first: memory,
                times_at_first: self.times,
            });
        }
    }

    /// The second figure in `schedstat`. `None` on a kernel that does not count it.
    fn waited_for_processor(&self) -> Option<Duration> {
        let schedstat = std::fs::read_to_string(self.proc_folder.join("schedstat")).ok()?;
        let nanoseconds = schedstat.split_whitespace().nth(1)?.parse().ok()?;
        Some(Duration::from_nanos(nanoseconds))
    }

    /// A disk that has to spin up takes many seconds, and that is no script's fault.
    fn waits_for_disk(&self) -> bool {
        let stat = std::fs::read_to_string(self.proc_folder.join("stat")).unwrap_or_default();
        // The state follows the thread's name, which is in brackets.
        stat.rsplit_once(") ")
            .is_some_and(|(_, after_name)| after_name.starts_with('D'))
    }
}
