//! The log on standard error, fit for a terminal or for journald.

use std::cell::Cell;
use std::collections::HashMap;
use std::io::Write;
use std::panic::PanicHookInfo;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use log::{Level, LevelFilter, Log, Metadata, Record};
use vfdash_core::{Activity, Task};

use vfdash_core::printable;

/// The target of messages that answer a save, and so are never repeats.
pub const ON_SAVE: &str = "vfdash::save";
const MOST_REPEATS: u32 = 3;
/// A message counts as new again after this long without it.
const MEMORY: Duration = Duration::from_secs(3600);
const MOST_REMEMBERED: usize = 256;

thread_local! {
    static HIDES_PROBLEMS: Cell<bool> = const { Cell::new(false) };
    static HIDES_PANICS: Cell<bool> = const { Cell::new(false) };
}

struct Logger {
    is_journal: bool,
    seen: Mutex<HashMap<String, (u32, Instant)>>,
}

pub fn start(verbosity: u8) {
    let logger = Logger {
        is_journal: is_journal(),
        seen: Mutex::default(),
    };
    if log::set_boxed_logger(Box::new(logger)).is_ok() {
        log::set_max_level(
            [LevelFilter::Info, LevelFilter::Debug, LevelFilter::Trace]
                [usize::from(verbosity.min(2))],
        );
        std::panic::set_hook(Box::new(log_panic));
    }
}

fn log_panic(panic: &PanicHookInfo<'_>) {
    // A source that a script has just started is no part of that script.
    let is_in_source = || {
        matches!(
            Activity::of_this_thread().tasks().last(),
            Some((_, Task::Source(_)))
        )
    };
    let level = if HIDES_PANICS.get() && !is_in_source() {
        Level::Debug
    } else {
        Level::Error
    };
    log::log!(level, "{}", panic.to_string().replace('\n', " "));
}

/// For a caller that catches each panic of `work`, and reports it in its own words.
pub fn without_panic_messages<T>(work: impl FnOnce() -> T) -> T {
    let before = HIDES_PANICS.replace(true);
    let result = work();
    HIDES_PANICS.set(before);
    result
}

/// Does `work` without logging the problems that it finds, for a caller that collects them.
pub fn without_problems<T>(work: impl FnOnce() -> T) -> T {
    let before = HIDES_PROBLEMS.replace(true);
    let result = work();
    HIDES_PROBLEMS.set(before);
    result
}

/// systemd names the device and inode of the stream that it reads.
fn is_journal() -> bool {
    let own = rustix::fs::fstat(std::io::stderr())
        .map(|stream| format!("{}:{}", stream.st_dev, stream.st_ino));
    own.is_ok_and(|own| std::env::var("JOURNAL_STREAM") == Ok(own))
}

impl Logger {
    fn count(&self, message: &str) -> u32 {
        let mut seen = self.seen.lock().unwrap_or_else(PoisonError::into_inner);
        if seen.len() >= MOST_REMEMBERED {
            seen.retain(|_, (count, last)| *count > 1 && last.elapsed() < MEMORY);
        }
        if seen.len() >= MOST_REMEMBERED {
            seen.clear();
        }
        let (count, last) = seen.entry(message.into()).or_insert((0, Instant::now()));
        *count = if std::mem::replace(last, Instant::now()).elapsed() < MEMORY {
            count.saturating_add(1)
        } else {
            1
        };
        *count
    }
}

impl Log for Logger {
    fn enabled(&self, metadata: &Metadata<'_>) -> bool {
        let is_hidden = metadata.target() == ON_SAVE && HIDES_PROBLEMS.get();
        !is_hidden
            && (metadata.target().starts_with("vfdash") || log::max_level() == LevelFilter::Trace)
    }

    fn log(&self, record: &Record<'_>) {
        if !self.enabled(record.metadata()) {
            return;
        }
        let mut message = record.args().to_string();
        if record.target() != ON_SAVE && log::max_level() <= LevelFilter::Info {
            match self.count(&message) {
                MOST_REPEATS => message.push_str(" (repeats of this are not logged)"),
                count if count > MOST_REPEATS => return,
                _ => {}
            }
        }
        let (priority, mut word) = match record.level() {
            Level::Error => ("<3>", "error: "),
            Level::Warn => ("<4>", "warning: "),
            Level::Info => ("<6>", ""),
            Level::Debug | Level::Trace => ("<7>", "debug: "),
        };
        let mut text = String::new();
        for line in message.lines() {
            text.extend([
                if self.is_journal {
                    priority
                } else {
                    std::mem::take(&mut word)
                },
                &printable(line),
                "\n",
            ]);
        }
        // With nowhere to log, there is nowhere to say so.
        crate::log::status_area::print_above(|| drop(std::io::stderr().write_all(text.as_bytes())));
    }

    fn flush(&self) {}
}
