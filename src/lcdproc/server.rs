//! The sockets. No client is ever waited for.

use std::collections::BTreeMap;
use std::io::{self, ErrorKind, Read, Write};
use std::net::SocketAddr;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::JoinHandle;
use std::time::Duration;

use mio::net::{TcpListener, TcpStream};
use mio::{Events, Interest, Poll, Token, Waker};

use super::model::{ClientId, MOST_CLIENTS, MOST_LINE_BYTES, MOST_UNREAD_BYTES, World};
use crate::wait::Notifier;

const LISTENER: Token = Token(0);
const WAKER: Token = Token(1);
/// What one client may send before the others get their turn.
const HELPING: usize = 4096;

pub struct Server {
    world: Arc<Mutex<World>>,
    waker: Waker,
    thread: Option<JoinHandle<()>>,
}

fn lock(world: &Mutex<World>) -> MutexGuard<'_, World> {
    world.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Server {
    pub fn start(address: SocketAddr, size: [i32; 2], notifier: Notifier) -> io::Result<Self> {
        let (mut listener, poll) = (TcpListener::bind(address)?, Poll::new()?);
        poll.registry()
            .register(&mut listener, LISTENER, Interest::READABLE)?;
        log::info!("serving LCDproc clients at {}", listener.local_addr()?);
        let (world, waker) = (
            Arc::new(Mutex::new(World {
                size,
                ..World::default()
            })),
            Waker::new(poll.registry(), WAKER)?,
        );
        let sockets = Sockets {
            listener,
            poll,
            world: world.clone(),
            notifier,
            peers: BTreeMap::new(),
            last_id: WAKER.0,
        };
        let thread = std::thread::Builder::new()
            .name("lcdproc".into())
            .spawn(move || sockets.serve())?;
        Ok(Self {
            world,
            waker,
            thread: Some(thread),
        })
    }

    pub fn world(&self) -> MutexGuard<'_, World> {
        lock(&self.world)
    }

    /// Has the thread send what the clients have been told.
    pub fn flush(&self) {
        // It fails only if the thread has ended.
        let _ = self.waker.wake();
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.world().is_closed = true;
        self.flush();
        // Waited for, so that the port is free. A panic there has been reported.
        let _ = self.thread.take().map(JoinHandle::join);
    }
}

struct Peer {
    stream: TcpStream,
    /// The start of a line.
    partial: Vec<u8>,
    may_have_more: bool,
}

struct Sockets {
    listener: TcpListener,
    poll: Poll,
    world: Arc<Mutex<World>>,
    notifier: Notifier,
    peers: BTreeMap<ClientId, Peer>,
    last_id: ClientId,
}

impl Sockets {
    fn serve(mut self) {
        let mut events = Events::with_capacity(MOST_CLIENTS);
        while !lock(&self.world).is_closed {
            // Under a flood, the pause is what lets the loop get at the lock.
            let timeout = self
                .peers
                .values()
                .any(|peer| peer.may_have_more)
                .then_some(Duration::from_millis(1));
            if self.poll.poll(&mut events, timeout).is_err() {
                continue;
            }
            for event in &events {
                match self.peers.get_mut(&event.token().0) {
                    Some(peer) => {
                        peer.may_have_more |= event.is_readable() || event.is_read_closed()
                    }
                    None if event.token() == LISTENER => self.accept(),
                    None => {}
                }
            }
            self.peers.retain(|&id, peer| {
                let outcome = peer.exchange(id, &self.world, &self.notifier);
                if let Err(cause) = &outcome {
                    log::debug!("LCDproc client {id} is gone: {cause}");
                    let mut world = lock(&self.world);
                    world.clients.remove(&id);
                    // Its icons go with it.
                    world.output *=
                        u32::from(world.clients.values().any(|client| client.has_asked_info));
                    world.has_changed = true;
                    self.notifier.notify();
                }
                outcome.is_ok()
            });
        }
    }

    fn accept(&mut self) {
        while let Ok((mut stream, _)) = self.listener.accept() {
            self.last_id += 1;
            if self.peers.len() >= MOST_CLIENTS {
                let _ = stream.write_all(b"huh? Past the limit on clients\n");
            } else if self
                .poll
                .registry()
                .register(
                    &mut stream,
                    Token(self.last_id),
                    Interest::READABLE | Interest::WRITABLE,
                )
                .is_ok()
            {
                let _ = stream.set_nodelay(true);
                self.peers.insert(
                    self.last_id,
                    Peer {
                        stream,
                        partial: Vec::new(),
                        may_have_more: true,
                    },
                );
                lock(&self.world)
                    .clients
                    .insert(self.last_id, Default::default());
            }
        }
    }
}

impl Peer {
    /// Takes one helping of its commands, and sends what it will take of the replies.
    fn exchange(
        &mut self,
        id: ClientId,
        world: &Mutex<World>,
        notifier: &Notifier,
    ) -> io::Result<()> {
        let mut helping = [0; HELPING];
        let count = match self.may_have_more.then(|| self.stream.read(&mut helping)) {
            Some(Ok(0)) => return Err(ErrorKind::UnexpectedEof.into()),
            Some(Err(error)) if error.kind() != ErrorKind::WouldBlock => return Err(error),
            read => read.and_then(Result::ok).unwrap_or(0),
        };
        self.may_have_more = count > 0;

        let mut world = lock(world);
        let had_changed = world.has_changed;
        for &byte in &helping[..count] {
            if self.partial.len() > MOST_LINE_BYTES {
                break;
            } else if !matches!(byte, b'\n' | b'\r' | 0) {
                self.partial.push(byte);
            } else if world
                .clients
                .get(&id)
                .is_some_and(|client| !client.is_leaving)
            {
                world.obey(id, &std::mem::take(&mut self.partial));
            }
        }
        if world.has_changed && !had_changed {
            notifier.notify();
        }
        let client = world.clients.get_mut(&id).ok_or(ErrorKind::NotFound)?;
        if self.partial.len() > MOST_LINE_BYTES {
            client.say("huh? Past the limit on the length of a line");
            client.is_leaving = true;
        }
        match (!client.unread.is_empty()).then(|| self.stream.write(&client.unread)) {
            Some(Err(error)) if error.kind() != ErrorKind::WouldBlock => return Err(error),
            written => drop(
                client
                    .unread
                    .drain(..written.and_then(Result::ok).unwrap_or(0)),
            ),
        }
        if client.is_leaving || client.unread.len() > MOST_UNREAD_BYTES {
            return Err(io::Error::other("it said goodbye, or passed a limit"));
        }
        Ok(())
    }
}
