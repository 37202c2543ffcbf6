//! The loop's side of the watchdog.

use std::cell::Cell;
use std::io;
use std::os::fd::BorrowedFd;
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use rustix::time::{Itimerspec, TimerfdTimerFlags, Timespec, timerfd_settime};

use super::detector::CHECK_PERIOD;
use super::restart;
use super::thread::{SharedWatchdogState, start_watchdog};
use crate::memory::MemoryMeter;
use crate::wait::EventLoopWaiter;

/// A turn is first checked when it is about this old.
const FIRST_CHECK: Duration = Duration::from_millis(200);

/// The waiter of a loop that runs scripts. To the watchdog, all between two waits is one turn.
pub struct WatchedWaiter {
    waiter: EventLoopWaiter,
    shared: Arc<SharedWatchdogState>,
    /// When the timer goes off. Knowing it saves a system call in most turns.
    timer_due: Cell<Option<Instant>>,
}

impl WatchedWaiter {
    /// Watches the calling thread, which is in its first turn.
    pub fn start(meter: MemoryMeter) -> io::Result<Self> {
        // The uptime runs on through a restart, and with it wire logs and the time limit.
        let waiter = EventLoopWaiter::with_uptime(restart::earlier_uptime())?;
        let watched = Self {
            shared: start_watchdog(meter, waiter.started())?,
            waiter,
            timer_due: Cell::new(None),
        };
        watched.begin_turn();
        Ok(watched)
    }

    /// The waiter itself, for all but waiting.
    pub fn waiter(&self) -> &EventLoopWaiter {
        &self.waiter
    }

    /// Like [`EventLoopWaiter::wait`].
    pub fn wait(&self, inputs: &[BorrowedFd<'_>], deadline: Option<Duration>) -> Vec<bool> {
        let timeout = self.waiter.timeout_for(deadline);
        self.end_turn(timeout);
        let ready = self.waiter.wait_for(inputs, timeout);
        self.begin_turn();
        if self.waiter.is_told_to_end() {
            self.begin_closing();
        }
        ready
    }

    /// Says how another thread can put the panels to rest.
    pub fn rest_panels_with(&self, rest: impl Fn() + Send + Sync + 'static) {
        self.shared.recovery.rest_panels_with(Arc::new(rest));
    }

    /// The loop is ending, and puts the panels to rest itself.
    pub fn begin_closing(&self) {
        self.shared.is_closing.store(true, Ordering::SeqCst);
    }

    fn begin_turn(&self) {
        self.shared.turn_counter.fetch_add(1, Ordering::SeqCst);
        // The timer must neither go off during an ordinary turn, nor long after a turn is stuck.
        let now = Instant::now();
        let earliest = now + CHECK_PERIOD / 2;
        let latest = now + 2 * FIRST_CHECK;
        let is_set_well = self
            .timer_due
            .get()
            .is_some_and(|due| earliest < due && due <= latest);
        if !is_set_well {
            self.set_timer(Some(FIRST_CHECK));
        }
    }

    /// The loop is about to sleep for so long. The timer is set for the turn that follows.
    fn end_turn(&self, sleep: Option<Duration>) {
        self.shared.turn_counter.fetch_add(1, Ordering::SeqCst);
        let Some(sleep) = sleep else {
            self.set_timer(None);
            return;
        };
        let earliest = Instant::now() + sleep + CHECK_PERIOD;
        let is_late_enough = self.timer_due.get().is_some_and(|due| earliest < due);
        if !is_late_enough {
            self.set_timer(Some(sleep + FIRST_CHECK));
        }
    }

    fn set_timer(&self, delay: Option<Duration>) {
        self.timer_due
            .set(delay.map(|delay| Instant::now() + delay));
        // Zero turns it off.
        let delay = delay.unwrap_or(Duration::ZERO);
        let setting = Itimerspec {
            it_interval: Timespec::default(),
            it_value: delay.try_into().unwrap_or_default(),
        };
        // It fails only for a time that is not valid.
        let _ = timerfd_settime(&self.shared.timer, TimerfdTimerFlags::empty(), &setting);
    }
}
