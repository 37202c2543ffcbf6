//! Waiting for descriptors.

use std::os::fd::{AsFd, BorrowedFd};
use std::time::Duration;

use rustix::event::{PollFd, PollFlags, Timespec, poll};

/// Waits for any input or the time-out, and says of each input whether it is ready.
pub fn wait_until_readable<'a>(
    inputs: impl IntoIterator<Item = BorrowedFd<'a>>,
    timeout: Option<Duration>,
) -> Vec<bool> {
    let mut polled: Vec<_> = inputs
        .into_iter()
        .map(|input| PollFd::from_borrowed_fd(input, PollFlags::IN))
        .collect();
    // An interrupted wait is a short one, which every caller allows for.
    let _ = poll(&mut polled, to_timespec(timeout).as_ref());
    polled
        .iter()
        .map(|input| !input.revents().is_empty())
        .collect()
}

/// A time that is too long for the kernel is as good as none.
pub fn to_timespec(timeout: Option<Duration>) -> Option<Timespec> {
    timeout?.try_into().ok()
}

/// Throws away what a descriptor has to read, so that it is no longer ready.
pub fn drain(input: impl AsFd) {
    let _ = rustix::io::read(input, &mut [0; 64]);
}
