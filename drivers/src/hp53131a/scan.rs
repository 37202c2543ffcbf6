//! The scan: the display has no memory, so a thread of its own sends it a word every 976 µs.

use std::io::{self, PipeReader};
use std::num::NonZeroU64;
use std::os::fd::{AsFd, BorrowedFd};
use std::sync::mpsc::{Receiver, Sender, SyncSender, TryRecvError, channel, sync_channel};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use thread_priority::{RealtimeThreadSchedulePolicy, ThreadPriority, ThreadSchedulePolicy};

use super::protocol::{DARK_FRAME, ScanFrameWords};
use crate::transport::link::Link;
use crate::transport::spi::{SpiBus, SpiConfig, SpiRecord};

const WORD_PERIOD: Duration = Duration::from_micros(976);
const MICROSECONDS_PER_SECOND: u32 = 1_000_000;
/// How long the kernel deselects between two records of one message.
const DESELECT_USECS: u32 = 10;
const MAX_QUEUED_FRAMES: usize = 8;
/// A word that selects no grid.
const DARK_WORD: u32 = 0;
const INVERTED_ENABLE: &str = "the enable line is inverted, because this host ignores the request \
    for an active-high chip select. On a Raspberry Pi, add `dtoverlay=spi0-1cs-inverted` to \
    config.txt and reboot; elsewhere, set `spi-cs-high` in the device tree. If you have fitted an \
    inverter, set `cs_high = false`";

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
    /// Dropping it stops the thread.
    frame_sender: Option<SyncSender<ScanFrameWords>>,
    /// Gets a message each time that a dark frame has reached the tube.
    dark_receiver: Receiver<()>,
    thread: Option<JoinHandle<io::Result<()>>>,
    /// Readable once the thread has ended.
    ended_pipe: PipeReader,
    is_enable_inverted: bool,
}

impl Scanner {
    /// Sets the bus up, blanks the tube, and waits for the first frame.
    pub fn start(mut bus: impl SpiBus, options: ScanOptions) -> io::Result<Self> {
        bus.configure(spi_config(options))?;
        let is_enable_inverted = options.cs_high && bus.selects_high() == Some(false);
        bus.transfer(&[record(DARK_WORD)])?;

        // The scan takes the newest frame 64 times a second, and never waits for a lock.
        let (frame_sender, frame_receiver) = sync_channel(MAX_QUEUED_FRAMES);
        let (dark_sender, dark_receiver) = channel();
        let (ended_pipe, pipe_writer) = io::pipe()?;
        let scan = move || {
            // It closes when the thread ends, which makes `ended_pipe` readable.
            let _pipe_writer = pipe_writer;
            request_precise_timing();
            let mut scan_loop = TubeScanLoop {
                bus,
                options,
                next_word_at: Instant::now(),
            };
            scan_loop.run(&frame_receiver, &dark_sender)
        };
        let thread = thread::Builder::new()
            .name("hp53131a scan".into())
            .spawn(scan)?;
        Ok(Self {
            frame_sender: Some(frame_sender),
            dark_receiver,
            thread: Some(thread),
            ended_pipe,
            is_enable_inverted,
        })
    }

    /// Ends the thread if it still runs, and returns the reason why the scan has ended.
    fn stop(&mut self) -> io::Error {
        self.frame_sender = None;
        if let Some(thread) = self.thread.take()
            && let Ok(Err(error)) = thread.join()
        {
            return error;
        }
        io::Error::other("the scan has stopped")
    }
}

impl Link for Scanner {
    /// A frame of zero words returns only once the tube is dark, so that the process may then be
    /// stopped.
    fn write(&mut self, frame: &[u8]) -> io::Result<()> {
        let (words, _) = frame.as_chunks();
        let Ok(words) = <[[u8; 4]; _]>::try_from(words) else {
            return Err(io::Error::other("a frame has sixteen words"));
        };
        let words: ScanFrameWords = words.map(u32::from_be_bytes);
        let Some(frame_sender) = &self.frame_sender else {
            return Err(self.stop());
        };
        if frame_sender.send(words).is_err() {
            return Err(self.stop());
        }
        if words == DARK_FRAME {
            self.dark_receiver.recv().map_err(|_| self.stop())?;
        }
        Ok(())
    }

