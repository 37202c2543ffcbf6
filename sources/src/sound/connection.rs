//! A connection to the sound server.

use std::io::{BufReader, Read, Write};
use std::os::fd::AsFd;
use std::os::unix::net::UnixStream;
use std::path::{Path, PathBuf};
use std::time::Duration;

use pulseaudio::protocol::{
    self, Command, CommandReply, CommandTag, DESCRIPTOR_SIZE, ProtocolError, SinkInfo,
    SubscriptionMask,
};

use crate::worker::{StopReason, WorkerContext};

/// From 21 on, an output lists its encodings, and the crate fails on those of an AV receiver:
/// TrueHD and DTS-HD.
const MAX_PROTOCOL_VERSION: u16 = 20;
const SOCKET_TIMEOUT: Duration = Duration::from_secs(5);
const MAX_MESSAGE_BYTES: u32 = 16 * 1024 * 1024;
/// After this, the numbers of commands start again from 1.
const MAX_SEQUENCE: u32 = 1_000_000;
const COOKIE_BYTES: usize = 256;
/// The channel of commands, replies and events. Any other carries sound.
const CONTROL_CHANNEL: u32 = u32::MAX;

/// Why the work on a connection has ended.
#[derive(Debug)]
pub(super) enum PulseSessionError {
    /// The thread must end.
    Stopped(StopReason),
    /// The server is missing or gone, for this cause.
    Disconnected(String),
}

impl From<StopReason> for PulseSessionError {
    fn from(reason: StopReason) -> Self {
        Self::Stopped(reason)
    }
}

impl From<ProtocolError> for PulseSessionError {
    fn from(error: ProtocolError) -> Self {
        Self::Disconnected(error.to_string())
    }
}

impl From<std::io::Error> for PulseSessionError {
    fn from(error: std::io::Error) -> Self {
        Self::Disconnected(error.to_string())
    }
}

pub(super) struct PulseConnection {
    path: PathBuf,
    events: SubscriptionMask,
    socket: BufReader<UnixStream>,
    version: u16,
    sequence: u32,
    /// Whether an event has come since this was last cleared.
    pub has_event: bool,
    /// Whether the server has ended the recording.
    pub is_recording_killed: bool,
    /// Recorded bytes that have not been used.
    pub recorded: Vec<u8>,
}

impl PulseConnection {
    /// Connects, and subscribes to `events`.
    pub fn open(path: &Path, events: SubscriptionMask) -> Result<Self, PulseSessionError> {
        let socket = UnixStream::connect(path)?;
        socket.set_read_timeout(Some(SOCKET_TIMEOUT))?;
        socket.set_write_timeout(Some(SOCKET_TIMEOUT))?;
        let mut connection = Self {
            path: path.into(),
            events,
            socket: BufReader::new(socket),
            version: MAX_PROTOCOL_VERSION,
            sequence: 0,
            has_event: false,
            is_recording_killed: false,
            recorded: Vec::new(),
        };
        connection.authenticate()?;
        let mut properties = protocol::Props::new();
        properties.set(protocol::Prop::ApplicationName, c"vfdash");
        connection.send(&Command::SetClientName(properties))?;
        connection.send(&Command::Subscribe(events))?;
        Ok(connection)
    }

    fn authenticate(&mut self) -> Result<(), PulseSessionError> {
        // Without a cookie, the server goes by the user id.
        let cookie = read_cookie().unwrap_or_else(|| vec![0; COOKIE_BYTES]);
        let command = Command::Auth(protocol::AuthParams {
            version: MAX_PROTOCOL_VERSION,
            supports_shm: false,
            supports_memfd: false,
            cookie,
        });
        let Some(reply) = self.request::<protocol::AuthReply>(&command)? else {
            return Err(PulseSessionError::Disconnected("access was denied".into()));
        };
        self.version = reply.version.min(MAX_PROTOCOL_VERSION);
        Ok(())
    }

    /// `None` while there is no output at all.
    pub fn default_sink(&mut self) -> Result<Option<SinkInfo>, PulseSessionError> {
        self.request(&Command::GetSinkInfo(protocol::GetSinkInfo {
            index: None,
            name: Some(protocol::DEFAULT_SINK.into()),
        }))
    }

