//! The output of `vfdash run`: a panel that may be missing, fail and come back.

use std::io;
use std::os::fd::BorrowedFd;
use std::sync::Arc;
use std::time::{Duration, Instant};

use parking_lot::Mutex;
use vfdash_core::{Frame, Panel, PanelError};
use vfdash_drivers::{Glass, Settings};

use super::connection::PanelConnection;
use super::emulated::EmulatedDevice;
use super::health::PanelHealth;
use super::pending_work::PendingPanelWork;
use super::rest_in_progress::RestInProgress;
use super::writer::PanelWriter;
use crate::project::PanelSpec;

/// Takes frames and never fails: what goes wrong is in its [`DeviceOutput::health`].
pub struct DeviceOutput {
    pub spec: PanelSpec,
    writer: PanelWriter,
    health: Arc<Mutex<PanelHealth>>,
    /// For `KIND:virtual`.
    emulated: Option<EmulatedDevice>,
    blocks: bool,
    is_refresh_due: bool,
}

impl DeviceOutput {
    /// A panel that blocks is opened on its own thread, so the outcome is not yet known. It waits
    /// for those that are `closing`, since one of them may have its device.
    pub(super) fn open(
        spec: PanelSpec,
        mut connection: PanelConnection,
        emulated: Option<EmulatedDevice>,
        closing: &[RestInProgress],
    ) -> io::Result<Self> {
        let blocks = emulated.is_none() && spec.kind.blocks();
        if blocks {
            connection.open_after(closing);
        } else {
            connection.open();
        }
        let health = connection.health.clone();
        let mut writer = PanelWriter::in_loop(connection);
        if blocks {
            writer.move_to_thread()?;
        }
        Ok(Self {
            spec,
            writer,
            health,
            emulated,
            blocks,
            is_refresh_due: false,
        })
    }

    /// Whether it is so slow that the loop must never wait for it.
    pub fn blocks(&self) -> bool {
        self.blocks
    }

    pub fn writer(&self) -> PanelWriter {
        self.writer.clone()
    }

    pub fn health(&self) -> PanelHealth {
        self.health.lock().clone()
    }

    /// How long the device has lately taken for a frame. An emulator keeps up with anything.
    pub fn measured_frame_time(&self) -> Duration {
        match self.emulated {
            Some(_) => Duration::ZERO,
            None => self.health.lock().frame_time,
        }
    }

    /// What it shows, if it is emulated.
    pub fn glass(&self) -> Option<Glass> {
        self.emulated.as_ref().map(EmulatedDevice::glass)
    }

    /// The settings as the device has completed them, once after each time that it was opened.
    pub fn take_detected(&self) -> Option<Settings> {
        self.health.lock().detected.take()
    }

    /// Gives a real panel a thread, if its writes could hold up another panel.
    pub fn use_thread_if_needed(&mut self, has_other_panels: bool) -> io::Result<()> {
        if self.emulated.is_none() && has_other_panels {
            self.writer.move_to_thread()?;
        }
        Ok(())
    }

    /// Devices have come or gone.
    pub fn retry_now(&self) {
        self.writer.submit(|work| work.retry = true);
    }

    /// Ends a rest.
    pub fn wake(&self) {
        self.writer.submit(|work| work.wake = true);
    }

    /// To be called after each step, for the work that no new frame has brought about. Returns
    /// when it should next be called.
    pub fn refresh_or_retry(&mut self) -> Option<Instant> {
        if self.is_refresh_due || self.retry_due().is_some() {
            self.submit(None);
        }
        self.retry_due()
    }

    /// A thread keeps its own time.
    fn retry_due(&self) -> Option<Instant> {
        self.writer.connection_in_loop()?.retry_due()
    }

    fn submit(&mut self, frame: Option<Frame>) {
        self.writer.submit(|work| {
            if frame.is_some() {
                work.frame = frame;
            }
            if self.is_refresh_due {
                work.refresh = true;
            }
        });
        self.is_refresh_due = false;
    }
}

impl Panel for DeviceOutput {
    fn show(&mut self, frame: &Frame) -> Result<(), PanelError> {
        self.submit(Some(frame.clone()));
        Ok(())
    }

    /// The refresh goes with the next frame, or else with [`DeviceOutput::refresh_or_retry`].
    fn forget(&mut self) {
        self.is_refresh_due = true;
    }
}

/// Sleeps in `wait` on the inputs of the panels that have no thread, and takes what they have sent.
pub fn wait_for_inputs<'a>(
    outputs: impl Iterator<Item = &'a DeviceOutput>,
    wait: impl FnOnce(&[BorrowedFd<'_>]) -> Vec<bool>,
) {
    let mut listening: Vec<_> = outputs
        .filter_map(|output| output.writer.connection_in_loop())
        .filter(|connection| connection.input().is_some())
        .collect();
    let inputs: Vec<_> = listening
        .iter()
        .filter_map(|connection| connection.input())
        .collect();
    let ready = wait(&inputs);
    for (connection, is_ready) in listening.iter_mut().zip(ready) {
        if is_ready {
            connection.apply(PendingPanelWork {
                has_input: true,
                ..PendingPanelWork::default()
            });
        }
    }
}
