//! Noticing device nodes come and go.

use std::mem::MaybeUninit;
use std::os::fd::{AsFd, BorrowedFd, OwnedFd};

use rustix::fs::inotify::{self, CreateFlags, WatchFlags};

pub struct Hotplug(OwnedFd);

impl Hotplug {
    pub fn new() -> std::io::Result<Self> {
        let watch = inotify::init(CreateFlags::CLOEXEC | CreateFlags::NONBLOCK)?;
        // udev grants access a moment after the node appears, which shows as a change of attributes.
        inotify::add_watch(&watch, "/dev", WatchFlags::CREATE | WatchFlags::DELETE | WatchFlags::ATTRIB)?;
        Ok(Self(watch))
    }

    pub fn input(&self) -> BorrowedFd<'_> {
        self.0.as_fd()
    }

    /// Whether anything has happened to a node that could be a panel.
    pub fn take(&self) -> bool {
        let mut buffer = [MaybeUninit::uninit(); 1024];
        let (mut events, mut is_panel) = (inotify::Reader::new(&self.0, &mut buffer), false);
        while let Ok(event) = events.next() {
            let name = event.file_name().map(|name| name.to_string_lossy());
            is_panel |=
                name.is_none_or(|name| ["hidraw", "ttyUSB", "ttyACM", "spidev"].iter().any(|it| name.starts_with(it)));
        }
        is_panel
    }
}
