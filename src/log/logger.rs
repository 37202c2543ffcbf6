//! Setting the log up: what goes into it, and in what form.

use std::io::{self, Write};
use std::panic::PanicHookInfo;

use log::{Level, LevelFilter, Log, Metadata, Record};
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
    let is_journal = is_journal();
    builder.format(move |out, record| write_record(out, record, is_journal));
    builder.target(env_logger::Target::Pipe(Box::new(StderrAboveStatusArea)));
    let output = builder.build();
    let max_level = output.filter();
    let logger = RepeatLimitingLogger {
        output,
        repeats: Mutex::default(),
    };
    // A program that adds to vfdash may have a logger of its own.
    if log::set_boxed_logger(Box::new(logger)).is_ok() {
        log::set_max_level(max_level);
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

fn write_record(out: &mut impl Write, record: &Record<'_>, is_journal: bool) -> io::Result<()> {
    // journald takes the syslog priority from the start of each line.
    let (priority, label) = match record.level() {
        Level::Error => ("<3>", "error: "),
        Level::Warn => ("<4>", "warning: "),
        Level::Info => ("<6>", ""),
        Level::Debug | Level::Trace => ("<7>", "debug: "),
    };
    for (index, line) in record.args().to_string().lines().enumerate() {
        if is_journal {
            write!(out, "{priority}")?;
        } else if index == 0 {
            write!(out, "{label}")?;
        }
        writeln!(out, "{}", printable(line))?;
    }
    Ok(())
}

/// A message that it leaves out never reaches the output, and so cannot wait for it.
struct RepeatLimitingLogger {
    output: env_logger::Logger,
    repeats: Mutex<LogRepeatCounter>,
}

impl Log for RepeatLimitingLogger {
    fn enabled(&self, metadata: &Metadata<'_>) -> bool {
        self.output.enabled(metadata)
    }

    fn log(&self, record: &Record<'_>) {
        if self.enabled(record.metadata())
            && let Some(message) = self.message(record)
        {
            let mut builder = Record::builder();
            builder.metadata(record.metadata().clone());
            self.output
                .log(&builder.args(format_args!("{message}")).build());
        }
    }

    fn flush(&self) {}
}

impl RepeatLimitingLogger {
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
