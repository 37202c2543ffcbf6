//! Noticing device nodes come and go.

use std::mem::MaybeUninit;

use rustix::fs::inotify::{self, CreateFlags, WatchFlags};

use super::Event;
use super::waiter::Postbox;

/// Posts [`Event::Replug`] whenever something happens to a node that could be a panel.
pub fn follow(postbox: Postbox<Event>) -> std::io::Result<()> {
    let watch = inotify::init(CreateFlags::CLOEXEC)?;
    // udev grants access a moment after the node appears, which shows as a change of attributes.
    inotify::add_watch(
        &watch,
        "/dev",
        WatchFlags::CREATE | WatchFlags::DELETE | WatchFlags::ATTRIB,
    )?;
    let listen = move || {
        let mut buffer = [MaybeUninit::uninit(); 1024];
        let mut events = inotify::Reader::new(&watch, &mut buffer);
        while let Ok(name) = rustix::io::retry_on_intr(|| {
            Ok(events.next()?.file_name().map(|it| it.to_bytes().to_vec()))
        }) {
            let starts = ["hidraw", "ttyUSB", "ttyACM", "spidev"];
            if name.is_none_or(|name| {
                starts
                    .iter()
                    .any(|start| name.starts_with(start.as_bytes()))
            }) {
                postbox.post_without_loss(Event::Replug);
            }
        }
    };
    std::thread::Builder::new()
        .name("hotplug".into())
        .spawn(listen)
        .map(drop)
}
