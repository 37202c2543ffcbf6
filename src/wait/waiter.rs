//! The one place where a loop sleeps.

use std::io;
use std::mem::MaybeUninit;
use std::os::fd::{AsFd, BorrowedFd, OwnedFd};
use std::time::{Duration, Instant, SystemTime};

use rustix::event::epoll;
use rustix::time::{
    Itimerspec, TimerfdClockId, TimerfdFlags, TimerfdTimerFlags, Timespec, timerfd_create,
    timerfd_settime,
};
use signal_hook::consts::SIGTSTP;
use vfdash_core::Now;

use super::notifier::Notifier;
use super::poll::{drain, to_timespec, wait_until_readable};
use super::signals::CaughtSignals;

/// epoll counts milliseconds in 31 bits.
const MAX_WAIT: Duration = Duration::from_secs(24 * 3600);
/// In seconds since 1970: the year 2242.
const FAR_FUTURE: i64 = 1 << 33;

// What epoll calls the waiter's own inputs.
const NOTIFIER: u64 = 0;
const SIGNALS: u64 = 1;
const CLOCK_JUMP: u64 = 2;
const OWN_INPUTS: usize = 3;

/// The time since 1970.
pub fn wall_time() -> Duration {
    SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default()
}

/// Sleeps until a deadline, a notification, a signal, a jump of the clock or a caller's input.
pub struct EventLoopWaiter {
    started: Instant,
    notifier: Notifier,
    signals: CaughtSignals,
    /// Readable when the wall clock is set, or the machine has slept.
    clock_jump: OwnedFd,
    /// Watches those three. Unlike `poll`, it need not be told of them again at each wait.
    epoll: OwnedFd,
}

impl EventLoopWaiter {
    pub fn new() -> io::Result<Self> {
        Self::with_uptime(Duration::ZERO)
    }

    /// One whose uptime does not start at zero.
    pub fn with_uptime(uptime: Duration) -> io::Result<Self> {
        let now = Instant::now();
        let timer_flags = TimerfdFlags::CLOEXEC | TimerfdFlags::NONBLOCK;
        let waiter = Self {
            started: now.checked_sub(uptime).unwrap_or(now),
            signals: CaughtSignals::catch()?,
            notifier: Notifier::new()?,
            clock_jump: timerfd_create(TimerfdClockId::Realtime, timer_flags)?,
            epoll: epoll::create(epoll::CreateFlags::CLOEXEC)?,
        };
        waiter.add_input(&waiter.notifier, NOTIFIER)?;
        waiter.add_input(&waiter.signals, SIGNALS)?;
        waiter.add_input(&waiter.clock_jump, CLOCK_JUMP)?;
        waiter.watch_clock();
        Ok(waiter)
    }

    fn add_input(&self, input: impl AsFd, token: u64) -> rustix::io::Result<()> {
        let data = epoll::EventData::new_u64(token);
        epoll::add(&self.epoll, input, data, epoll::EventFlags::IN)
    }

    /// Sets a timer that never expires, but that the kernel cancels when the clock jumps.
    fn watch_clock(&self) {
        let never = Itimerspec {
            it_interval: Timespec::default(),
            it_value: Timespec {
                tv_sec: FAR_FUTURE,
                tv_nsec: 0,
            },
        };
        let flags = TimerfdTimerFlags::ABSTIME | TimerfdTimerFlags::CANCEL_ON_SET;
        // Without it, a jump shows at the next tick instead.
        let _ = timerfd_settime(&self.clock_jump, flags, &never);
    }

    /// The moment of an uptime of zero.
    pub fn started(&self) -> Instant {
        self.started
    }

    pub fn now(&self) -> Now {
        Now {
            uptime: self.started.elapsed(),
            wall: wall_time(),
        }
    }

    pub fn notifier(&self) -> Notifier {
        self.notifier.clone()
    }

    /// How long it would sleep for a deadline at this uptime.
    pub fn timeout_for(&self, deadline: Option<Duration>) -> Option<Duration> {
        let left = deadline?.saturating_sub(self.started.elapsed());
        Some(left.min(MAX_WAIT))
    }

    /// Sleeps until the uptime `deadline` at the latest, and says of each input whether it is
    /// ready.
    pub fn wait(&self, inputs: &[BorrowedFd<'_>], deadline: Option<Duration>) -> Vec<bool> {
        self.wait_for(inputs, self.timeout_for(deadline))
    }

    /// The same, with a time-out in place of a deadline.
    pub fn wait_for(&self, inputs: &[BorrowedFd<'_>], timeout: Option<Duration>) -> Vec<bool> {
        if inputs.is_empty() {
            self.wait_for_own_inputs(timeout);
            return Vec::new();
        }
        let all_inputs = inputs.iter().copied().chain([self.epoll.as_fd()]);
        let mut ready = wait_until_readable(all_inputs, timeout);
        ready.truncate(inputs.len());
        self.wait_for_own_inputs(Some(Duration::ZERO));
        ready
    }

    fn wait_for_own_inputs(&self, timeout: Option<Duration>) {
        let mut buffer = [MaybeUninit::uninit(); OWN_INPUTS];
        let timeout = to_timespec(timeout);
        // An interrupted wait is a short one, which every caller allows for.
        let Ok((events, _)) = epoll::wait(&self.epoll, &mut buffer, timeout.as_ref()) else {
            return;
        };
        for event in events {
            match event.data.u64() {
                NOTIFIER => drain(&self.notifier),
                SIGNALS => drain(&self.signals),
                _ => {
                    drain(&self.clock_jump);
                    self.watch_clock();
                }
            }
        }
    }

    pub fn is_told_to_end(&self) -> bool {
        self.signals.is_ending()
    }

    /// Whether the user has pressed Ctrl-Z since the last call.
    pub fn take_suspension(&self) -> bool {
        self.signals.take_suspension()
    }

    /// Stops the process until the shell continues it.
    pub fn suspend(&self) {
        let _ = signal_hook::low_level::emulate_default_handler(SIGTSTP);
    }
}
