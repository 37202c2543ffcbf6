//! A plain client of the LCDproc protocol.

use std::io::{BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};

use super::wait::{TIMEOUT, wait_for};

pub const LISTEN_CONFIG: &str = "[lcdproc]\nlisten = \"127.0.0.1:0\"\n";
/// How the lines start that a server sends unasked.
const EVENT_PREFIXES: [&str; 3] = ["listen ", "ignore ", "key "];

pub struct LcdprocTestClient {
    pub stream: BufReader<TcpStream>,
    /// The lines that came unasked.
    events: Vec<String>,
}

/// A port that nothing listens on, for a server that cannot pick its own.
pub fn free_port() -> u16 {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    listener.local_addr().unwrap().port()
}

impl LcdprocTestClient {
    pub fn connect(port: u16) -> Self {
        let stream = wait_for(|| TcpStream::connect(("127.0.0.1", port)), Result::is_ok).unwrap();
        stream.set_read_timeout(Some(TIMEOUT)).unwrap();
        stream.set_nodelay(true).unwrap();
        Self {
            stream: BufReader::new(stream),
            events: Vec::new(),
        }
    }

    /// Connects, and says `hello`.
    pub fn greeted(port: u16) -> Self {
        let mut client = Self::connect(port);
        assert!(client.request("hello").starts_with("connect LCDproc"));
        client
    }

    pub fn send(&mut self, line: impl AsRef<[u8]>) {
        let bytes = [line.as_ref(), b"\n"].concat();
        self.stream.get_mut().write_all(&bytes).unwrap();
    }

    /// Empty once the server has hung up.
    fn read_line(&mut self) -> String {
        let mut line = Vec::new();
        let _ = self.stream.read_until(b'\n', &mut line);
        String::from_utf8_lossy(&line).trim_end_matches('\n').into()
    }

    /// The next line that is not an event.
    pub fn read_reply(&mut self) -> String {
        loop {
            let line = self.read_line();
            let is_event = EVENT_PREFIXES.iter().any(|prefix| line.starts_with(prefix));
            if !is_event {
                return line;
            }
            self.events.push(line);
        }
    }

    /// Sends a line, and returns its reply.
    pub fn request(&mut self, line: impl AsRef<[u8]>) -> String {
        self.send(line);
        self.read_reply()
    }

    /// Sends lines that must each succeed.
    #[track_caller]
    pub fn execute(&mut self, lines: &str) {
        for line in lines.lines() {
            assert_eq!(self.request(line.trim()), "success", "{line}");
        }
    }

    /// Waits for an event, and then forgets all events so far.
    #[track_caller]
    pub fn wait_for_event(&mut self, event: &str) {
        while !self.events.iter().any(|received| received == event) {
            let line = self.read_line();
            assert!(!line.is_empty(), "no `{event}` among {:?}", self.events);
            self.events.push(line);
        }
        self.events.clear();
    }
}
