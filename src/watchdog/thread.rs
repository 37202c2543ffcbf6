//! The watchdog's own thread.

use std::io;
use std::os::fd::{AsFd, OwnedFd};
use std::os::unix::net::UnixStream;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::{Duration, Instant};

use rustix::time::{TimerfdClockId, TimerfdFlags, timerfd_create};

use super::detector::{CHECK_PERIOD, StuckThreadDetector};
use super::recovery::StuckLoopRecovery;
use crate::memory::MemoryMeter;
use crate::wait::{ENDING_SIGNALS, drain, signal_pipe, wait_until_readable};

/// How long the loop has to notice a signal, and then to close.
const TIME_TO_NOTICE: Duration = Duration::from_secs(1);
const TIME_TO_CLOSE: Duration = Duration::from_secs(8);

/// What the loop and the watchdog's thread both use.
pub struct SharedWatchdogState {
    /// Wakes the thread. The loop sets it.
    pub timer: OwnedFd,
    /// Rises at the start and at the end of each turn, so it is odd during one.
    pub turn_counter: AtomicU64,
    pub is_closing: AtomicBool,
    pub recovery: StuckLoopRecovery,
}

/// Starts to watch the calling thread, whose uptime counts from `started`.
pub fn start_watchdog(
    meter: MemoryMeter,
    started: Instant,
) -> io::Result<Arc<SharedWatchdogState>> {
    let signals = signal_pipe(ENDING_SIGNALS)?;
    let timer_flags = TimerfdFlags::CLOEXEC | TimerfdFlags::NONBLOCK;
    let shared = Arc::new(SharedWatchdogState {
        timer: timerfd_create(TimerfdClockId::Monotonic, timer_flags)?,
        turn_counter: AtomicU64::new(0),
        is_closing: AtomicBool::new(false),
        recovery: StuckLoopRecovery::new(started)?,
    });
    let thread = WatchdogThread {
        shared: shared.clone(),
        signals,
        detector: StuckThreadDetector::of_this_thread(meter),
    };
    spawn(move || thread.watch())?;
    Ok(shared)
}

pub fn spawn(watch: impl FnOnce() + Send + 'static) -> io::Result<()> {
    std::thread::Builder::new()
        .name("watchdog".into())
        .spawn(watch)?;
    Ok(())
}

struct WatchdogThread {
    shared: Arc<SharedWatchdogState>,
    signals: UnixStream,
    detector: StuckThreadDetector,
}

impl WatchdogThread {
    fn watch(mut self) {
        let mut watched_turn = None;
        loop {
            if watched_turn.is_some() {
                self.wait(Some(CHECK_PERIOD));
            } else {
                self.wait(None);
            }
            let turn = self.shared.turn_counter.load(Ordering::SeqCst);
            if watched_turn != Some(turn) {
                self.detector.reset();
            }
            let is_in_turn = turn % 2 == 1;
            if is_in_turn {
                watched_turn = Some(turn);
                self.check();
            } else {
                watched_turn = None;
            }
        }
    }

    /// Returns only if the loop is not stuck.
    fn check(&mut self) {
        let Some(stuck) = self.detector.check() else {
            return;
        };
        if self.shared.is_closing.load(Ordering::SeqCst) {
            self.shared.recovery.exit(stuck.task.as_ref());
        }
        self.shared.recovery.restart(&stuck);
    }

    /// Waits for the timer or the time-out. After a signal it never returns.
    fn wait(&self, timeout: Option<Duration>) {
        let inputs = [self.signals.as_fd(), self.shared.timer.as_fd()];
        let has_signal = wait_until_readable(inputs, timeout)[0];
        if has_signal {
            self.end_after_signal();
        }
        drain(&self.shared.timer);
    }

    /// A loop that works ends the process during these waits.
    fn end_after_signal(&self) -> ! {
        std::thread::sleep(TIME_TO_NOTICE);
        if self.shared.is_closing.load(Ordering::SeqCst) {
            std::thread::sleep(TIME_TO_CLOSE);
        }
        let task = self.detector.innermost_task();
        self.shared.recovery.exit(task.as_ref())
    }
}
