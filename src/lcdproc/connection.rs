//! One client's socket: reads its lines and writes its replies, without blocking.

use std::io::{self, ErrorKind, Read, Write};
use std::mem;

use mio::net::TcpStream;
use parking_lot::Mutex;

use super::commands::dispatch::execute_line;
use super::model::client::LcdprocClientId;
use super::model::limits::{MAX_LINE_BYTES, MAX_UNSENT_BYTES_PER_CLIENT};
use super::model::state::LcdprocServerState;
use crate::wait::Notifier;

/// How much is read from one client before the others are served.
const MAX_BYTES_PER_READ: usize = 4096;

pub struct LcdprocConnection {
    client_id: LcdprocClientId,
    stream: TcpStream,
    /// The start of a line whose end has not arrived.
    partial_line: Vec<u8>,
    /// Whether a read is worth trying.
    pub may_have_input: bool,
}

impl LcdprocConnection {
    pub fn new(client_id: LcdprocClientId, stream: TcpStream) -> Self {
        Self {
            client_id,
            stream,
            partial_line: Vec::new(),
            may_have_input: true,
        }
    }

    /// Reads once, executes the complete lines, and writes as much of the replies as the socket
    /// takes. An error means that the connection is to be closed.
    pub fn serve(
        &mut self,
        state: &Mutex<LcdprocServerState>,
        notifier: &Notifier,
    ) -> io::Result<()> {
        let mut buffer = [0; MAX_BYTES_PER_READ];
        let count = self.read(&mut buffer)?;
        self.may_have_input = count > 0;

        let mut state = state.lock();
        let had_changed = state.has_changed;
        self.execute_lines(&mut state, &buffer[..count]);
        if state.has_changed && !had_changed {
            notifier.notify();
        }

        let Some(client) = state.clients.get_mut(&self.client_id) else {
            return Err(ErrorKind::NotFound.into());
        };
        if self.is_line_too_long() {
            client.send_error("Past the limit on the length of a line");
            client.should_disconnect = true;
        }
        self.write(&mut client.unsent)?;
        if client.should_disconnect || client.unsent.len() > MAX_UNSENT_BYTES_PER_CLIENT {
            return Err(io::Error::other("it said goodbye, or passed a limit"));
        }
        Ok(())
    }

    /// Returns 0 if there is nothing to read yet. The end of the stream is an error.
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if !self.may_have_input {
            return Ok(0);
        }
        match self.stream.read(buffer) {
            Ok(0) => Err(ErrorKind::UnexpectedEof.into()),
            Err(error) if error.kind() == ErrorKind::WouldBlock => Ok(0),
            result => result,
        }
    }

    fn execute_lines(&mut self, state: &mut LcdprocServerState, input: &[u8]) {
        for &byte in input {
            if self.is_line_too_long() {
                break;
            }
            let is_line_end = matches!(byte, b'\n' | b'\r' | 0);
            if !is_line_end {
                self.partial_line.push(byte);
            } else if let Some(client) = state.clients.get(&self.client_id)
                && !client.should_disconnect
            {
                let line = mem::take(&mut self.partial_line);
                execute_line(state, self.client_id, &line);
            }
        }
    }

    fn is_line_too_long(&self) -> bool {
        self.partial_line.len() > MAX_LINE_BYTES
    }

    /// Removes from `unsent` what the socket has taken.
    fn write(&mut self, unsent: &mut Vec<u8>) -> io::Result<()> {
        if unsent.is_empty() {
            return Ok(());
        }
        let count = match self.stream.write(unsent) {
            Err(error) if error.kind() == ErrorKind::WouldBlock => 0,
            result => result?,
        };
        unsent.drain(..count);
        Ok(())
    }
}
