//! Where a connection does its writing: in the loop, or on a thread of its own.
//!
//! A hop between threads costs as much as drawing a frame, so a thread is used only where a slow
//! panel could hold up something else.

use std::io;
use std::sync::Arc;
use std::sync::mpsc::Sender;
use std::time::{Duration, Instant};

use parking_lot::{Mutex, MutexGuard};
use vfdash_core::Rest;

use super::connection::PanelConnection;
use super::pending_work::{PanelRestRequest, PendingPanelWork, RestReason};
use super::rest_in_progress::RestInProgress;
use crate::wait::Notifier;

/// How long exit and sleep wait for a panel; logind itself waits five seconds.
const REST_TIMEOUT: Duration = Duration::from_secs(4);
/// The same for the watchdog, whose user has waited already.
const STUCK_REST_TIMEOUT: Duration = Duration::from_secs(2);

/// Clones lead to the same connection, so that the watchdog can reach it while the loop is stuck.
#[derive(Clone)]
pub enum PanelWriter {
    InLoop(Arc<Mutex<PanelConnection>>),
    OnThread(Arc<Mutex<PendingPanelWork>>, Notifier),
}

impl PanelWriter {
    pub(super) fn in_loop(connection: PanelConnection) -> Self {
        Self::InLoop(Arc::new(Mutex::new(connection)))
    }

    pub(super) fn move_to_thread(&mut self) -> io::Result<()> {
        let Self::InLoop(connection) = self else {
            return Ok(());
        };
        let connection = connection.clone();
        let pending = Arc::new(Mutex::new(PendingPanelWork::default()));
        let notifier = Notifier::new()?;
        let on_thread = Self::OnThread(pending.clone(), notifier.clone());
        let write = move || write_until_exit(&mut connection.lock(), &pending, &notifier);
        std::thread::Builder::new()
            .name("panel".into())
            .spawn(write)?;
        *self = on_thread;
        Ok(())
    }

    /// Adds to the pending work. In the loop, that is done at once.
    pub(super) fn submit(&self, add: impl FnOnce(&mut PendingPanelWork)) {
        match self {
            Self::InLoop(connection) => {
                let mut work = PendingPanelWork::default();
                add(&mut work);
                connection.lock().apply(work);
            }
            Self::OnThread(pending, notifier) => {
                add(&mut pending.lock());
                notifier.notify();
            }
        }
    }

    /// The connection, if the loop has to wait on its behalf.
    pub(super) fn connection_in_loop(&self) -> Option<MutexGuard<'_, PanelConnection>> {
        match self {
            Self::InLoop(connection) => Some(connection.lock()),
            Self::OnThread(..) => None,
        }
    }

    fn submit_rest(&self, rest: Rest, reason: RestReason, done: Sender<()>) {
        self.submit(|work| work.add_rest(PanelRestRequest { rest, reason, done }));
    }
}

fn write_until_exit(
    connection: &mut PanelConnection,
    pending: &Mutex<PendingPanelWork>,
    notifier: &Notifier,
) {
    connection.open();
    while !connection.has_exited() {
        let retry_due = connection.retry_due();
        let timeout = retry_due.map(|due| due.saturating_duration_since(Instant::now()));
        let has_input = notifier.wait(connection.input(), timeout);
        let mut work = std::mem::take(&mut *pending.lock());
        work.has_input = has_input;
        connection.apply(work);
    }
}

/// Tells each panel to rest on its picture.
pub fn rest_all(
    panels: impl IntoIterator<Item = (PanelWriter, Rest)>,
    reason: RestReason,
) -> RestInProgress {
    let (in_progress, done) = RestInProgress::begin(REST_TIMEOUT);
    for (writer, rest) in panels {
        writer.submit_rest(rest, reason, done.clone());
    }
    in_progress
}

/// The same for the watchdog, and waits. Each panel gets a thread, since the loop may be stuck in
/// one of them.
pub fn rest_all_while_stuck(panels: impl IntoIterator<Item = (PanelWriter, Rest)>) {
    let (in_progress, done) = RestInProgress::begin(STUCK_REST_TIMEOUT);
    for (writer, rest) in panels {
        let done = done.clone();
        let submit = move || writer.submit_rest(rest, RestReason::Stuck, done);
        let _ = std::thread::Builder::new().spawn(submit);
    }
    drop(done);
    in_progress.wait();
}
