//! An emulated Topfield behind a real pty.

use std::fs::File;
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::JoinHandle;
use std::time::Duration;

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};
use vfdash::drivers::transport::Virtual;
use vfdash::drivers::{Emulator, Glass, Link};

use super::observed_panel::ObservedPanel;

/// How soon the thread notices a key press, or that it must end.
const POLL_TIMEOUT: Timespec = Timespec {
    tv_sec: 0,
    tv_nsec: 5_000_000,
};
const READ_RETRY_DELAY: Duration = Duration::from_millis(2);

/// The controlling end of a new pty, and the path of the other.
pub fn open_pty() -> (File, PathBuf) {
    let pty = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC).unwrap();
    grantpt(&pty).unwrap();
    unlockpt(&pty).unwrap();
    let path = ptsname(&pty, Vec::new()).unwrap().into_string().unwrap();
    (pty.into(), path.into())
}

/// A Topfield on a serial adapter. Dropping it pulls the adapter out.
pub struct FakeSerialPanel {
    pub panel: Virtual,
    symlink: PathBuf,
    is_unplugged: Arc<AtomicBool>,
    thread: Option<JoinHandle<()>>,
}

impl FakeSerialPanel {
    /// Makes `symlink` lead to the new adapter.
    pub fn plug(symlink: &Path, emulator: Box<dyn Emulator>) -> Self {
        let (pty, node) = open_pty();
        let panel = Virtual::new(emulator);
        let is_unplugged = Arc::new(AtomicBool::new(false));
        std::os::unix::fs::symlink(node, symlink).unwrap();
        let thread = std::thread::spawn({
            let panel = panel.clone();
            let is_unplugged = is_unplugged.clone();
            move || relay_bytes(pty, panel, &is_unplugged)
        });
        Self {
            panel,
            symlink: symlink.into(),
            is_unplugged,
            thread: Some(thread),
        }
    }

    pub fn press(&self, key: &str) {
        assert!(self.panel.with(|emulator| emulator.press(key)));
    }
}

/// Passes bytes both ways between the pty and the emulator.
fn relay_bytes(mut pty: File, mut panel: Virtual, is_unplugged: &AtomicBool) {
    let mut bytes = [0; 256];
    while !is_unplugged.load(Ordering::Relaxed) {
        let ready_count = poll(&mut [PollFd::new(&pty, PollFlags::IN)], Some(&POLL_TIMEOUT));
        if ready_count == Ok(1) {
            match pty.read(&mut bytes) {
                Ok(count) => panel.write(&bytes[..count]).unwrap(),
                // Nobody has the other end open.
                Err(_) => std::thread::sleep(READ_RETRY_DELAY),
            }
        }
        let output = panel.with(|emulator| emulator.take_output());
        pty.write_all(&output).unwrap();
    }
}

impl ObservedPanel for FakeSerialPanel {
    fn kind(&self) -> &str {
        "tf5100"
    }

    fn glass(&mut self) -> Glass {
        self.panel.glass()
    }
}

impl Drop for FakeSerialPanel {
    fn drop(&mut self) {
        // The link goes first, so that nothing follows it to a pty that is someone else's by then.
        let _ = std::fs::remove_file(&self.symlink);
        self.is_unplugged.store(true, Ordering::Relaxed);
        assert!(
            self.thread.take().unwrap().join().is_ok() || std::thread::panicking(),
            "the emulator refused some bytes"
        );
    }
}
