//! A connection to a D-Bus bus that may start late or restart.

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use futures_lite::FutureExt;
use zbus::address::transport::{Transport, UnixSocket};
use zbus::{Address, Connection, connection};

use crate::socket_wait::SocketWait;
use crate::worker::{Leash, Released, Worker};

/// Which bus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bus {
    /// The user's, with players and notifications.
    Session,
    /// The machine's, with logind.
    System,
}

/// Several threads use the session bus, and its absence is worth one warning.
static SESSION_IS_REPORTED: AtomicBool = AtomicBool::new(false);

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
            .method_timeout(Duration::from_secs(5))
            .build()
            .await
    }

    /// Runs `session` on a thread for each connection in turn, until the result is dropped.
    pub fn spawn_task(
        self,
        name: &str,
        mut session: impl AsyncFnMut(&Connection) -> zbus::Result<()> + Send + 'static,
    ) -> BusTask {
        BusTask {
            _worker: Worker::spawn(name, None, move |leash| {
                self.stay_connected(leash, &mut session, || ())
            }),
        }
    }

    pub(crate) fn stay_connected<T>(
        self,
        leash: &Leash<T>,
        mut session: impl AsyncFnMut(&Connection) -> zbus::Result<()>,
        mut on_loss: impl FnMut(),
    ) -> Result<(), Released> {
        let (socket, mut wait) = (self.socket(), SocketWait::default());
        loop {
            let started = Instant::now();
            match &socket {
                Some(socket) if !socket.exists() => {
                    self.report_missing(&format!("no socket at {}", socket.display()))
                }
                _ => {
                    let connected = async { Ok(self.run(&mut session).await) };
                    let outcome =
                        zbus::block_on(connected.or(async { Err(leash.released().await) }));
                    on_loss();
                    if let Err(error) = outcome? {
                        self.report_missing(&error.to_string());
                    }
                }
            }
            wait.lasted(started.elapsed());
            wait.until_worth_trying(socket.as_deref(), leash)?;
        }
    }

    /// Fails only if there is no bus.
    async fn run(
        self,
        session: &mut impl AsyncFnMut(&Connection) -> zbus::Result<()>,
    ) -> zbus::Result<()> {
        let connection = self.connect().await?;
        if self == Self::Session && SESSION_IS_REPORTED.swap(false, Ordering::Relaxed) {
            log::info!("connected to the session bus");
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

    fn socket(self) -> Option<PathBuf> {
        match self.address().ok()?.transport() {
            Transport::Unix(unix) => match unix.path() {
                UnixSocket::File(path) => Some(path.clone()),
                _ => None,
            },
            _ => None,
        }
    }

    fn report_missing(self, cause: &str) {
        match self {
            Self::Session if SESSION_IS_REPORTED.swap(true, Ordering::Relaxed) => {}
            Self::Session => {
                log::warn!("no session bus ({cause}): players and remote control wait for it")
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
