//! The last resort: a thread that acts when the loop is stuck, whatever the cause.
//!
//! It sleeps on a timer that the loop keeps moving ahead of itself, so it wakes only during a turn
//! that is unusually long. It then looks at the loop until that turn ends or is found to be stuck.

mod observer;
mod rescue;

use std::cell::Cell;
use std::io;
use std::os::fd::{AsFd, OwnedFd};
use std::os::unix::net::UnixStream;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, poll};
use rustix::time::{
    Itimerspec, TimerfdClockId, TimerfdFlags, TimerfdTimerFlags, Timespec, timerfd_create,
    timerfd_settime,
};
use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};

use crate::memory::MemoryMeter;
use observer::{LOOK_PERIOD, Observer};
use rescue::Rescue;

pub const ENDING_SIGNALS: [i32; 4] = [SIGINT, SIGTERM, SIGHUP, SIGQUIT];
/// A turn is first looked at when it is about this old.
const FIRST_LOOK: Duration = Duration::from_millis(200);
/// How long the loop has to notice a signal, and then to close.
const TIME_TO_NOTICE: Duration = Duration::from_secs(1);
const TIME_TO_CLOSE: Duration = Duration::from_secs(8);

/// The loop's end.
pub struct Watchdog {
    shared: Arc<Shared>,
    /// When the timer goes off.
    look_at: Cell<Option<Instant>>,
}

struct Shared {
    timer: OwnedFd,
    /// Rises at the start and at the end of each turn, so it is odd during one.
    turn: AtomicU64,
    is_closing: AtomicBool,
    rescue: Rescue,
}

impl Watchdog {
    /// Watches the calling thread, which is in its first turn.
    pub fn start(meter: MemoryMeter, started: Instant) -> io::Result<Self> {
        let (signals, raised) = UnixStream::pair()?;
        for signal in ENDING_SIGNALS {
            signal_hook::low_level::pipe::register(signal, raised.try_clone()?)?;
        }
        let shared = Arc::new(Shared {
            timer: timerfd_create(
                TimerfdClockId::Monotonic,
                TimerfdFlags::CLOEXEC | TimerfdFlags::NONBLOCK,
            )?,
            turn: AtomicU64::new(0),
            is_closing: AtomicBool::new(false),
            rescue: Rescue::new(started)?,
        });
        let thread = Thread {
            shared: shared.clone(),
            signals,
            observer: Observer::of_this_thread(meter),
        };
        std::thread::Builder::new()
            .name("watchdog".into())
            .spawn(move || thread.watch())?;
        let watchdog = Self {
            shared,
            look_at: Cell::new(None),
        };
        watchdog.begin_turn();
        Ok(watchdog)
    }

    /// Says how another thread can put the panels to rest.
    pub fn rest_panels_with(&self, rest: impl Fn() + Send + Sync + 'static) {
        self.shared.rescue.rest_panels_with(Arc::new(rest));
    }

    pub fn begin_turn(&self) {
        self.shared.turn.fetch_add(1, Ordering::SeqCst);
        let now = Instant::now();
        let is_set_well = self
            .look_at
            .get()
            .is_some_and(|at| now + LOOK_PERIOD / 2 < at && at <= now + 2 * FIRST_LOOK);
        if !is_set_well {
            self.set_timer(Some(FIRST_LOOK));
        }
    }

    /// The loop is about to sleep for so long. The timer is set for the turn that follows.
    pub fn end_turn(&self, sleep: Option<Duration>) {
        self.shared.turn.fetch_add(1, Ordering::SeqCst);
        let next_turn = sleep.map(|sleep| Instant::now() + sleep);
        let is_late_enough = self
            .look_at
            .get()
            .zip(next_turn)
            .is_some_and(|(at, next)| next + LOOK_PERIOD < at);
        if !is_late_enough {
            self.set_timer(sleep.map(|sleep| sleep + FIRST_LOOK));
        }
    }

    /// The loop has noticed a signal, and is putting the panels to rest itself.
    pub fn begin_closing(&self) {
        self.shared.is_closing.store(true, Ordering::SeqCst);
    }

    fn set_timer(&self, wait: Option<Duration>) {
        self.look_at.set(wait.map(|wait| Instant::now() + wait));
        // Zero turns it off.
        let it_value = wait
            .and_then(|wait| wait.try_into().ok())
            .unwrap_or_default();
        let setting = Itimerspec {
            it_interval: Timespec::default(),
            it_value,
        };
        // It fails only for a time that is not valid.
        let _ = timerfd_settime(&self.shared.timer, TimerfdTimerFlags::empty(), &setting);
    }
}

struct Thread {
    shared: Arc<Shared>,
    signals: UnixStream,
    observer: Observer,
}

impl Thread {
    fn watch(mut self) {
        let mut watched_turn = None;
        loop {
            self.wait(watched_turn.map(|_| LOOK_PERIOD));
            let turn = self.shared.turn.load(Ordering::SeqCst);
            if watched_turn != Some(turn) {
                self.observer.forget();
            }
            watched_turn = (turn % 2 == 1).then_some(turn);
            if watched_turn.is_some()
                && let Some(stuck) = self.observer.look()
            {
                if self.shared.is_closing.load(Ordering::SeqCst) {
                    self.shared.rescue.exit(stuck.task.as_ref());
                }
                self.shared.rescue.restart(&stuck);
            }
        }
    }

    /// Waits for the timer or the time-out. After a signal it never returns.
    fn wait(&self, timeout: Option<Duration>) {
        let inputs = [self.signals.as_fd(), self.shared.timer.as_fd()];
        let mut polled = inputs.map(|input| PollFd::from_borrowed_fd(input, PollFlags::IN));
        // An interrupted wait is a short one, which does no harm.
        let _ = poll(
            &mut polled,
            timeout.and_then(|timeout| timeout.try_into().ok()).as_ref(),
        );
        if !polled[0].revents().is_empty() {
            self.end_after_signal();
        }
        let _ = rustix::io::read(&self.shared.timer, &mut [0; 8]);
    }

    /// A loop that works ends the process during these waits.
    fn end_after_signal(&self) -> ! {
        std::thread::sleep(TIME_TO_NOTICE);
        if self.shared.is_closing.load(Ordering::SeqCst) {
            std::thread::sleep(TIME_TO_CLOSE);
        }
        self.shared
            .rescue
            .exit(self.observer.innermost_task().as_ref())
    }
}

/// For a command that runs scripts but drives no panel: it fails, with the name of what is stuck.
pub fn guard_command(meter: MemoryMeter) -> io::Result<()> {
    let mut observer = Observer::of_this_thread(meter);
    let watch = move || {
        loop {
            std::thread::sleep(LOOK_PERIOD);
            // Such a command may well wait for its input, or simulate for hours.
            if let Some(stuck) = observer.look().filter(|stuck| stuck.task.is_some()) {
                rescue::fail(&stuck);
            }
        }
    };
    std::thread::Builder::new()
        .name("watchdog".into())
        .spawn(watch)
        .map(drop)
}
