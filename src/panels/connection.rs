//! Keeping one panel open and up to date, whatever happens to it.

use std::os::fd::BorrowedFd;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::{Duration, Instant};

use embedded_graphics::prelude::*;
use parking_lot::Mutex;
use vfdash_core::{Backoff, Frame, Panel, PanelError, Picture};
use vfdash_drivers::{Error, Start};

use super::connector::PanelConnector;
use super::frame_time::FrameTimeMeter;
use super::health::{LOST_PREFIX, PanelHealth};
use super::pending_work::{PanelRestRequest, PendingPanelWork};
use super::rest_in_progress::RestInProgress;
use crate::project::PanelAddress;

const FIRST_RETRY: Duration = Duration::from_millis(250);
/// A USB panel announces itself in `/dev`; a path elsewhere has to be tried.
const LONGEST_RETRY_BY_ID: Duration = Duration::from_secs(60);
const LONGEST_RETRY_BY_PATH: Duration = Duration::from_secs(4);

/// How a connection reaches the loop, from any thread.
#[derive(Clone)]
pub struct PanelCallbacks {
    /// Takes the name of a key that was pressed on a panel.
    pub on_key: Arc<dyn Fn(String) + Send + Sync>,
    /// The first attempt to open the device is over, or a later one has succeeded.
    pub on_open: Arc<dyn Fn() + Send + Sync>,
}

pub struct PanelConnection {
    connector: PanelConnector,
    callbacks: PanelCallbacks,
    pub health: Arc<Mutex<PanelHealth>>,
    /// `None` while the device is not open.
    driver: Option<Box<dyn Panel>>,
    /// The newest, which is also what a device that is opened again gets.
    frame: Option<Frame>,
    /// The size of the picture that the device takes.
    size: Size,
    is_frame_sent: bool,
    is_resting: bool,
    has_exited: bool,
    start: Start,
    frame_time_meter: FrameTimeMeter,
    backoff: Backoff,
    retry_at: Instant,
    /// What the first attempt to open it waits for.
    closing_first: Vec<RestInProgress>,
}

impl PanelConnection {
    /// It does not touch the device before [`Self::open`].
    pub fn new(connector: PanelConnector, callbacks: PanelCallbacks) -> Self {
        let longest_retry = match connector.spec.address {
            PanelAddress::Anywhere => LONGEST_RETRY_BY_ID,
            PanelAddress::Path(_) | PanelAddress::Virtual => LONGEST_RETRY_BY_PATH,
        };
        Self {
            size: connector.spec.info().size,
            connector,
            callbacks,
            health: Arc::default(),
            driver: None,
            frame: None,
            is_frame_sent: false,
            is_resting: false,
            has_exited: false,
            start: Start::Fresh,
            frame_time_meter: FrameTimeMeter::default(),
            backoff: Backoff::new(FIRST_RETRY, longest_retry),
            retry_at: Instant::now(),
            closing_first: Vec::new(),
        }
    }

    /// Has [`Self::open`] wait until these panels have closed.
    pub fn open_after(&mut self, closing: &[RestInProgress]) {
        self.closing_first = closing.to_vec();
    }

    /// Makes the first attempt to open it, unless that has been made. Nothing is written before the
    /// first frame.
    pub fn open(&mut self) {
        if self.health.lock().has_been_tried {
            return;
        }
        for closing in self.closing_first.drain(..) {
            closing.wait();
        }
        self.apply(PendingPanelWork::default());
        self.health.lock().has_been_tried = true;
        (self.callbacks.on_open)();
    }