    fn read(&mut self, _timeout: Duration) -> io::Result<Vec<u8>> {
        if self.thread.as_ref().is_none_or(JoinHandle::is_finished) {
            Err(self.stop())
        } else {
            Ok(Vec::new())
        }
    }

    fn input(&self) -> Option<BorrowedFd<'_>> {
        Some(self.ended_pipe.as_fd())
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

fn spi_config(options: ScanOptions) -> SpiConfig {
    const MODE_3: u8 = 0b011;
    const CS_HIGH: u8 = 0b100;
    let mut mode = MODE_3;
    if options.cs_high {
        mode |= CS_HIGH;
    }
    SpiConfig {
        mode,
        bits_per_word: 8,
        speed_hz: options.speed_hz,
    }
}

/// Asks for exact timers and real-time priority. Without them the scan runs with more jitter.
fn request_precise_timing() {
    let one_nanosecond = NonZeroU64::new(1);
    let _ = rustix::thread::set_current_timer_slack(one_nanosecond);
    let outcome = thread_priority::set_thread_priority_and_policy(
        thread_priority::thread_native_id(),
        ThreadPriority::Min,
        ThreadSchedulePolicy::Realtime(RealtimeThreadSchedulePolicy::Fifo),
    );
    if outcome.is_err() {
        log::info!(
            "the scan has no real-time priority, so the tube may flicker under load; \
             see docs/panels/hp53131a.md"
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

/// The state of the thread that scans the tube.
struct TubeScanLoop<B: SpiBus> {
    bus: B,
    options: ScanOptions,
    next_word_at: Instant,
}

impl<B: SpiBus> TubeScanLoop<B> {
    /// Repeats the newest frame until the sender is dropped. While the tube is dark, it sleeps.
    fn run(&mut self, frames: &Receiver<ScanFrameWords>, dark: &Sender<()>) -> io::Result<()> {
        let mut words = DARK_FRAME;
        loop {
            let received = if words == DARK_FRAME {
                frames.recv().map_err(TryRecvError::from)
            } else {
                frames.try_recv()
            };
            match received {
                Ok(DARK_FRAME) => {
                    words = DARK_FRAME;
                    self.bus.transfer(&[record(DARK_WORD)])?;
                    let _ = dark.send(());
                }
                Ok(newer) => words = newer,
                Err(TryRecvError::Disconnected) => return Ok(()),
                Err(TryRecvError::Empty) if self.options.frame_per_call => {
                    self.send_in_one_call(&words)?;
                }
                Err(TryRecvError::Empty) => self.send_word_by_word(&words)?,
            }
        }
    }

    fn send_word_by_word(&mut self, words: &ScanFrameWords) -> io::Result<()> {
        for &word in words {
            let now = Instant::now();
            thread::sleep(self.next_word_at.saturating_duration_since(now));
            // After a missed deadline, go on from the present: a burst would dim those cells.
            self.next_word_at = self.next_word_at.max(now) + WORD_PERIOD;
            self.bus.transfer(&[record(word)])?;
        }
        Ok(())
    }

    fn send_in_one_call(&mut self, words: &ScanFrameWords) -> io::Result<()> {
        let sending_usecs = u32::BITS * MICROSECONDS_PER_SECOND / self.options.speed_hz.max(1);
        let busy_usecs = sending_usecs + DESELECT_USECS;
        let delay_usecs = WORD_PERIOD.subsec_micros().saturating_sub(busy_usecs) as u16;
        // The one record after the words stays dark.
        let mut records = [record(DARK_WORD); DARK_FRAME.len() + 1];
        for (record, word) in records.iter_mut().zip(words) {
            *record = SpiRecord {
                bytes: word.to_be_bytes(),
                delay_usecs,
                cs_change: true,
            };
        }
        self.bus.transfer(&records)
    }
}

/// A grid left lit gets sixteen times its usual duty, so this runs on errors and panics too.
impl<B: SpiBus> Drop for TubeScanLoop<B> {
    fn drop(&mut self) {
        let _ = self.bus.transfer(&[record(DARK_WORD)]);
    }
}
