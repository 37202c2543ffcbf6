//! Setting the log up: what goes into it, and in what form.

use std::io::{self, Write};
use std::panic::PanicHookInfo;

use log::{Level, LevelFilter, Record};
use parking_lot::Mutex;
use vfdash_core::{Activity, Task, printable};

use super::repeats::LogRepeatCounter;
use super::{quiet, status_area};

/// The target of messages that answer a save, and so are never repeats.
pub const ON_SAVE: &str = "vfdash::save";
const MAX_REPEATS: u32 = 3;

/// `verbosity` is how often `-v` was given.
pub fn start(verbosity: u8) {
    let mut builder = env_logger::Builder::new();
    // The name is a prefix, so it covers all five crates.
    match verbosity {
        0 => builder.filter_module("vfdash", LevelFilter::Info),
        1 => builder.filter_module("vfdash", LevelFilter::Debug),
        _ => builder.filter_level(LevelFilter::Trace),
    };
    let formatter = LogFormatter {
        is_journal: is_journal(),
        repeats: Mutex::default(),
    };
    builder.format(move |out, record| formatter.write(out, record));
    builder.target(env_logger::Target::Pipe(Box::new(StderrAboveStatusArea)));
    // A program that adds to vfdash may have a logger of its own.
    if builder.try_init().is_ok() {
        std::panic::set_hook(Box::new(log_panic));
    }
}

fn log_panic(panic: &PanicHookInfo<'_>) {
    // A source that a script has just started is no part of that script.
    let level = if quiet::hides_panics() && !is_in_source() {
        Level::Debug
    } else {
        Level::Error
    };
    log::log!(level, "{}", panic.to_string().replace('\n', " "));
}

fn is_in_source() -> bool {
    let tasks = Activity::of_this_thread().tasks();
    matches!(tasks.last(), Some((_, Task::Source(_))))
}

/// systemd names the device and inode of the stream that it reads.
fn is_journal() -> bool {
    let Ok(stream) = rustix::fs::fstat(io::stderr()) else {
        return false;
    };
    std::env::var("JOURNAL_STREAM") == Ok(format!("{}:{}", stream.st_dev, stream.st_ino))
}

struct LogFormatter {
    is_journal: bool,
    repeats: Mutex<LogRepeatCounter>,
}

impl LogFormatter {
    fn write(&self, out: &mut impl Write, record: &Record<'_>) -> io::Result<()> {
        let Some(message) = self.message(record) else {
            return Ok(());
        };
        // journald takes the syslog priority from the start of each line.
        let (priority, label) = match record.level() {
            Level::Error => ("<3>", "error: "),
            Level::Warn => ("<4>", "warning: "),
            Level::Info => ("<6>", ""),
            Level::Debug | Level::Trace => ("<7>", "debug: "),
        };
        for (index, line) in message.lines().enumerate() {
            if self.is_journal {
                write!(out, "{priority}")?;
            } else if index == 0 {
                write!(out, "{label}")?;
            }
            writeln!(out, "{}", printable(line))?;
        }
        Ok(())
    }

    /// `None` for a message that is left out.
    fn message(&self, record: &Record<'_>) -> Option<String> {
        let answers_save = record.target() == ON_SAVE;
        if answers_save && quiet::hides_problems() {
            return None;
        }
        let message = record.args().to_string();
        let is_verbose = log::max_level() > LevelFilter::Info;
        if answers_save || is_verbose {
            return Some(message);
        }
        match self.repeats.lock().count(&message) {
            ..MAX_REPEATS => Some(message),
            MAX_REPEATS => Some(message + " (repeats of this are not logged)"),
            _ => None,
        }
    }
}

struct StderrAboveStatusArea;

impl Write for StderrAboveStatusArea {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        status_area::print_above(|| {
            // With nowhere to log, there is nowhere to say so.
            let _ = io::stderr().write_all(bytes);
        });
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