    pub fn input(&self) -> Option<BorrowedFd<'_>> {
        self.driver.as_ref()?.input()
    }

    /// When it wants [`Self::apply`] to be called even with nothing to do, to try the device again.
    pub fn retry_due(&self) -> Option<Instant> {
        let should_be_open = self.driver.is_none() && !self.is_resting;
        should_be_open.then_some(self.retry_at)
    }

    pub fn has_exited(&self) -> bool {
        self.has_exited
    }

    pub fn apply(&mut self, mut work: PendingPanelWork) {
        if self.has_exited {
            return;
        }
        // Kept until the device is closed, so that whoever waits can open it next.
        let mut done = None;
        if let Some(request) = &work.rest {
            done = Some(request.done.clone());
            if request.reason.is_final() {
                self.has_exited = true;
                work.wake = false;
            }
        }
        match catch_unwind(AssertUnwindSafe(|| self.try_apply(work))) {
            Ok(Ok(())) => {}
            Ok(Err(error)) => self.fail(&error),
            Err(_) => self.fail(&"its driver panicked".into()),
        }
        if self.has_exited {
            self.close();
        }
        drop(done);
    }

    fn try_apply(&mut self, work: PendingPanelWork) -> Result<(), PanelError> {
        if work.frame.is_some() {
            self.frame = work.frame;
            self.is_frame_sent = false;
        }
        if let Some(request) = &work.rest {
            self.rest(request)?;
        }
        if work.wake {
            // It may have lost its power, and be another node by now.
            self.close();
            self.is_resting = false;
        }
        if work.has_input || work.retry {
            self.read_keys()?;
        }
        if let Some(due) = self.retry_due()
            && (work.retry || work.wake || due <= Instant::now())
        {
            self.driver = Some(self.connector.open(self.start)?);
            self.is_frame_sent = false;
            self.report_detected();
        }
        if !self.is_resting {
            self.send_frame(work.refresh)?;
        }
        Ok(())
    }

    fn report_detected(&mut self) {
        let Some(settings) = self.connector.detected.take() else {
            return;
        };
        self.size = self.connector.spec.kind.info_with(&settings).size;
        self.health.lock().detected = Some(settings);
        (self.callbacks.on_open)();
    }

    fn rest(&mut self, request: &PanelRestRequest) -> Result<(), PanelError> {
        self.is_resting = true;
        if let Some(wire) = &self.connector.wire {
            wire.comment(request.reason.name());
        }
        if let Some(driver) = &mut self.driver {
            driver.rest(&request.rest)?;
        }
        Ok(())
    }

    /// This is also how a device that has gone is noticed.
    fn read_keys(&mut self) -> Result<(), PanelError> {
        if let Some(driver) = &mut self.driver {
            for key in driver.poll()? {
                (self.callbacks.on_key)(key);
            }
        }
        Ok(())
    }

    fn send_frame(&mut self, is_refresh: bool) -> Result<(), PanelError> {
        let (Some(driver), Some(frame)) = (&mut self.driver, &self.frame) else {
            return Ok(());
        };
        // The loop has yet to hear of the device's size, and will then send another frame.
        if !has_size(&frame.picture, self.size) {
            return Ok(());
        }
        if is_refresh {
            driver.forget();
        } else if self.is_frame_sent {
            return Ok(());
        }
        let started = Instant::now();
        driver.show(frame)?;
        self.frame_time_meter.record(started.elapsed());
        self.is_frame_sent = true;
        self.backoff.reset();
        let mut health = self.health.lock();
        health.frame_time = self.frame_time_meter.frame_time();
        health.note_success(&self.connector.spec, self.connector.node());
        Ok(())
    }

    fn close(&mut self) {
        // The panic hook has reported it, and the device is closed either way.
        let _ = catch_unwind(AssertUnwindSafe(|| self.driver = None));
        self.connector.release_node();
    }

    fn fail(&mut self, error: &PanelError) {
        let mut fault = error.to_string();
        if self.driver.is_some() {
            fault = format!("{LOST_PREFIX}{fault}");
            self.start = Start::AfterFault;
        }
        self.close();
        self.retry_at = Instant::now() + self.backoff.next_pause();
        let is_refused = matches!(
            error.downcast_ref(),
            Some(
                Error::Busy { .. }
                    | Error::WrongKind { .. }
                    | Error::Unusable { .. }
                    | Error::Invalid(_)
            )
        );
        let mut health = self.health.lock();
        health.note_fault(&self.connector.spec, fault, is_refused);
    }
}

fn has_size(picture: &Picture, size: Size) -> bool {
    match picture {
        Picture::Pixels(bitmap) => bitmap.size() == size,
        Picture::Cells(cells) => cells.len() == (size.width * size.height) as usize,
    }
}

impl Drop for PanelConnection {
    fn drop(&mut self) {
        self.close();
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering};

    use super::*;
    use crate::project::{AddedPanelKind, PanelKind, PanelSpec};

    static FRAMES: AtomicUsize = AtomicUsize::new(0);

    struct PanelThatPanicsOnce;

    impl Panel for PanelThatPanicsOnce {
        fn show(&mut self, _: &Frame) -> Result<(), PanelError> {
            assert!(FRAMES.fetch_add(1, Ordering::Relaxed) > 0, "as planned");
            Ok(())
        }
    }

    #[test]
    fn a_driver_that_panics_is_reported_and_opened_again() {
        let info = PanelKind::DEFAULT.info();
        let frame = Frame::blank(&info);
        let added = AddedPanelKind::new(info, |_, _| Ok(Box::new(PanelThatPanicsOnce)));
        let kind = PanelKind::Added(Arc::new(added));
        let spec = PanelSpec::new(kind, PanelAddress::Anywhere);
        let connector = PanelConnector::new(spec, None, None, Arc::default());
        let callbacks = PanelCallbacks {
            on_key: Arc::new(|_| {}),
            on_open: Arc::new(|| {}),
        };
        let mut connection = PanelConnection::new(connector, callbacks);
        connection.open();

        connection.apply(PendingPanelWork {
            frame: Some(frame),
            ..PendingPanelWork::default()
        });
        assert_eq!(
            connection.health.lock().fault.as_deref(),
            Some("lost: its driver panicked")
        );

        connection.apply(PendingPanelWork {
            retry: true,
            ..PendingPanelWork::default()
        });
        assert_eq!(
            (
                connection.health.lock().fault.take(),
                FRAMES.load(Ordering::Relaxed)
            ),
            (None, 2)
        );
    }
}
