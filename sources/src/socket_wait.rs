//! Waiting for a server that is not there yet, without polling.

use std::os::fd::{AsFd, OwnedFd};
use std::path::Path;
use std::time::Duration;

use rustix::fs::inotify::{self, CreateFlags, WatchFlags};
use vfdash_core::Backoff;

use crate::worker::{StopReason, WorkerContext};

const MIN_PAUSE: Duration = Duration::from_millis(40);
const MAX_PAUSE: Duration = Duration::from_secs(60);
/// While its folder is watched, a missing socket cannot appear unseen. But a mount could hide it
/// from the watch, so the wait still ends after this long.
const MISSING_SOCKET_TIMEOUT: Duration = Duration::from_secs(600);
/// After a connection that lasted longer than this, retries are quick again.
const STABLE_CONNECTION: Duration = Duration::from_secs(1);

/// Times the attempts to connect to one server.
pub(crate) struct ReconnectTimer {
    backoff: Backoff,
}

impl ReconnectTimer {
    pub fn new() -> Self {
        Self {
            backoff: Backoff::new(MIN_PAUSE, MAX_PAUSE),
        }
    }

    /// Notes that an attempt, with its connection if it had one, ended after `duration`.
    pub fn record_attempt(&mut self, duration: Duration) {
        if duration > STABLE_CONNECTION {
            self.backoff.reset();
        }
    }

    /// Returns when it is worth trying `socket` again; `None` is one with no file to watch.
    pub fn wait_for_next_attempt<T>(
        &mut self,
        socket: Option<&Path>,
        context: &WorkerContext<T>,
    ) -> Result<(), StopReason> {
        let watch = socket.and_then(watch_nearest_folder);
        let is_missing = watch.is_some() && socket.is_some_and(|socket| !socket.exists());
        let timeout = if is_missing {
            self.backoff.reset();
            MISSING_SOCKET_TIMEOUT
        } else {
            self.backoff.next_pause()
        };
        let watch_fd = watch.as_ref().map(AsFd::as_fd);
        let [has_folder_changed] = context.wait_for_input([watch_fd], Some(timeout))?;
        if has_folder_changed {
            context.sleep(MIN_PAUSE)?;
        }
        Ok(())
    }
}

/// An inotify watch on the nearest existing folder above `socket`.
fn watch_nearest_folder(socket: &Path) -> Option<OwnedFd> {
    let watch = inotify::init(CreateFlags::CLOEXEC).ok()?;
    let events = WatchFlags::CREATE | WatchFlags::MOVED_TO | WatchFlags::DELETE_SELF;
    for folder in socket.ancestors().skip(1) {
        if inotify::add_watch(&watch, folder, events).is_ok() {
            return Some(watch);
        }
    }
    None
}
