//! A connection to a D-Bus bus that may start late or restart.

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use futures_lite::FutureExt;
use zbus::address::transport::{Transport, UnixSocket};
use zbus::{Address, Connection, connection};

use crate::socket_wait::ReconnectTimer;
use crate::worker::{StopReason, Worker, WorkerContext};

const METHOD_TIMEOUT: Duration = Duration::from_secs(5);
/// The name and the object path of the bus daemon itself. The name is also its interface.
pub(crate) const DAEMON_NAME: &str = "org.freedesktop.DBus";
pub(crate) const DAEMON_PATH: &str = "/org/freedesktop/DBus";

/// Which bus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bus {
    /// The user's, with players and notifications.
    Session,
    /// The machine's, with logind.
    System,
}

/// Several threads use the session bus, and its absence is worth one warning.
static HAS_WARNED_OF_SESSION_BUS: AtomicBool = AtomicBool::new(false);

impl Bus {
    pub(crate) fn address(self) -> zbus::Result<Address> {
        match self {
            Self::Session => Address::session(),
            Self::System => Address::system(),
        }
    }

    /// Connects once.
    pub async fn connect(self) -> zbus::Result<Connection> {
        connection::Builder::address(self.address()?)
            .method_timeout(METHOD_TIMEOUT)
            .build()
            .await
    }

    /// Runs `session` on a thread for each connection in turn, until the result is dropped.
    pub fn spawn_task(
        self,
        name: &str,
        mut session: impl AsyncFnMut(&Connection) -> zbus::Result<()> + Send + 'static,
    ) -> BusTask {
        let worker = Worker::start(name, None, (), move |context| {
            self.stay_connected(context, &mut session, || ())
        });
        BusTask { _worker: worker }
    }

    /// Runs `session` for each connection in turn, and `on_disconnect` after each attempt.
    pub(crate) fn stay_connected<T>(
        self,
        context: &WorkerContext<T>,
        mut session: impl AsyncFnMut(&Connection) -> zbus::Result<()>,
        mut on_disconnect: impl FnMut(),
    ) -> Result<(), StopReason> {
        let socket = self.socket_path();
        let mut timer = ReconnectTimer::new();
        loop {
            let started = Instant::now();
            if let Some(socket) = &socket
                && !socket.exists()
            {
                self.report_missing(&format!("no socket at {}", socket.display()));
            } else {
                let finished = async { Ok(self.run_session(&mut session).await) };
                let stopped = async { Err(context.stopped().await) };
                let outcome = zbus::block_on(finished.or(stopped));
                on_disconnect();
                if let Err(error) = outcome? {
                    self.report_missing(&error.to_string());
                }
            }
            timer.record_attempt(started.elapsed());
            timer.wait_for_next_attempt(socket.as_deref(), context)?;
        }
    }

    /// Fails only if there is no bus.
    async fn run_session(
        self,
        session: &mut impl AsyncFnMut(&Connection) -> zbus::Result<()>,
    ) -> zbus::Result<()> {
        let connection = self.connect().await?;
        if self == Self::Session {
            let had_warned = HAS_WARNED_OF_SESSION_BUS.swap(false, Ordering::Relaxed);
            if had_warned {
                log::info!("connected to the session bus");
            }
        }
        let closed = async {
            connection.closed().await;
            Ok(())
        };
        if let Err(error) = closed.or(session(&connection)).await {
            log::debug!("the {self:?} bus: {error}");
        }
        Ok(())
    }

    fn socket_path(self) -> Option<PathBuf> {
        let address = self.address().ok()?;
        let Transport::Unix(unix) = address.transport() else {
            return None;
        };
        match unix.path() {
            UnixSocket::File(path) => Some(path.clone()),
            _ => None,
        }
    }

    fn report_missing(self, cause: &str) {
        match self {
            Self::Session => {
                let had_warned = HAS_WARNED_OF_SESSION_BUS.swap(true, Ordering::Relaxed);
                if !had_warned {
                    log::warn!("no session bus ({cause}): players and remote control wait for it");
                }
            }
            Self::System => log::debug!("no system bus ({cause})"),
        }
    }
}

/// Keeps [`Bus::spawn_task`] going.
pub struct BusTask {
    _worker: Worker<()>,
}

/// The earlier name of [`BusTask`].
#[deprecated(note = "use `BusTask`")]
pub type Attendance = BusTask;

impl Bus {
    /// The earlier name of [`Bus::spawn_task`].
    #[deprecated(note = "use `spawn_task`")]
    pub fn attend(
        self,
        name: &str,
        session: impl AsyncFnMut(&Connection) -> zbus::Result<()> + Send + 'static,
    ) -> BusTask {
        self.spawn_task(name, session)
    }
}
