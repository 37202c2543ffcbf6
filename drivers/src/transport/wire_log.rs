//! The wire log: a line for each write or read, as `0.001250 > 04 1B 30 00 01`.

use std::io::{self, Write};
use std::os::fd::BorrowedFd;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use super::Link;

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
        const DIGITS: &[u8; 16] = b"0123456789ABCDEF";
        let time = (self.clock)();
        let mut line = Vec::with_capacity(24 + 3 * bytes.len());
        let _ = write!(
            line,
            "{}.{:06} {direction}",
            time.as_secs(),
            time.subsec_micros()
        );
        let start = line.len();
        line.resize(start + 3 * bytes.len(), b' ');
        for (word, &byte) in line[start..].as_chunks_mut().0.iter_mut().zip(bytes) {
            *word = [
                b' ',
                DIGITS[usize::from(byte >> 4)],
                DIGITS[usize::from(byte & 15)],
            ];
        }
        line.push(b'\n');
        self.write_line(&line);
    }

    fn write_line(&self, line: &[u8]) {
        let mut out = self.out.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(Err(error)) = out.as_mut().map(|out| out.write_all(line)) {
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
        self.link
            .write(message)
            .inspect(|()| self.log.record('>', message))
    }

    fn read(&mut self, patience: Duration) -> io::Result<Vec<u8>> {
        let bytes = self.link.read(patience)?;
        if !bytes.is_empty() {
            self.log.record('<', &bytes);
        }
        Ok(bytes)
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
    let content = line.split('#').next().unwrap_or_default();
    let fault = |word: &str, expected: &str| {
        let shown: String = word.chars().take(20).collect();
        (
            word.as_ptr().addr() - line.as_ptr().addr(),
            format!("expected {expected}, found `{shown}`"),
        )
    };
    let mut words = content.split_whitespace();
    let Some(time) = words.next() else {
        return Ok(None);
    };
    let seconds = time
        .parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    let time = seconds.ok_or_else(|| fault(time, "the seconds since the start"))?;
    let is_write = match words.next() {
        Some(">") => true,
        Some("<") => false,
        Some(other) => return Err(fault(other, "`>` or `<`")),
        None => return Err((content.len(), "expected `>` or `<` after the time".into())),
    };
    let byte = |word: &str| {
        let is_pair = word.len() == 2 && word.bytes().all(|digit| digit.is_ascii_hexdigit());
        u8::from_str_radix(word, 16)
            .ok()
            .filter(|_| is_pair)
            .ok_or_else(|| fault(word, "a byte as two hex digits"))
    };
    let bytes: Vec<u8> = words.map(byte).collect::<Result<_, _>>()?;
    if bytes.is_empty() {
        return Err((content.len(), "expected at least one byte".into()));
    }
    Ok(Some(WireEntry {
        time,
        is_write,
        bytes,
    }))
}

/// The part of a line before any `#`.
pub(crate) fn without_comment(line: &str) -> &str {
    line.split('#').next().unwrap_or_default()
}

/// The byte offset at which `part` starts. It must be a slice of `text`.
pub(crate) fn offset_in(text: &str, part: &str) -> usize {
    part.as_ptr().addr() - text.as_ptr().addr()
}
