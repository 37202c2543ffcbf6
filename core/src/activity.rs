use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

thread_local! {
    static OWN: Activity = Activity::default();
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
    /// Does `work`, and meanwhile has this task in the thread's [`Activity`].
    pub fn run<T>(&self, work: impl FnOnce() -> T) -> T {
        /// Ends the task even if `work` panics.
        struct Running;
        impl Drop for Running {
            fn drop(&mut self) {
                // A source may be stopped while its thread ends.
                let _ = OWN.try_with(|activity| activity.lock().tasks.pop());
            }
        }
        let _ = OWN.try_with(|activity| activity.begin(self.clone()));
        let _running = Running;
        work()
    }
}

/// What one thread is working on. A watchdog on another thread reads it to name what is stuck.
#[derive(Clone, Debug, Default)]
pub struct Activity(Arc<Mutex<Stack>>);

#[derive(Debug, Default)]
struct Stack {
    tasks: Vec<(u64, Task)>,
    begun: u64,
}

impl Activity {
    /// That of the calling thread.
    pub fn of_this_thread() -> Self {
        OWN.with(Self::clone)
    }

    /// The tasks in progress, the innermost last. Each run of a task has a number of its own.
    pub fn tasks(&self) -> Vec<(u64, Task)> {
        self.lock().tasks.clone()
    }

    fn begin(&self, task: Task) {
        let mut stack = self.lock();
        stack.begun += 1;
        let number = stack.begun;
        stack.tasks.push((number, task));
    }

    fn lock(&self) -> MutexGuard<'_, Stack> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
