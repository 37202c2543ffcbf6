//! Waiting for a server that is not there yet, without polling.

use std::os::fd::{AsFd, OwnedFd};
use std::path::Path;
use std::time::Duration;

use rustix::fs::inotify;

use crate::worker::{Leash, Released};

const SHORTEST: Duration = Duration::from_millis(40);
const LONGEST: Duration = Duration::from_secs(60);

/// Paces the attempts to connect to one server.
#[derive(Default)]
pub(crate) struct SocketWait {
    failures: u32,
}

impl SocketWait {
    /// A connection ended after this long. One that lasted earns quick retries again.
    pub fn lasted(&mut self, duration: Duration) {
        if duration > Duration::from_secs(1) {
            self.failures = 0;
        }
    }

    /// Returns when it is worth trying `socket` again; `None` is one with no file to watch.
    pub fn until_worth_trying<T>(
        &mut self,
        socket: Option<&Path>,
        leash: &Leash<T>,
    ) -> Result<(), Released> {
        let pause = SHORTEST
            .saturating_mul(1 << self.failures.min(16))
            .min(LONGEST);
        self.failures = self.failures.saturating_add(1);
        let watch = socket.and_then(watch_nearest_folder);
        // With the watch in place, a missing socket cannot appear unseen. A mount could hide one.
        let is_missing = watch.is_some() && socket.is_some_and(|socket| !socket.exists());
        let timeout = if is_missing { LONGEST * 10 } else { pause };
        if leash.wait([watch.as_ref().map(AsFd::as_fd)], Some(timeout))? == [true] {
            leash.sleep(SHORTEST)?;
        }
        if is_missing {
            self.failures = 0;
        }
        Ok(())
    }
}

fn watch_nearest_folder(socket: &Path) -> Option<OwnedFd> {
    let watch = inotify::init(inotify::CreateFlags::CLOEXEC).ok()?;
    let events = inotify::WatchFlags::CREATE
        | inotify::WatchFlags::MOVED_TO
        | inotify::WatchFlags::DELETE_SELF;
    socket
        .ancestors()
        .skip(1)
        .find(|folder| inotify::add_watch(&watch, *folder, events).is_ok())?;
    Some(watch)
}
