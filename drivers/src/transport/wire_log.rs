//! The wire log: a line for each write or read, as `0.001250 > 04 1B 30 00 01`.

use std::io::{self, Write};
use std::os::fd::BorrowedFd;
use std::sync::Arc;
use std::time::Duration;

use parking_lot::Mutex;

use super::link::Link;

/// Where the traffic of one panel is written down. Clones share it.
#[derive(Clone)]
pub struct WireLog {
    /// `None` after a failed write: a full disk must not take the panel down.
    out: Arc<Mutex<Option<Box<dyn Write + Send>>>>,
    clock: Arc<dyn Fn() -> Duration + Send + Sync>,
}

impl WireLog {
    /// A log that gives each line to `out` in one write, stamped by `clock`.
    pub fn new(
        out: impl Write + Send + 'static,
        clock: impl Fn() -> Duration + Send + Sync + 'static,
    ) -> Self {
        Self {
            out: Arc::new(Mutex::new(Some(Box::new(out)))),
            clock: Arc::new(clock),
        }
    }

    /// Adds a line that starts with `#`.
    pub fn comment(&self, text: &str) {
        self.write_line(format!("# {text}\n").as_bytes());
    }

    /// A link that logs all that `link` carries.
    pub fn tap<L: Link>(&self, link: L) -> Logged<L> {
        Logged {
            link,
            log: self.clone(),
        }
    }

    fn record(&self, direction: char, bytes: &[u8]) {
        const HEX_DIGITS: &[u8; 16] = b"0123456789ABCDEF";
        /// Room for the time, the direction and the line break.
        const PREFIX_CAPACITY: usize = 24;
        /// A space and two digits.
        const CHARS_PER_BYTE: usize = 3;

        let time = (self.clock)();
        let seconds = time.as_secs();
        let micros = time.subsec_micros();
        let hex_length = CHARS_PER_BYTE * bytes.len();
        let mut line = Vec::with_capacity(PREFIX_CAPACITY + hex_length);
        // Writing to a `Vec` cannot fail.
        let _ = write!(line, "{seconds}.{micros:06} {direction}");

        // This runs for every byte sent, so it fills the digits in without `write!`.
        let hex_start = line.len();
        line.resize(hex_start + hex_length, b' ');
        let (fields, _) = line[hex_start..].as_chunks_mut::<CHARS_PER_BYTE>();
        for (field, &byte) in fields.iter_mut().zip(bytes) {
            field[1] = HEX_DIGITS[usize::from(byte >> 4)];
            field[2] = HEX_DIGITS[usize::from(byte & 0x0F)];
        }
        line.push(b'\n');
        self.write_line(&line);
    }

    fn write_line(&self, line: &[u8]) {
        let mut out = self.out.lock();
        if let Some(writer) = out.as_mut()
            && let Err(error) = writer.write_all(line)
        {
            log::error!("the wire log ends here, because it cannot be written: {error}");
            *out = None;
        }
    }
}

/// A link with a [`WireLog`]. Only writes that succeed are logged.
pub struct Logged<L> {
    link: L,
    log: WireLog,
}

impl<L: Link> Link for Logged<L> {
    fn write(&mut self, message: &[u8]) -> io::Result<()> {
        self.link.write(message)?;
        self.log.record('>', message);
        Ok(())
    }

    fn read(&mut self, timeout: Duration) -> io::Result<Vec<u8>> {
        let bytes = self.link.read(timeout)?;
        if !bytes.is_empty() {
            self.log.record('<', &bytes);
        }
        Ok(bytes)
    }

    fn pause(&mut self, time: Duration) {
        self.link.pause(time);
    }

    fn input(&self) -> Option<BorrowedFd<'_>> {
        self.link.input()
    }

    fn warning(&self) -> Option<&str> {
        self.link.warning()
    }
}

/// One line of a wire log.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WireEntry {
    /// The time since the start.
    pub time: Duration,
    /// Whether the host sent the bytes, not the panel.
    pub is_write: bool,
    /// The bytes.
    pub bytes: Vec<u8>,
}

/// Reads one line of a wire log: `None` for a comment or an empty line.
/// A fault comes with its byte offset in the line.
pub fn parse_wire_line(line: &str) -> Result<Option<WireEntry>, (usize, String)> {
    let content = without_comment(line);
    let mut words = content.split_whitespace();
    let Some(word) = words.next() else {
        return Ok(None);
    };
    let Some(time) = parse_seconds(word) else {
        return Err(unexpected_word(line, word, "the seconds since the start"));
    };
    let is_write = match words.next() {
        Some(">") => true,
        Some("<") => false,
        Some(word) => return Err(unexpected_word(line, word, "`>` or `<`")),
        None => return Err((content.len(), "expected `>` or `<` after the time".into())),
    };
    let mut bytes = Vec::new();
    for word in words {
        match parse_hex_byte(word) {
            Some(byte) => bytes.push(byte),
            None => return Err(unexpected_word(line, word, "a byte as two hex digits")),
        }
    }
    if bytes.is_empty() {
        return Err((content.len(), "expected at least one byte".into()));
    }
    Ok(Some(WireEntry {
        time,
        is_write,
        bytes,
    }))
}

fn parse_seconds(word: &str) -> Option<Duration> {
    let seconds = word.parse().ok()?;
    Duration::try_from_secs_f64(seconds).ok()
}

fn parse_hex_byte(word: &str) -> Option<u8> {
    // `from_str_radix` alone would also take one digit, or a sign.
    if word.len() != 2 || !word.bytes().all(|digit| digit.is_ascii_hexdigit()) {
        return None;
    }
    u8::from_str_radix(word, 16).ok()
}

fn unexpected_word(line: &str, word: &str, expected: &str) -> (usize, String) {
    const MAX_SHOWN_CHARS: usize = 20;
    let shown: String = word.chars().take(MAX_SHOWN_CHARS).collect();
    let cause = format!("expected {expected}, found `{shown}`");
    (offset_in(line, word), cause)
}

/// The part of a line before any `#`.
pub(crate) fn without_comment(line: &str) -> &str {
    line.split('#').next().unwrap_or_default()
}

/// The byte offset at which `part` starts. It must be a slice of `text`.
pub(crate) fn offset_in(text: &str, part: &str) -> usize {
    part.as_ptr().addr() - text.as_ptr().addr()
}
