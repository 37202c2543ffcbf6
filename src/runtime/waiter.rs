//! The one place where the loop sleeps.

use std::io;
use std::mem::MaybeUninit;
use std::os::fd::{AsFd, AsRawFd, BorrowedFd, OwnedFd};
use std::os::unix::net::UnixStream;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::time::{Duration, Instant, SystemTime};

use rustix::event::{EventfdFlags, PollFd, PollFlags, epoll, eventfd, poll};
use rustix::time::{
    Itimerspec, TimerfdClockId, TimerfdFlags, TimerfdTimerFlags, Timespec, timerfd_create,
    timerfd_settime,
};
use signal_hook::consts::SIGTSTP;
use vfdash_core::Now;

use crate::memory::MemoryMeter;
use crate::restart;
use crate::watchdog::{ENDING_SIGNALS, Watchdog};

const MOST_WAITING_EVENTS: usize = 64;
/// epoll counts milliseconds in 31 bits.
const LONGEST_WAIT: Duration = Duration::from_secs(24 * 3600);

/// Wakes a thread that waits for it. Any number of rings count as one.
#[derive(Clone)]
pub struct Bell(Arc<OwnedFd>);

impl Bell {
    pub fn new() -> io::Result<Self> {
        Ok(Self(Arc::new(eventfd(
            0,
            EventfdFlags::CLOEXEC | EventfdFlags::NONBLOCK,
        )?)))
    }

    pub fn notify(&self) {
        // A full counter has rung already.
        let _ = rustix::io::write(&self.0, &1_u64.to_ne_bytes());
    }

    /// Waits for a ring, an input or the time-out, and says which inputs are ready.
    pub fn wait<'a>(
        &'a self,
        inputs: impl IntoIterator<Item = BorrowedFd<'a>>,
        timeout: Option<Duration>,
    ) -> Vec<bool> {
        let mut ready = which_are_ready(inputs.into_iter().chain([self.0.as_fd()]), timeout);
        if ready.pop() == Some(true) {
            drain(&self.0);
        }
        ready
    }
}

fn which_are_ready<'a>(
    inputs: impl Iterator<Item = BorrowedFd<'a>>,
    timeout: Option<Duration>,
) -> Vec<bool> {
    let mut polled: Vec<_> = inputs
        .map(|fd| PollFd::from_borrowed_fd(fd, PollFlags::IN))
        .collect();
    // An interrupted wait is a short one, which every caller allows for.
    let _ = poll(
        &mut polled,
        timeout.and_then(|timeout| timeout.try_into().ok()).as_ref(),
    );
    polled.iter().map(|fd| !fd.revents().is_empty()).collect()
}

fn drain(input: impl AsFd) {
    let _ = rustix::io::read(input, &mut [0; 64]);
}

/// Hands events to the loop, and wakes it.
pub struct Postbox<T>(SyncSender<T>, Bell);

impl<T> Clone for Postbox<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone(), self.1.clone())
    }
}

impl<T> Postbox<T> {
    /// An event that finds the queue full is dropped, and with it any sender for a reply.
    pub fn post(&self, event: T) {
        drop(self.0.try_send(event));
        self.1.notify();
    }

    /// For an event that must not be lost. It waits for room in the queue, so the loop itself must not call it.
    pub fn post_without_loss(&self, event: T) {
        // It fails only if the loop has ended. A full queue has rung the bell already.
        drop(self.0.send(event));
        self.1.notify();
    }

    pub fn bell(&self) -> Bell {
        self.1.clone()
    }
}

pub struct Waiter {
    started: Instant,
    bell: Bell,
    signals: UnixStream,
    /// Readable when the wall clock is set, or the machine has slept.
    clock_set: OwnedFd,
    /// Watches those three. Unlike `poll`, it need not be told of them again at each wait.
    epoll: OwnedFd,
    is_ending: Arc<AtomicBool>,
    is_suspending: Arc<AtomicBool>,
    watchdog: Option<Watchdog>,
}

impl Waiter {
    pub fn new() -> io::Result<Self> {
        let (signals, raised) = UnixStream::pair()?;
        let (is_ending, is_suspending) =
            (Arc::<AtomicBool>::default(), Arc::<AtomicBool>::default());
        for signal in ENDING_SIGNALS.into_iter().chain([SIGTSTP]) {
            signal_hook::flag::register(
                signal,
                if signal == SIGTSTP {
                    &is_suspending
                } else {
                    &is_ending
                }
                .clone(),
            )?;
            signal_hook::low_level::pipe::register(signal, raised.try_clone()?)?;
        }
        let clock_set = timerfd_create(
            TimerfdClockId::Realtime,
            TimerfdFlags::CLOEXEC | TimerfdFlags::NONBLOCK,
        )?;
        let (bell, epoll) = (Bell::new()?, epoll::create(epoll::CreateFlags::CLOEXEC)?);
        // The uptime runs on through a restart, and with it wire logs and the time limit.
        let earlier = restart::inherited().map_or(Duration::ZERO, |restart| restart.uptime);
        let started = Instant::now()
            .checked_sub(earlier)
            .unwrap_or_else(Instant::now);
        let waiter = Self {
            started,
            bell,
            signals,
            clock_set,
            epoll,
            is_ending,
            is_suspending,
            watchdog: None,
        };
        for (index, input) in (0..).zip(waiter.own_inputs()) {
            epoll::add(
                &waiter.epoll,
                input,
                epoll::EventData::new_u64(index),
                epoll::EventFlags::IN,
            )?;
        }
        waiter.watch_clock();
        Ok(waiter)
    }

