//! The far end of a panel's wire: an emulator behind a wire log, or behind a real pty.

use std::fs::File;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};
use vfdash::drivers::transport::{Virtual, parse_wire_line};
use vfdash::drivers::{Emulator, Glass, Link, Model};

use super::until_seen;

pub fn emulator(kind: &str) -> Box<dyn Emulator> {
    Model::named(kind)
        .unwrap()
        .emulate(&Default::default())
        .unwrap()
}

/// Shows a picture in a failure's message as a picture.
pub struct Seen(pub Glass);

impl std::fmt::Debug for Seen {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Glass {
            picture,
            text,
            icons,
            brightness,
            ..
        } = &self.0;
        write!(
            out,
            "\n{picture}\n{text:?} {:?} at {brightness}",
            icons.iter().map(|icon| icon.name).collect::<Vec<_>>()
        )
    }
}

/// Anything with a glass to wait for.
pub trait Watch {
    fn kind(&self) -> &str;
    fn glass(&mut self) -> Glass;

    #[track_caller]
    fn until(&mut self, is_right: impl Fn(&Glass) -> bool) -> Glass {
        until_seen(|| Seen(self.glass()), |seen| is_right(&seen.0)).0
    }

    /// Waits for the picture that this script draws.
    #[track_caller]
    fn shows(&mut self, script: &str) {
        let expected = super::glass_of(self.kind(), script);
        self.until(|glass| glass.picture == expected.picture);
    }

    /// Waits for these words on a segment panel.
    #[track_caller]
    fn reads(&mut self, words: &str) {
        self.until(|glass| glass.text[0].trim() == words);
    }
}

pub struct Wire {
    kind: String,
    pub path: PathBuf,
    file: Option<BufReader<File>>,
    line: String,
    pub emulator: Box<dyn Emulator>,
}

impl Wire {
    pub fn new(kind: &str, path: PathBuf) -> Self {
        Self {
            kind: kind.into(),
            path,
            file: None,
            line: String::new(),
            emulator: emulator(kind),
        }
    }

    pub fn text(&self) -> String {
        std::fs::read_to_string(&self.path).unwrap_or_default()
    }
}

impl Watch for Wire {
    fn kind(&self) -> &str {
        &self.kind
    }

    fn glass(&mut self) -> Glass {
        self.file = self
            .file
            .take()
            .or_else(|| File::open(&self.path).ok().map(BufReader::new));
        while self
            .file
            .as_mut()
            .is_some_and(|file| file.read_line(&mut self.line).unwrap() > 0)
            && self.line.ends_with('\n')
        {
            if let Some(entry) = parse_wire_line(&std::mem::take(&mut self.line))
                .unwrap()
                .filter(|entry| entry.is_write)
            {
                self.emulator.feed(&entry.bytes).unwrap();
            }
        }
        self.emulator.glass()
    }
}

/// The controlling end of a new pty, and the path of the other.
pub fn open_pty() -> (File, PathBuf) {
    let pty = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC).unwrap();
    grantpt(&pty).and_then(|()| unlockpt(&pty)).unwrap();
    let path = ptsname(&pty, Vec::new())
        .unwrap()
        .into_string()
        .unwrap()
        .into();
    (pty.into(), path)
}

/// A Topfield on a serial adapter. Dropping it pulls the adapter out.
pub struct SerialPanel {
    pub panel: Virtual,
    link: PathBuf,
    is_pulled: Arc<AtomicBool>,
    thread: Option<std::thread::JoinHandle<()>>,
}

impl SerialPanel {
    pub fn plug(link: &Path, emulator: Box<dyn Emulator>) -> Self {
        let ((mut pty, node), panel, is_pulled) = (
            open_pty(),
            Virtual::new(emulator),
            Arc::<AtomicBool>::default(),
        );
        std::os::unix::fs::symlink(node, link).unwrap();
        let (mut far_end, pulled) = (panel.clone(), is_pulled.clone());
        let thread = std::thread::spawn(move || {
            let mut bytes = [0; 256];
            while !pulled.load(Ordering::Relaxed) {
                let is_ready = poll(
                    &mut [PollFd::new(&pty, PollFlags::IN)],
                    Some(&Timespec {
                        tv_sec: 0,
                        tv_nsec: 5_000_000,
                    }),
                ) == Ok(1);
                match is_ready.then(|| pty.read(&mut bytes)) {
                    Some(Ok(count)) => far_end.write(&bytes[..count]).unwrap(),
                    // Nobody has the other end open.
                    Some(Err(_)) => std::thread::sleep(std::time::Duration::from_millis(2)),
                    None => {}
                }
                pty.write_all(&far_end.with(|emulator| emulator.take_output()))
                    .unwrap();
            }
        });
        Self {
            panel,
            link: link.into(),
            is_pulled,
            thread: Some(thread),
        }
    }

    pub fn press(&self, key: &str) {
        assert!(self.panel.with(|emulator| emulator.press(key)));
    }
}

impl Watch for SerialPanel {
    fn kind(&self) -> &str {
        "tf5100"
    }

    fn glass(&mut self) -> Glass {
        self.panel.glass()
    }
}

impl Drop for SerialPanel {
    fn drop(&mut self) {
        // The link goes first, so that nothing follows it to a pty that is someone else's by then.
        let _ = std::fs::remove_file(&self.link);
        self.is_pulled.store(true, Ordering::Relaxed);
        assert!(
            self.thread.take().unwrap().join().is_ok() || std::thread::panicking(),
            "the emulator refused some bytes"
        );
    }
}
