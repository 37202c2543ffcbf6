//! The thread that accepts clients and serves all their sockets. It never waits for any one client.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::net::SocketAddr;
use std::sync::Arc;
use std::thread::{self, JoinHandle};
use std::time::Duration;

use mio::net::{TcpListener, TcpStream};
use mio::{Events, Interest, Poll, Token, Waker};
use parking_lot::{Mutex, MutexGuard};

use super::connection::LcdprocConnection;
use super::model::client::{LcdprocClient, LcdprocClientId};
use super::model::limits::MAX_CLIENTS;
use super::model::state::LcdprocServerState;
use crate::wait::Notifier;

const LISTENER_TOKEN: Token = Token(0);
/// The tokens above this one are the ids of clients.
const WAKER_TOKEN: Token = Token(1);
/// The pause between reads while a client keeps sending. It lets the main loop take the lock.
const PAUSE_BETWEEN_READS: Duration = Duration::from_millis(1);

/// Dropping it ends the thread.
pub struct LcdprocServer {
    state: Arc<Mutex<LcdprocServerState>>,
    waker: Waker,
    thread: Option<JoinHandle<()>>,
}

impl LcdprocServer {
    pub fn start(
        address: SocketAddr,
        state: LcdprocServerState,
        notifier: Notifier,
    ) -> io::Result<Self> {
        let mut listener = TcpListener::bind(address)?;
        let poll = Poll::new()?;
        let registry = poll.registry();
        registry.register(&mut listener, LISTENER_TOKEN, Interest::READABLE)?;
        log::info!("serving LCDproc clients at {}", listener.local_addr()?);
        let waker = Waker::new(registry, WAKER_TOKEN)?;
        let state = Arc::new(Mutex::new(state));
        let socket_loop = LcdprocSocketLoop {
            listener,
            poll,
            state: state.clone(),
            notifier,
            connections: BTreeMap::new(),
            last_client_id: WAKER_TOKEN.0,
        };
        let thread = thread::Builder::new()
            .name("lcdproc".into())
            .spawn(move || socket_loop.run())?;
        Ok(Self {
            state,
            waker,
            thread: Some(thread),
        })
    }

    pub fn lock_state(&self) -> MutexGuard<'_, LcdprocServerState> {
        self.state.lock()
    }

    /// Wakes the thread, so that it sends the lines that are queued for the clients.
    pub fn flush(&self) {
        // It fails only if the thread has ended.
        let _ = self.waker.wake();
    }
}

impl Drop for LcdprocServer {
    fn drop(&mut self) {
        self.lock_state().is_closed = true;
        self.flush();
        if let Some(thread) = self.thread.take() {
            // Wait, so that the port is free. A panic in the thread has been reported already.
            let _ = thread.join();
        }
    }
}

struct LcdprocSocketLoop {
    listener: TcpListener,
    poll: Poll,
    state: Arc<Mutex<LcdprocServerState>>,
    notifier: Notifier,
    connections: BTreeMap<LcdprocClientId, LcdprocConnection>,
    last_client_id: LcdprocClientId,
}

impl LcdprocSocketLoop {
    fn run(mut self) {
        let mut events = Events::with_capacity(MAX_CLIENTS);
        while !self.state.lock().is_closed {
            let timeout = self.poll_timeout();
            if self.poll.poll(&mut events, timeout).is_err() {
                continue;
            }
            for event in &events {
                if event.token() == LISTENER_TOKEN {
                    self.accept_clients();
                } else if let Some(connection) = self.connections.get_mut(&event.token().0)
                    && (event.is_readable() || event.is_read_closed())
                {
                    connection.may_have_input = true;
                }
            }
            self.serve_clients();
        }
    }

    /// Input that is left in a socket raises no new event, so the loop must return by itself.
    fn poll_timeout(&self) -> Option<Duration> {
        let mut connections = self.connections.values();
        let may_have_input = connections.any(|connection| connection.may_have_input);
        may_have_input.then_some(PAUSE_BETWEEN_READS)
    }

    fn accept_clients(&mut self) {
        while let Ok((mut stream, _)) = self.listener.accept() {
            self.last_client_id += 1;
            if self.connections.len() >= MAX_CLIENTS {
                let _ = stream.write_all(b"huh? Past the limit on clients\n");
            } else {
                self.add_client(self.last_client_id, stream);
            }
        }
    }

    fn add_client(&mut self, client_id: LcdprocClientId, mut stream: TcpStream) {
        let registry = self.poll.registry();
        let interest = Interest::READABLE | Interest::WRITABLE;
        let registration = registry.register(&mut stream, Token(client_id), interest);
        if registration.is_err() {
            return;
        }
        let _ = stream.set_nodelay(true);
        let connection = LcdprocConnection::new(client_id, stream);
        self.connections.insert(client_id, connection);
        let mut state = self.state.lock();
        state.clients.insert(client_id, LcdprocClient::default());
    }

    /// Serves each client once, and removes those whose connection has ended.
    fn serve_clients(&mut self) {
        self.connections.retain(|&client_id, connection| {
            let Err(cause) = connection.serve(&self.state, &self.notifier) else {
                return true;
            };
            log::debug!("LCDproc client {client_id} is gone: {cause}");
            self.state.lock().remove_client(client_id);
            self.notifier.notify();
            false
        });
    }
}
