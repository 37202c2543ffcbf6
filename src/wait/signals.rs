//! The signals that end or suspend the program.

use std::io;
use std::os::fd::{AsFd, BorrowedFd};
use std::os::unix::net::UnixStream;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};

pub const ENDING_SIGNALS: [i32; 4] = [SIGINT, SIGTERM, SIGHUP, SIGQUIT];

/// A socket that becomes readable at each of these signals.
pub fn signal_pipe(signals: impl IntoIterator<Item = i32>) -> io::Result<UnixStream> {
    let (reading_end, writing_end) = UnixStream::pair()?;
    for signal in signals {
        signal_hook::low_level::pipe::register(signal, writing_end.try_clone()?)?;
    }
    Ok(reading_end)
}

/// Which signals have arrived. Its descriptor becomes readable at each.
pub struct CaughtSignals {
    pipe: UnixStream,
    is_ending: Arc<AtomicBool>,
    is_suspending: Arc<AtomicBool>,
}

impl CaughtSignals {
    pub fn catch() -> io::Result<Self> {
        let is_ending = Arc::new(AtomicBool::new(false));
        let is_suspending = Arc::new(AtomicBool::new(false));
        for signal in ENDING_SIGNALS {
            signal_hook::flag::register(signal, is_ending.clone())?;
        }
        signal_hook::flag::register(SIGTSTP, is_suspending.clone())?;
        // Handlers run in order, so a flag is set before the pipe wakes anyone.
        let pipe = signal_pipe(ENDING_SIGNALS.into_iter().chain([SIGTSTP]))?;
        Ok(Self {
            pipe,
            is_ending,
            is_suspending,
        })
    }

    pub fn is_ending(&self) -> bool {
        self.is_ending.load(Ordering::Relaxed)
    }

    pub fn take_suspension(&self) -> bool {
        self.is_suspending.swap(false, Ordering::Relaxed)
    }
}

impl AsFd for CaughtSignals {
    fn as_fd(&self) -> BorrowedFd<'_> {
        self.pipe.as_fd()
    }
}
