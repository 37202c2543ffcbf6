//! A connection to the sound server.

use std::io::{BufReader, Read};
use std::os::fd::AsFd;
use std::os::unix::net::UnixStream;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use pulseaudio::protocol::{
    self, Command, CommandReply, ProtocolError, SinkInfo, SubscriptionMask,
};

use crate::socket_wait::SocketWait;
use crate::worker::{Leash, Released};

/// From 21 on, an output lists its encodings, and the crate fails on those of an AV receiver: TrueHD and DTS-HD.
const VERSION: u16 = 20;
const PATIENCE: Duration = Duration::from_secs(5);
const LARGEST_MESSAGE: u32 = 16 << 20;
/// Both sound sources connect, and a missing server is worth one warning.
static IS_REPORTED: AtomicBool = AtomicBool::new(false);

#[derive(Debug)]
pub(super) enum Ended {
    Released,
    Lost(String),
}

impl From<Released> for Ended {
    fn from(_: Released) -> Self {
        Self::Released
    }
}

impl From<ProtocolError> for Ended {
    fn from(error: ProtocolError) -> Self {
        Self::Lost(error.to_string())
    }
}

impl From<std::io::Error> for Ended {
    fn from(error: std::io::Error) -> Self {
        Self::Lost(error.to_string())
    }
}

/// Runs `session` for each connection in turn. In between, the state is the default.
pub(super) fn stay_connected<T: Default>(
    leash: &Leash<T>,
    events: SubscriptionMask,
    mut session: impl FnMut(&mut Server) -> Result<(), Ended>,
) -> Result<(), Released> {
    let (socket, mut wait) = (socket_path(), SocketWait::default());
    loop {
        let started = Instant::now();
        let outcome = Server::connect(&socket, events).and_then(|mut server| {
            if IS_REPORTED.swap(false, Ordering::Relaxed) {
                log::info!("connected to the sound server");
            }
            let outcome = session(&mut server);
            leash.publish(|state| *state = T::default());
            outcome
        });
        match outcome {
            Err(Ended::Lost(_)) if IS_REPORTED.swap(true, Ordering::Relaxed) => {}
            Err(Ended::Lost(cause)) => {
                log::warn!(
                    "no sound server at {} ({cause}): the volume is the player's own",
                    socket.display()
                );
            }
            _ => return Err(Released),
        }
        wait.lasted(started.elapsed());
        wait.until_worth_trying(Some(&socket), leash)?;
    }
}

/// The crate's own look-up finds only a socket that exists already.
fn socket_path() -> PathBuf {
    let servers = std::env::var("PULSE_SERVER").unwrap_or_default();
    // Each entry may start with a machine id in braces.
    let local = servers.split_whitespace().find_map(|entry| {
        let entry = entry.split_once('}').map_or(entry, |(_, rest)| rest);
        entry
            .strip_prefix("unix:")
            .or(entry.starts_with('/').then_some(entry))
    });
    let folder = |name| {
        std::env::var_os(name)
            .filter(|path| !path.is_empty())
            .map(PathBuf::from)
    };
    local
        .map(PathBuf::from)
        .or_else(|| Some(folder("PULSE_RUNTIME_PATH")?.join("native")))
        .unwrap_or_else(|| {
            let own = || format!("/run/user/{}", rustix::process::getuid().as_raw()).into();
            let (user, system) = (
                folder("XDG_RUNTIME_DIR").unwrap_or_else(own),
                Path::new("/run/pulse/native"),
            );
            let user = user.join("pulse/native");
            if !user.exists() && system.exists() {
                system.into()
            } else {
                user
            }
        })
}

pub(super) struct Server {
    path: PathBuf,
    events: SubscriptionMask,
    socket: BufReader<UnixStream>,
    version: u16,
    sequence: u32,
    /// Whether an event has come since this was last cleared.
    pub has_news: bool,
    /// Whether the server has ended the recording.
    pub has_killed_stream: bool,
    /// Recorded bytes that have not been used.
    pub sound: Vec<u8>,
}

