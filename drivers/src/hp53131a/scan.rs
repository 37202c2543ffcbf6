//! The scan: the display has no memory, so a thread of its own sends it a word every 976 µs.

use std::io::{self, PipeReader};
use std::os::fd::{AsFd, BorrowedFd};
use std::sync::mpsc::{Receiver, Sender, SyncSender, TryRecvError, channel, sync_channel};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use thread_priority::{RealtimeThreadSchedulePolicy, ThreadPriority, ThreadSchedulePolicy};

use super::protocol::Words;
use crate::transport::{Link, SpiBus, SpiConfig, SpiRecord};

const WORD_PERIOD: Duration = Duration::from_micros(976);
/// How long the kernel deselects between two records of one message.
const DESELECT_USECS: u32 = 10;
const DARK: Words = [0; 16];
const INVERTED_ENABLE: &str = "the enable line is inverted, because this host ignores the request for an active-high \
    chip select. On a Raspberry Pi, add `dtoverlay=spi0-1cs-inverted` to config.txt and reboot; elsewhere, set \
    `spi-cs-high` in the device tree. If you have fitted an inverter, set `cs_high = false`";

/// How the words go out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ScanOptions {
    /// The clock rate. The driver chip takes at most 1 MHz.
    pub speed_hz: u32,
    /// Asks for an active-high enable. Leave it off where an inverter is fitted.
    pub cs_high: bool,
    /// Has the kernel pace each frame, and end it dark even if the process dies. The enable line
    /// is then high between words, the reverse of what the counter does.
    pub frame_per_call: bool,
}

impl Default for ScanOptions {
    fn default() -> Self {
        Self {
            speed_hz: 934_000,
            cs_high: true,
            frame_per_call: false,
        }
    }
}

/// A link that repeats the last frame written to it, and blanks the tube however it ends.
pub struct Scanner {
    frames: Option<SyncSender<Words>>,
    went_dark: Receiver<()>,
    thread: Option<JoinHandle<io::Result<()>>>,
    /// Readable once the thread has ended.
    ended: PipeReader,
    is_enable_inverted: bool,
}

impl Scanner {
    /// Sets the bus up, blanks the tube, and waits for the first frame.
    pub fn start(mut bus: impl SpiBus, options: ScanOptions) -> io::Result<Self> {
        const MODE_3: u8 = 0b011;
        const CS_HIGH: u8 = 0b100;
        let mode = if options.cs_high {
            MODE_3 | CS_HIGH
        } else {
            MODE_3
        };
        bus.configure(SpiConfig {
            mode,
            bits_per_word: 8,
            speed_hz: options.speed_hz,
        })?;
        let is_enable_inverted = options.cs_high && bus.selects_high() == Some(false);
        bus.transfer(&[record(0)])?;
        // The scan takes the newest frame 64 times a second, and never waits for a lock.
        let ((frames, next_frames), (goes_dark, went_dark)) = (sync_channel(8), channel());
        let (ended, running) = io::pipe()?;
        let thread = thread::Builder::new()
            .name("hp53131a scan".into())
            .spawn(move || {
                let _running = running;
                ask_for_punctuality();
                Tube {
                    bus,
                    options,
                    next_word: Instant::now(),
                }
                .scan(&next_frames, &goes_dark)
            })?;
        Ok(Self {
            frames: Some(frames),
            went_dark,
            thread: Some(thread),
            ended,
            is_enable_inverted,
        })
    }

    fn stop(&mut self) -> io::Error {
        self.frames = None;
        match self.thread.take().map(JoinHandle::join) {
            Some(Ok(Err(error))) => error,
            _ => io::Error::other("the scan has stopped"),
        }
    }
}

