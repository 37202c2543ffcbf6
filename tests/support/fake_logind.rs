//! A stand-in for logind on a real system bus.

use std::io::{PipeReader, Read};
use std::sync::mpsc::{Receiver, Sender, channel};

use zbus::block_on;

use super::process::BackgroundProcess;
use super::test_env::TestEnv;
use super::wait::wait_for;

const BUS_NAME: &str = "org.freedesktop.login1";
const PATH: &str = "/org/freedesktop/login1";
const INTERFACE: &str = "org.freedesktop.login1.Manager";

pub struct FakeLogind {
    connection: zbus::Connection,
    /// Each pipe ends when its lock is released.
    locks: Receiver<PipeReader>,
    _bus: BackgroundProcess,
}

struct FakeLogindInterface {
    locks: Sender<PipeReader>,
}

#[zbus::interface(name = "org.freedesktop.login1.Manager")]
impl FakeLogindInterface {
    fn inhibit(&self, what: &str, _who: &str, _why: &str, mode: &str) -> zbus::OwnedFd {
        assert_eq!((what, mode), ("sleep", "delay"));
        let (released, lock) = std::io::pipe().unwrap();
        self.locks.send(released).unwrap();
        std::os::fd::OwnedFd::from(lock).into()
    }
}

impl FakeLogind {
    pub fn start(env: &TestEnv) -> Self {
        let bus = env.start_bus_at("system");
        let connection = env.connect_to_bus("system");
        let (sender, locks) = channel();
        let interface = FakeLogindInterface { locks: sender };
        block_on(async {
            let server = connection.object_server();
            server.at(PATH, interface).await.unwrap();
            connection.request_name(BUS_NAME).await.unwrap();
        });
        Self {
            connection,
            locks,
            _bus: bus,
        }
    }

    /// Returns once vfdash has allowed it.
    pub fn go_to_sleep(&self) {
        let mut lock = wait_for(|| self.locks.try_recv(), Result::is_ok).unwrap();
        self.emit_prepare_for_sleep(true);
        lock.read_to_end(&mut Vec::new()).unwrap();
    }

    pub fn wake_up(&self) {
        self.emit_prepare_for_sleep(false);
    }

    fn emit_prepare_for_sleep(&self, sleeps: bool) {
        let bus = &self.connection;
        let signal = bus.emit_signal(None::<&str>, PATH, INTERFACE, "PrepareForSleep", &sleeps);
        block_on(signal).unwrap();
    }
}