impl Server {
    fn connect(path: &Path, events: SubscriptionMask) -> Result<Self, Ended> {
        let socket = UnixStream::connect(path)?;
        socket.set_read_timeout(Some(PATIENCE))?;
        socket.set_write_timeout(Some(PATIENCE))?;
        let (socket, version) = (BufReader::new(socket), VERSION);
        let mut server = Self {
            path: path.into(),
            events,
            socket,
            version,
            sequence: 0,
            has_news: false,
            has_killed_stream: false,
            sound: vec![],
        };
        // Without a cookie, the server goes by the user id.
        let cookie = pulseaudio::cookie_path_from_env().and_then(|path| std::fs::read(path).ok());
        let cookie = cookie
            .filter(|cookie| cookie.len() == 256)
            .unwrap_or_else(|| vec![0; 256]);
        let auth = protocol::AuthParams {
            version,
            supports_shm: false,
            supports_memfd: false,
            cookie,
        };
        let reply: Option<protocol::AuthReply> = server.ask(&Command::Auth(auth))?;
        server.version = reply
            .ok_or(Ended::Lost("access was denied".into()))?
            .version
            .min(version);
        let mut properties = protocol::Props::new();
        properties.set(protocol::Prop::ApplicationName, c"vfdash");
        server.tell(&Command::SetClientName(properties))?;
        server.tell(&Command::Subscribe(events))?;
        Ok(server)
    }

    /// `None` while there is no output at all.
    pub fn default_sink(&mut self) -> Result<Option<SinkInfo>, Ended> {
        let name = Some(protocol::DEFAULT_SINK.into());
        self.ask(&Command::GetSinkInfo(protocol::GetSinkInfo {
            index: None,
            name,
        }))
    }

    /// Moves to a new connection if that has another default output. PipeWire keeps the default for each client,
    /// and does not tell it of a change that comes while another client connects.
    pub fn renew_if_misled(&mut self) -> Result<(), Ended> {
        let Ok(mut fresh) = Self::connect(&self.path, self.events) else {
            return Ok(());
        };
        if fresh.default_sink()?.map(|sink| sink.index)
            != self.default_sink()?.map(|sink| sink.index)
        {
            *self = Self {
                has_news: true,
                ..fresh
            };
        }
        Ok(())
    }

    /// The reply, or `None` if the server refuses.
    pub fn ask<R: CommandReply>(&mut self, command: &Command) -> Result<Option<R>, Ended> {
        match protocol::read_reply_message(&mut self.tell(command)?.as_slice(), self.version) {
            Ok((_, reply)) => Ok(Some(reply)),
            Err(ProtocolError::ServerError(_)) => Ok(None),
            Err(error) => Err(error.into()),
        }
    }

    /// Sends a command, and returns the message that answers it.
    pub fn tell(&mut self, command: &Command) -> Result<Vec<u8>, Ended> {
        self.sequence = self.sequence % 1_000_000 + 1;
        let mut message = Vec::new();
        protocol::write_command_message(&mut message, self.sequence, command, self.version)?;
        std::io::Write::write_all(self.socket.get_mut(), &message)?;
        loop {
            if let Some(reply) = self.receive()? {
                return Ok(reply);
            }
        }
    }

    /// Waits for one message, the time-out or the bell.
    pub fn listen<T>(&mut self, leash: &Leash<T>, timeout: Option<Duration>) -> Result<(), Ended> {
        if !self.socket.buffer().is_empty()
            || leash.wait([Some(self.socket.get_ref().as_fd())], timeout)? == [true]
        {
            self.receive()?;
        }
        Ok(())
    }

    /// Reads a message, and returns it if it is a reply.
    fn receive(&mut self) -> Result<Option<Vec<u8>>, Ended> {
        const HEAD: usize = protocol::DESCRIPTOR_SIZE;
        let mut message = vec![0; HEAD];
        self.socket
            .read_exact(&mut message)
            .map_err(|_| Ended::Lost("it has gone".into()))?;
        let descriptor = protocol::read_descriptor(&mut message.as_slice())?;
        if descriptor.length > LARGEST_MESSAGE {
            return Err(Ended::Lost("it does not speak the protocol".into()));
        }
        message.resize(HEAD + descriptor.length as usize, 0);
        self.socket.read_exact(&mut message[HEAD..])?;
        if descriptor.channel != u32::MAX {
            self.sound.extend_from_slice(&message[HEAD..]);
            return Ok(None);
        }
        // A control message starts with its command, as a tagged 32-bit number.
        let tag = message
            .get(HEAD + 1..)
            .and_then(|rest| rest.first_chunk())
            .map(|&bytes| u32::from_be_bytes(bytes));
        let is = |known: protocol::CommandTag| tag == Some(known as u32);
        self.has_news |= is(protocol::CommandTag::SubscribeEvent);
        self.has_killed_stream |= is(protocol::CommandTag::RecordStreamKilled);
        Ok((is(protocol::CommandTag::Reply) || is(protocol::CommandTag::Error)).then_some(message))
    }
}