impl Link for Scanner {
    /// A frame of zero words returns only once the tube is dark, so the process may then be stopped.
    fn write(&mut self, frame: &[u8]) -> io::Result<()> {
        let words: Vec<_> = frame
            .as_chunks()
            .0
            .iter()
            .map(|&bytes| u32::from_be_bytes(bytes))
            .collect();
        let words =
            Words::try_from(words).map_err(|_| io::Error::other("a frame has sixteen words"))?;
        let is_sent = self
            .frames
            .as_ref()
            .is_some_and(|frames| frames.send(words).is_ok());
        if is_sent && (words != DARK || self.went_dark.recv().is_ok()) {
            Ok(())
        } else {
            Err(self.stop())
        }
    }

    fn read(&mut self, _patience: Duration) -> io::Result<Vec<u8>> {
        if self.thread.as_ref().is_none_or(JoinHandle::is_finished) {
            Err(self.stop())
        } else {
            Ok(Vec::new())
        }
    }

    fn input(&self) -> Option<BorrowedFd<'_>> {
        Some(self.ended.as_fd())
    }

    fn warning(&self) -> Option<&str> {
        self.is_enable_inverted.then_some(INVERTED_ENABLE)
    }
}

impl Drop for Scanner {
    fn drop(&mut self) {
        self.stop();
    }
}

/// Both are favours: without the right to real-time priority the scan runs with more jitter.
fn ask_for_punctuality() {
    let _ = rustix::thread::set_current_timer_slack(std::num::NonZeroU64::new(1));
    let policy = ThreadSchedulePolicy::Realtime(RealtimeThreadSchedulePolicy::Fifo);
    if thread_priority::set_thread_priority_and_policy(
        thread_priority::thread_native_id(),
        ThreadPriority::Min,
        policy,
    )
    .is_err()
    {
        log::info!(
            "the scan has no real-time priority, so the tube may flicker under load; see docs/panels/hp53131a.md"
        );
    }
}

fn record(word: u32) -> SpiRecord {
    SpiRecord {
        bytes: word.to_be_bytes(),
        delay_usecs: 0,
        cs_change: false,
    }
}

struct Tube<B: SpiBus> {
    bus: B,
    options: ScanOptions,
    next_word: Instant,
}

impl<B: SpiBus> Tube<B> {
    fn scan(&mut self, frames: &Receiver<Words>, goes_dark: &Sender<()>) -> io::Result<()> {
        let mut words = DARK;
        loop {
            let next = if words == DARK {
                frames.recv().map_err(|_| TryRecvError::Disconnected)
            } else {
                frames.try_recv()
            };
            match next {
                Ok(DARK) => {
                    words = DARK;
                    self.bus.transfer(&[record(0)])?;
                    let _ = goes_dark.send(());
                }
                Ok(newer) => words = newer,
                Err(TryRecvError::Disconnected) => return Ok(()),
                Err(TryRecvError::Empty) if self.options.frame_per_call => {
                    self.send_frame(&words)?
                }
                Err(TryRecvError::Empty) => words
                    .into_iter()
                    .try_for_each(|word| self.send_word(word))?,
            }
        }
    }

    fn send_word(&mut self, word: u32) -> io::Result<()> {
        let now = Instant::now();
        thread::sleep(self.next_word.saturating_duration_since(now));
        // After a missed deadline, go on from the present: a burst would dim those cells.
        self.next_word = self.next_word.max(now) + WORD_PERIOD;
        self.bus.transfer(&[record(word)])
    }

    fn send_frame(&mut self, words: &Words) -> io::Result<()> {
        let sending = 32_000_000 / self.options.speed_hz.max(1);
        let delay_usecs = (WORD_PERIOD
            .subsec_micros()
            .saturating_sub(sending + DESELECT_USECS)) as u16;
        let lit = words.iter().map(|&word| SpiRecord {
            delay_usecs,
            cs_change: true,
            ..record(word)
        });
        self.bus
            .transfer(&lit.chain([record(0)]).collect::<Vec<_>>())
    }
}

/// A grid left lit gets sixteen times its usual duty, so this runs on errors and panics too.
impl<B: SpiBus> Drop for Tube<B> {
    fn drop(&mut self) {
        let _ = self.bus.transfer(&[record(0)]);
    }
}
