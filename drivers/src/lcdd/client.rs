//! The conversation with LCDd: commands out, and replies and keys in.

use std::io;
use std::os::fd::BorrowedFd;
use std::time::{Duration, Instant};

use vfdash_core::printable;

use super::protocol::{KEYS, LcddCommand, LcddGreeting, OWN_SERVER_REPLY};
use crate::error::Error;
use crate::transport::link::Link;

/// LCDd accepts a client while it starts its display, which can take two seconds.
const REPLY_TIMEOUT: Duration = Duration::from_secs(5);
/// LCDd loses a line that it reads in two pieces, and it reads 8 KiB at a time.
const MAX_WRITE_BYTES: usize = 4096;
/// Far longer than any line of LCDd's.
const MAX_LINE_BYTES: usize = 4096;
/// A held key must not fill the memory while nobody asks.
const MAX_WAITING_KEYS: usize = 64;

pub(super) struct LcddClient<L> {
    link: L,
    /// Lines stay here until a write of them has succeeded.
    unsent: Vec<Vec<u8>>,
    /// The start of a line.
    received: Vec<u8>,
    unanswered_count: usize,
    greeting: Option<LcddGreeting>,
    keys: Vec<String>,
    has_warned: bool,
}

impl<L: Link> LcddClient<L> {
    pub fn new(link: L) -> Self {
        Self {
            link,
            unsent: Vec::new(),
            received: Vec::new(),
            unanswered_count: 0,
            greeting: None,
            keys: Vec::new(),
            has_warned: false,
        }
    }

    pub fn input(&self) -> Option<BorrowedFd<'_>> {
        self.link.input()
    }

    pub fn greet(&mut self) -> Result<LcddGreeting, Error> {
        self.send(&[LcddCommand::Hello])?;
        self.wait_for_replies()?;
        self.greeting.ok_or_else(|| not_lcdd("it sent no greeting"))
    }

    /// Sends whole lines, in as few writes as LCDd can take. It waits for the replies to each write
    /// only before the next, so that nothing queues up for an LCDd that is slow.
    pub fn send(&mut self, commands: &[LcddCommand<'_>]) -> Result<(), Error> {
        self.unsent.extend(commands.iter().map(LcddCommand::line));
        while !self.unsent.is_empty() {
            let mut message = Vec::new();
            let mut line_count = 0;
            for line in &self.unsent {
                if line_count > 0 && message.len() + line.len() > MAX_WRITE_BYTES {
                    break;
                }
                message.extend(line);
                line_count += 1;
            }
            self.wait_for_replies()?;
            self.link.write(&message)?;
            self.unsent.drain(..line_count);
            self.unanswered_count = line_count;
        }
        Ok(())
    }

    pub fn wait_for_replies(&mut self) -> Result<(), Error> {
        let deadline = Instant::now() + REPLY_TIMEOUT;
        while self.unanswered_count > 0 {
            let time_left = deadline.saturating_duration_since(Instant::now());
            if time_left.is_zero() || !self.receive(time_left)? {
                return Err(Error::Unreachable {
                    cause: format!(
                        "LCDd did not answer within {} seconds",
                        REPLY_TIMEOUT.as_secs()
                    ),
                    fix: "check that it is LCDd at that address, and that its display works".into(),
                });
            }
        }
        Ok(())
    }

    /// The keys that were pressed since the last call.
    pub fn take_keys(&mut self) -> Result<Vec<String>, Error> {
        self.receive(Duration::ZERO)?;
        Ok(std::mem::take(&mut self.keys))
    }

    /// Says whether anything came.
    fn receive(&mut self, timeout: Duration) -> Result<bool, Error> {
        let bytes = self.link.read(timeout)?;
        for &byte in &bytes {
            if byte == b'\n' {
                let line = std::mem::take(&mut self.received);
                self.take_line(String::from_utf8_lossy(&line).trim())?;
            } else if self.received.len() < MAX_LINE_BYTES {
                self.received.push(byte);
            } else {
                return Err(io::Error::other("the server sent a line that does not end").into());
            }
        }
        Ok(!bytes.is_empty())
    }

    fn take_line(&mut self, line: &str) -> Result<(), Error> {
        let (word, rest) = line.split_once(' ').unwrap_or((line, ""));
        match word {
            _ if self.greeting.is_none() => {
                let greeting = LcddGreeting::parse(line);
                let cause = || format!("it answered `hello` with \"{}\"", shortened(line));
                self.greeting = Some(greeting.ok_or_else(|| not_lcdd(&cause()))?);
            }
            "success" => {}
            "huh?" => self.take_refusal(rest)?,
            // The rest are no replies, and come at any time.
            "key" => {
                self.take_key(rest);
                return Ok(());
            }
            _ => return Ok(()),
        }
        // A key that is refused gets two replies. At worst, the next write then comes early.
        self.unanswered_count = self.unanswered_count.saturating_sub(1);
        Ok(())
    }

    fn take_refusal(&mut self, reason: &str) -> Result<(), Error> {
        if reason == OWN_SERVER_REPLY {
            return Err(Error::Unusable {
                cause: "the server at that address is vfdash itself".into(),
                fix: "name LCDd's address, and give `listen` under [lcdproc] another port".into(),
            });
        }
        // LCDd refuses the keys of its own menu, which is no fault.
        if reason.contains("key") || self.has_warned {
            log::debug!("LCDd refused a command: {}", shortened(reason));
        } else {
            log::warn!("LCDd refused a command: {}", shortened(reason));
            self.has_warned = true;
        }
        Ok(())
    }

    fn take_key(&mut self, words: &str) {
        // Newer servers may add the screen.
        let name = words.split(' ').next().unwrap_or_default();
        if let Some((key, _)) = KEYS.iter().find(|(_, known)| *known == name)
            && self.keys.len() < MAX_WAITING_KEYS
        {
            self.keys.push(key.to_string());
        }
    }
}

fn not_lcdd(cause: &str) -> Error {
    Error::Unusable {
        cause: format!("the server is no LCDd: {cause}"),
        fix: "check the port, which is `Port` in LCDd.conf".into(),
    }
}

fn shortened(text: &str) -> String {
    const MAX_CHARACTERS: usize = 80;
    printable(text).chars().take(MAX_CHARACTERS).collect()
}
