//! A thread for what can block, and the state that it shares with the loop.

use std::os::fd::{AsFd, BorrowedFd, OwnedFd};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use rustix::event::{EventfdFlags, PollFd, PollFlags, eventfd, poll};
use vfdash_core::Waker;

const RETRY_AFTER_PANIC: Duration = Duration::from_secs(30);

/// Locks, even after a panic elsewhere: the state here is plain data, valid at every step.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The owner has let go, so the thread should end.
#[derive(Debug)]
pub(crate) struct Released;

/// The owner's end. Dropping it ends the thread.
pub(crate) struct Worker<T> {
    state: Arc<Mutex<T>>,
    bell: Option<Arc<OwnedFd>>,
    hold: async_channel::Sender<()>,
    thread: Option<JoinHandle<()>>,
}

/// The thread's end.
pub(crate) struct Leash<T> {
    state: Arc<Mutex<T>>,
    bell: Arc<OwnedFd>,
    held: async_channel::Receiver<()>,
    waker: Option<Waker>,
}

impl<T: Default + Send + 'static> Worker<T> {
    /// Runs `work` on a new thread, and again after a while if it panics.
    pub fn spawn(
        name: &str,
        waker: Option<Waker>,
        work: impl FnMut(&Leash<T>) -> Result<(), Released> + Send + 'static,
    ) -> Self {
        Self::spawn_with(name, T::default(), waker, work)
    }

    /// The same, with a state to start from.
    pub fn spawn_with(
        name: &str,
        state: T,
        waker: Option<Waker>,
        mut work: impl FnMut(&Leash<T>) -> Result<(), Released> + Send + 'static,
    ) -> Self {
        let (hold, held) = async_channel::bounded(1);
        let mut worker = Self {
            state: Arc::new(Mutex::new(state)),
            bell: None,
            hold,
            thread: None,
        };
        let started = eventfd(0, EventfdFlags::CLOEXEC | EventfdFlags::NONBLOCK)
            .map_err(Into::into)
            .and_then(|bell| {
                let leash = Leash {
                    state: worker.state.clone(),
                    bell: Arc::new(bell),
                    held,
                    waker,
                };
                worker.bell = Some(leash.bell.clone());
                std::thread::Builder::new()
                    .name(name.into())
                    .spawn(move || {
                        while catch_unwind(AssertUnwindSafe(|| work(&leash))).is_err() {
                            leash.publish(|state| *state = T::default());
                            if leash.sleep(RETRY_AFTER_PANIC).is_err() {
                                break;
                            }
                        }
                    })
            });
        worker.thread = started
            .inspect_err(|error| log::error!("cannot start a thread for {name}: {error}"))
            .ok();
        worker
    }
}

impl<T> Worker<T> {
    pub fn state(&self) -> MutexGuard<'_, T> {
        lock(&self.state)
    }

    /// Ends the thread's current [`Leash::wait`], so that it looks at the state.
    pub fn ring(&self) {
        if let Some(bell) = &self.bell {
            // A full counter has rung already.
            let _ = rustix::io::write(bell, &1_u64.to_ne_bytes());
        }
    }

    /// Ends the thread, and gives it this long to clean up.
    pub fn finish(mut self, patience: Duration) {
        let (thread, deadline) = (self.thread.take(), Instant::now() + patience);
        drop(self);
        while thread.as_ref().is_some_and(|thread| !thread.is_finished())
            && Instant::now() < deadline
        {
            std::thread::sleep(Duration::from_millis(1));
        }
    }
}

impl<T> Drop for Worker<T> {
    fn drop(&mut self) {
        self.hold.close();
        self.ring();
    }
}

impl<T> Clone for Leash<T> {
    fn clone(&self) -> Self {
        Self {
            state: self.state.clone(),
            bell: self.bell.clone(),
            held: self.held.clone(),
            waker: self.waker.clone(),
        }
    }
}

impl<T> Leash<T> {
    pub fn state(&self) -> MutexGuard<'_, T> {
        lock(&self.state)
    }

    /// Changes the state, and has the source updated.
    pub fn publish(&self, change: impl FnOnce(&mut T)) {
        change(&mut self.state());
        self.wake();
    }

    pub fn wake(&self) {
        if let Some(waker) = &self.waker {
            waker.wake();
        }
    }

    /// Waits for input, the time-out or the bell, and says which of `inputs` are ready.
    pub fn wait<const N: usize>(
        &self,
        inputs: [Option<BorrowedFd<'_>>; N],
        timeout: Option<Duration>,
    ) -> Result<[bool; N], Released> {
        let watched = std::iter::once(self.bell.as_fd()).chain(inputs.into_iter().flatten());
        let mut polled: Vec<_> = watched
            .map(|fd| PollFd::from_borrowed_fd(fd, PollFlags::IN))
            .collect();
        if !self.held.is_closed() {
            // An interrupted wait is a short one, which every caller allows for.
            let _ = poll(
                &mut polled,
                timeout.and_then(|timeout| timeout.try_into().ok()).as_ref(),
            );
        }
        let mut ready = polled.iter().map(|fd| !fd.revents().is_empty());
        if ready.next() == Some(true) {
            let _ = rustix::io::read(&self.bell, &mut [0; 8]);
        }
        if self.held.is_closed() {
            return Err(Released);
        }
        Ok(inputs.map(|input| input.is_some() && ready.next() == Some(true)))
    }

    pub fn sleep(&self, duration: Duration) -> Result<(), Released> {
        let end = Instant::now() + duration;
        while let Some(left) = end.checked_duration_since(Instant::now()) {
            self.wait([], Some(left))?;
        }
        Ok(())
    }

    pub async fn released(&self) -> Released {
        let _ = self.held.recv().await;
        Released
    }
}