    /// For a loop that runs scripts. All that it does between two waits is a turn to the watchdog.
    pub fn with_watchdog(meter: MemoryMeter) -> io::Result<Self> {
        let waiter = Self::new()?;
        Ok(Self {
            watchdog: Some(Watchdog::start(meter, waiter.started)?),
            ..waiter
        })
    }

    pub fn watchdog(&self) -> Option<&Watchdog> {
        self.watchdog.as_ref()
    }

    fn own_inputs(&self) -> [BorrowedFd<'_>; 3] {
        [
            self.bell.0.as_fd(),
            self.signals.as_fd(),
            self.clock_set.as_fd(),
        ]
    }

    fn watch_clock(&self) {
        let never = Itimerspec {
            it_interval: Timespec::default(),
            it_value: Timespec {
                tv_sec: 1 << 33,
                tv_nsec: 0,
            },
        };
        // Without it, a jump shows at the next tick instead.
        let _ = timerfd_settime(
            &self.clock_set,
            TimerfdTimerFlags::ABSTIME | TimerfdTimerFlags::CANCEL_ON_SET,
            &never,
        );
    }

    pub fn started(&self) -> Instant {
        self.started
    }

    pub fn now(&self) -> Now {
        Now {
            uptime: self.started.elapsed(),
            wall: SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default(),
        }
    }

    pub fn bell(&self) -> Bell {
        self.bell.clone()
    }

    pub fn postbox<T>(&self) -> (Postbox<T>, Receiver<T>) {
        let (sender, receiver) = sync_channel(MOST_WAITING_EVENTS);
        (Postbox(sender, self.bell()), receiver)
    }

    /// Sleeps until the uptime `deadline` at the latest, and says which inputs are ready.
    pub fn wait<'a>(
        &'a self,
        inputs: impl IntoIterator<Item = BorrowedFd<'a>>,
        deadline: Option<Duration>,
    ) -> Vec<bool> {
        let timeout = deadline.map(|deadline| {
            deadline
                .saturating_sub(self.started.elapsed())
                .min(LONGEST_WAIT)
        });
        let Some(watchdog) = &self.watchdog else {
            return self.sleep(inputs, timeout);
        };
        watchdog.end_turn(timeout);
        let ready = self.sleep(inputs, timeout);
        watchdog.begin_turn();
        if self.is_told_to_end() {
            watchdog.begin_closing();
        }
        ready
    }

    fn sleep<'a>(
        &'a self,
        inputs: impl IntoIterator<Item = BorrowedFd<'a>>,
        mut timeout: Option<Duration>,
    ) -> Vec<bool> {
        let (mut inputs, mut ready) = (inputs.into_iter().peekable(), Vec::new());
        if inputs.peek().is_some() {
            ready = which_are_ready(
                inputs.chain([self.epoll.as_fd()]),
                timeout.replace(Duration::ZERO),
            );
            ready.pop();
        }
        let (mut events, timeout) = (
            [MaybeUninit::uninit(); 3],
            timeout.and_then(|timeout| timeout.try_into().ok()),
        );
        if let Ok((events @ [_, ..], _)) = epoll::wait(&self.epoll, &mut events, timeout.as_ref()) {
            for index in events.iter().map(|event| event.data.u64() as usize) {
                drain(self.own_inputs()[index]);
                if self.own_inputs()[index].as_raw_fd() == self.clock_set.as_raw_fd() {
                    self.watch_clock();
                }
            }
        }
        ready
    }

    pub fn is_told_to_end(&self) -> bool {
        self.is_ending.load(Ordering::Relaxed)
    }

    /// Whether the user has pressed Ctrl-Z since the last call.
    pub fn take_suspension(&self) -> bool {
        self.is_suspending.swap(false, Ordering::Relaxed)
    }

    /// Stops the process until the shell continues it.
    pub fn suspend(&self) {
        let _ = signal_hook::low_level::emulate_default_handler(SIGTSTP);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_full_queue_drops_an_ordinary_event_but_not_one_that_must_arrive() {
        let (postbox, events) = Waiter::new().unwrap().postbox();
        for _ in 0..MOST_WAITING_EVENTS + 1 {
            postbox.post("key");
        }
        std::thread::spawn(move || postbox.post_without_loss("wake"));
        let received: Vec<_> = events.iter().collect();
        assert_eq!(received[MOST_WAITING_EVENTS - 1..], ["key", "wake"]);
    }
}