    pub fn default_sink_index(&mut self) -> Result<Option<u32>, PulseSessionError> {
        Ok(self.default_sink()?.map(|sink| sink.index))
    }

    /// Moves to a new connection if that has another default output. PipeWire keeps the default for
    /// each client, and does not tell it of a change that comes while another client connects.
    pub fn reopen_if_default_is_stale(&mut self) -> Result<(), PulseSessionError> {
        let Ok(mut fresh) = Self::open(&self.path, self.events) else {
            return Ok(());
        };
        if fresh.default_sink_index()? != self.default_sink_index()? {
            *self = fresh;
            self.has_event = true;
        }
        Ok(())
    }

    /// Sends a command, and returns the reply, or `None` if the server refuses.
    pub fn request<R: CommandReply>(
        &mut self,
        command: &Command,
    ) -> Result<Option<R>, PulseSessionError> {
        let message = self.send(command)?;
        match protocol::read_reply_message(&mut message.as_slice(), self.version) {
            Ok((_sequence, reply)) => Ok(Some(reply)),
            Err(ProtocolError::ServerError(_)) => Ok(None),
            Err(error) => Err(error.into()),
        }
    }

    /// Sends a command, and returns the message that answers it, not parsed.
    pub fn send(&mut self, command: &Command) -> Result<Vec<u8>, PulseSessionError> {
        self.sequence = self.sequence % MAX_SEQUENCE + 1;
        let mut message = Vec::new();
        protocol::write_command_message(&mut message, self.sequence, command, self.version)?;
        self.socket.get_mut().write_all(&message)?;
        loop {
            if let Some(reply) = self.receive()? {
                return Ok(reply);
            }
        }
    }

    /// Waits for one message and reads it, unless the timeout or a notification comes first.
    pub fn wait_for_message<T>(
        &mut self,
        context: &WorkerContext<T>,
        timeout: Option<Duration>,
    ) -> Result<(), PulseSessionError> {
        if self.socket.buffer().is_empty() {
            let socket = self.socket.get_ref().as_fd();
            let [is_ready] = context.wait_for_input([Some(socket)], timeout)?;
            if !is_ready {
                return Ok(());
            }
        }
        self.receive()?;
        Ok(())
    }

    /// Reads a message, and returns it if it is a reply.
    fn receive(&mut self) -> Result<Option<Vec<u8>>, PulseSessionError> {
        let mut message = vec![0; DESCRIPTOR_SIZE];
        if self.socket.read_exact(&mut message).is_err() {
            return Err(PulseSessionError::Disconnected("it has gone".into()));
        }
        let descriptor = protocol::read_descriptor(&mut message.as_slice())?;
        if descriptor.length > MAX_MESSAGE_BYTES {
            let cause = "it does not speak the protocol";
            return Err(PulseSessionError::Disconnected(cause.into()));
        }
        message.resize(DESCRIPTOR_SIZE + descriptor.length as usize, 0);
        let payload = &mut message[DESCRIPTOR_SIZE..];
        self.socket.read_exact(payload)?;
        if descriptor.channel != CONTROL_CHANNEL {
            self.recorded.extend_from_slice(payload);
            return Ok(None);
        }

        let Some(tag) = command_tag(payload) else {
            return Ok(None);
        };
        if tag == CommandTag::Reply as u32 || tag == CommandTag::Error as u32 {
            return Ok(Some(message));
        }
        if tag == CommandTag::SubscribeEvent as u32 {
            self.has_event = true;
        } else if tag == CommandTag::RecordStreamKilled as u32 {
            self.is_recording_killed = true;
        }
        Ok(None)
    }
}

fn read_cookie() -> Option<Vec<u8>> {
    let cookie = std::fs::read(pulseaudio::cookie_path_from_env()?).ok()?;
    (cookie.len() == COOKIE_BYTES).then_some(cookie)
}

/// A control message starts with its command: one byte for the type, then a 32-bit number.
fn command_tag(payload: &[u8]) -> Option<u32> {
    let (_type, rest) = payload.split_first()?;
    Some(u32::from_be_bytes(*rest.first_chunk()?))
}
