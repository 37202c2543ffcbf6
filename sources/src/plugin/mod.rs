//! Data from any program or file.

mod output;
mod program;

use std::cell::Cell;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use vfdash_core::{Field, Kind, Source, Update, Value};

use crate::worker::{Leash, Released, Worker};
use program::Program;
pub use program::end_all_plugins;

const FIRST_RETRY: Duration = Duration::from_millis(250);
const LONGEST_RETRY: Duration = Duration::from_secs(60);
const DEFAULT_TIMEOUT: Duration = Duration::from_secs(30);

/// Where a plugin's values come from.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Feed {
    /// A program, started without a shell.
    Command {
        /// The program and its arguments.
        words: Vec<String>,
        /// Where it runs, and where a relative path to it starts.
        folder: PathBuf,
        /// How often to run it; `None` for one that keeps running.
        every: Option<Duration>,
        /// How long one run may take, or how long a running program may be silent.
        timeout: Option<Duration>,
    },
    /// A file, read whole.
    File {
        /// Where it is.
        path: PathBuf,
        /// How often to read it.
        every: Duration,
    },
}

#[derive(Clone, Default, PartialEq)]
struct Reading {
    value: Value,
    is_stale: bool,
    /// When it is to run next.
    due: Option<Instant>,
}

/// The source of `plugin.NAME` and `stale.NAME`.
pub struct Plugin {
    name: String,
    feed: Feed,
    worker: Option<Worker<Reading>>,
    /// As of the last update. It outlasts a stop, so that a plugin keeps its value and its pace.
    last: Reading,
}

impl Plugin {
    /// A plugin that starts when something reads it.
    pub fn new(name: &str, feed: Feed) -> Self {
        Self {
            name: name.into(),
            feed,
            worker: None,
            last: Reading::default(),
        }
    }

    fn start(&self, update: &Update<'_>) -> Worker<Reading> {
        let (name, feed) = (self.name.clone(), self.feed.clone());
        Worker::spawn_with(
            "plugin",
            self.last.clone(),
            Some(update.waker()),
            move |leash| {
                Supervisor {
                    name: &name,
                    leash,
                    has_warned: Cell::new(false),
                }
                .run(&feed)
            },
        )
    }
}

impl Source for Plugin {
    fn fields(&self) -> Vec<Field> {
        vec![
            Field::new(
                format!("plugin.{}", self.name),
                Kind::Any,
                "The plugin's last good value.",
            ),
            Field::new(
                format!("stale.{}", self.name),
                Kind::Flag,
                "Whether it has failed since.",
            ),
        ]
    }

    fn update(&mut self, update: &mut Update<'_>) -> Option<Duration> {
        if self.worker.is_none() {
            self.worker = Some(self.start(update));
        }
        if let Some(worker) = &self.worker {
            self.last = worker.state().clone();
        }
        update.set(&format!("plugin.{}", self.name), self.last.value.clone());
        update.set(&format!("stale.{}", self.name), self.last.is_stale);
        None
    }

    fn stop(&mut self) {
        // Waited for, so that its processes are gone even if vfdash exits next.
        if let Some(worker) = self.worker.take() {
            self.last = worker.state().clone();
            // What a streaming program would have printed in the meantime is lost.
            self.last.is_stale |= matches!(self.feed, Feed::Command { every: None, .. })
                && self.last.value != Value::Unknown;
            worker.finish(Duration::from_millis(300));
        }
    }
}

impl Drop for Plugin {
    fn drop(&mut self) {
        self.stop();
    }
}

struct Supervisor<'a> {
    name: &'a str,
    leash: &'a Leash<Reading>,
    /// Whether the present run of failures has been logged.
    has_warned: Cell<bool>,
}

impl Supervisor<'_> {
    fn run(&self, feed: &Feed) -> Result<(), Released> {
        let mut retry = FIRST_RETRY;
        loop {
            let due = self.leash.state().due;
            if let Some(due) = due {
                self.leash
                    .sleep(due.saturating_duration_since(Instant::now()))?;
            }
            let started = Instant::now();
            let (outcome, every) = match feed {
                Feed::File { path, every } => (output::read_file(path), Some(*every)),
                Feed::Command {
                    words,
                    folder,
                    every,
                    timeout,
                } => (
                    self.run_program(words, folder, every.is_some(), *timeout)?,
                    *every,
                ),
            };
            // A file is empty while it is rewritten, and so is a download that failed quietly.
            let had_record = matches!(self.leash.state().value, Value::Map(_) | Value::List(_));
            let is_emptied = had_record && outcome == Ok(Value::Unknown);
            let outcome = if is_emptied {
                Err("its output is empty".into())
            } else {
                outcome
            };
            if outcome.is_ok() || every.is_none() && started.elapsed() > LONGEST_RETRY {
                retry = FIRST_RETRY;
            }
            let pause = match every {
                Some(every) if outcome.is_ok() => every.saturating_sub(started.elapsed()),
                Some(every) if matches!(feed, Feed::File { .. }) => every,
                _ => {
                    let longest = LONGEST_RETRY.max(every.unwrap_or_default());
                    let next = (retry * 2).min(longest);
                    std::mem::replace(&mut retry, next)
                }
            };
            self.leash.state().due = Some(Instant::now() + pause.max(program::BREATHER));
            self.publish(outcome);
        }
    }

    fn run_program(
        &self,
        words: &[String],
        folder: &Path,
        is_polled: bool,
        timeout: Option<Duration>,
    ) -> Result<Result<Value, String>, Released> {
        match Program::start(words, folder) {
            Err(cause) => Ok(Err(cause)),
            Ok(program) if is_polled => {
                program.run_once(self.leash, timeout.unwrap_or(DEFAULT_TIMEOUT))
            }
            Ok(program) => program
                .follow(self.leash, timeout, |line| self.publish(line))
                .map(Err),
        }
    }

    fn publish(&self, outcome: Result<Value, String>) {
        let old = self.leash.state().clone();
        let had_warned = self.has_warned.replace(outcome.is_err());
        let new = match outcome {
            Ok(value) => Reading {
                value,
                is_stale: false,
                due: old.due,
            },
            Err(cause) => {
                if !had_warned {
                    log::warn!("the plugin {} is stale: {cause}", self.name);
                }
                Reading {
                    is_stale: true,
                    ..old.clone()
                }
            }
        };
        if new != old {
            self.leash.publish(|reading| *reading = new);
        }
    }
}
