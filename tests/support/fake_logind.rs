//! A stand-in for logind on a real system bus.

use std::io::{PipeReader, Read};
use std::sync::mpsc::{Receiver, Sender, channel};

use super::{Process, Rig, until_seen};

const PATH: &str = "/org/freedesktop/login1";

pub struct FakeLogind {
    connection: zbus::Connection,
    /// Each ends when its lock is released.
    locks: Receiver<PipeReader>,
    _bus: Process,
}

struct Manager(Sender<PipeReader>);

#[zbus::interface(name = "org.freedesktop.login1.Manager")]
impl Manager {
    fn inhibit(&self, what: &str, _who: &str, _why: &str, mode: &str) -> zbus::OwnedFd {
        assert_eq!((what, mode), ("sleep", "delay"));
        let (released, lock) = std::io::pipe().unwrap();
        self.0.send(released).unwrap();
        std::os::fd::OwnedFd::from(lock).into()
    }
}

impl FakeLogind {
    pub fn start(rig: &Rig) -> Self {
        let bus = rig.bus_at("system");
        let connection = rig.connect("system");
        let (sender, locks) = channel();
        zbus::block_on(async {
            connection
                .object_server()
                .at(PATH, Manager(sender))
                .await
                .unwrap();
            connection
                .request_name("org.freedesktop.login1")
                .await
                .unwrap();
        });
        Self {
            connection,
            locks,
            _bus: bus,
        }
    }

    /// Returns once vfdash has allowed it.
    pub fn go_to_sleep(&self) {
        let mut lock = until_seen(|| self.locks.try_recv(), Result::is_ok).unwrap();
        self.announce(true);
        lock.read_to_end(&mut Vec::new()).unwrap();
    }

    pub fn wake_up(&self) {
        self.announce(false);
    }

    fn announce(&self, sleeps: bool) {
        let interface = "org.freedesktop.login1.Manager";
        zbus::block_on(self.connection.emit_signal(
            None::<&str>,
            PATH,
            interface,
            "PrepareForSleep",
            &sleeps,
        ))
        .unwrap();
    }
}
