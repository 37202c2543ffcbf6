//! What each thread is working on, so that a watchdog can name what is stuck.

use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use parking_lot::Mutex;

thread_local! {
    static THREAD_ACTIVITY: Activity = Activity::default();
}

/// Work in the loop that runs code from outside vfdash, and so may never end.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Task {
    /// Loading, running, laying out or drawing the screen of this [origin](crate::Screen::origin).
    Screen(Arc<str>),
    /// Updating or stopping the source of this name.
    Source(Arc<str>),
}

impl Task {
    /// Calls `work`. Until that returns, the thread's [`Activity`] lists this task.
    pub fn run<T>(&self, work: impl FnOnce() -> T) -> T {
        let _ = THREAD_ACTIVITY.try_with(|activity| activity.begin(self.clone()));
        let _guard = EndTaskOnDrop;
        work()
    }
}

/// Ends the innermost task of this thread, even if its work panics.
struct EndTaskOnDrop;

impl Drop for EndTaskOnDrop {
    fn drop(&mut self) {
        // A source may be stopped while its thread ends, when the activity is already gone.
        let _ = THREAD_ACTIVITY.try_with(Activity::end);
    }
}

/// The [`Task`]s that one thread is working on. A watchdog on another thread reads them to name
/// what is stuck.
#[derive(Clone, Debug, Default)]
pub struct Activity {
    stack: Arc<Mutex<TaskStack>>,
}

// The lock hides this from the compiler, but no panic can leave the stack half changed.
impl UnwindSafe for Activity {}
impl RefUnwindSafe for Activity {}

#[derive(Debug, Default)]
struct TaskStack {
    tasks: Vec<(u64, Task)>,
    last_run_number: u64,
}

impl Activity {
    /// The activity of the calling thread. It can be sent to another thread and read there.
    pub fn of_this_thread() -> Self {
        THREAD_ACTIVITY.with(Self::clone)
    }

    /// The tasks in progress, the innermost last. Each run of a task has a number of its own.
    pub fn tasks(&self) -> Vec<(u64, Task)> {
        self.stack.lock().tasks.clone()
    }

    fn begin(&self, task: Task) {
        let mut stack = self.stack.lock();
        stack.last_run_number += 1;
        let run_number = stack.last_run_number;
        stack.tasks.push((run_number, task));
    }

    fn end(&self) {
        self.stack.lock().tasks.pop();
    }
}
