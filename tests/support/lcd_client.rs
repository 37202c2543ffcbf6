//! A plain client of the LCDproc protocol.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpStream;
use std::time::Duration;

pub const LISTEN_CONFIG: &str = "[lcdproc]\nlisten = \"127.0.0.1:0\"\n";

pub struct LcdClient {
    pub stream: BufReader<TcpStream>,
    /// The lines that came unasked.
    pub events: Vec<String>,
}

/// A port that nothing listens on, for a server that cannot pick its own.
pub fn free_port() -> u16 {
    std::net::TcpListener::bind("127.0.0.1:0")
        .unwrap()
        .local_addr()
        .unwrap()
        .port()
}

impl LcdClient {
    pub fn connect(port: u16) -> Self {
        let stream =
            super::until_seen(|| TcpStream::connect(("127.0.0.1", port)), Result::is_ok).unwrap();
        stream
            .set_read_timeout(Some(Duration::from_secs(60)))
            .and_then(|()| stream.set_nodelay(true))
            .unwrap();
        Self {
            stream: BufReader::new(stream),
            events: Vec::new(),
        }
    }

    pub fn greeted(port: u16) -> Self {
        let mut client = Self::connect(port);
        assert!(client.ask("hello").starts_with("connect LCDproc"));
        client
    }

    pub fn send(&mut self, line: impl AsRef<[u8]>) {
        self.stream
            .get_mut()
            .write_all(&[line.as_ref(), b"\n"].concat())
            .unwrap();
    }

    /// Empty once the server has hung up.
    fn line(&mut self) -> String {
        let mut line = Vec::new();
        let _ = self.stream.read_until(b'\n', &mut line);
        String::from_utf8_lossy(&line).trim_end_matches('\n').into()
    }

    pub fn reply(&mut self) -> String {
        loop {
            let line = self.line();
            if !["listen ", "ignore ", "key "]
                .iter()
                .any(|start| line.starts_with(start))
            {
                return line;
            }
            self.events.push(line);
        }
    }

    pub fn ask(&mut self, line: impl AsRef<[u8]>) -> String {
        self.send(line);
        self.reply()
    }

    /// Sends lines that must each succeed.
    #[track_caller]
    pub fn tell(&mut self, lines: &str) {
        for line in lines.lines() {
            assert_eq!(self.ask(line.trim()), "success", "{line}");
        }
    }

    #[track_caller]
    pub fn hears(&mut self, event: &str) {
        while !self.events.iter().any(|heard| heard == event) {
            let line = self.line();
            assert!(!line.is_empty(), "no `{event}` among {:?}", self.events);
            self.events.push(line);
        }
        self.events.clear();
    }
}
