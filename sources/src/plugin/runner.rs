//! The thread of one plugin, which runs it again and again.

use std::time::{Duration, Instant};

use vfdash_core::{Backoff, Value};

use super::feed::Feed;
use super::output::{PluginResult, read_file};
use super::process::{MIN_VALUE_INTERVAL, PluginProcess};
use crate::worker::{StopReason, WorkerContext};

const MIN_RETRY_PAUSE: Duration = Duration::from_millis(250);
/// The pauses of a plugin with a longer interval grow up to that interval.
const MAX_RETRY_PAUSE: Duration = Duration::from_secs(60);
/// After a streaming program has run for longer than this, retries are quick again.
const STABLE_RUN: Duration = Duration::from_secs(60);
/// For one run of a program that has an interval.
const DEFAULT_TIMEOUT: Duration = Duration::from_secs(30);

/// What a plugin's thread shares with its source.
#[derive(Clone, Default)]
pub(super) struct PluginState {
    /// The last good value.
    pub value: Value,
    /// Whether the plugin has failed since.
    pub is_stale: bool,
    next_run: Option<Instant>,
}

pub(super) struct PluginRunner<'a> {
    name: &'a str,
    feed: &'a Feed,
    context: &'a WorkerContext<PluginState>,
    backoff: Backoff,
    /// Whether the present series of failures has been logged.
    has_warned: bool,
}

impl<'a> PluginRunner<'a> {
    pub fn new(name: &'a str, feed: &'a Feed, context: &'a WorkerContext<PluginState>) -> Self {
        let max_pause = MAX_RETRY_PAUSE.max(feed.interval().unwrap_or_default());
        Self {
            name,
            feed,
            context,
            backoff: Backoff::new(MIN_RETRY_PAUSE, max_pause),
            has_warned: false,
        }
    }

    pub fn run(&mut self) -> Result<(), StopReason> {
        loop {
            let next_run = self.context.state().next_run;
            if let Some(next_run) = next_run {
                let wait = next_run.saturating_duration_since(Instant::now());
                self.context.sleep(wait)?;
            }
            let started = Instant::now();
            let mut result = self.run_once()?;

            // A file is empty while it is rewritten, and so is a download that failed quietly.
            let had_structure =
                matches!(self.context.state().value, Value::Map(_) | Value::List(_));
            if had_structure && result == Ok(Value::Unknown) {
                result = Err("its output is empty".into());
            }

            let pause = self.pause_after(&result, started.elapsed());
            self.context.state().next_run = Some(Instant::now() + pause.max(MIN_VALUE_INTERVAL));
            self.publish(result);
        }
    }

    /// Reads the file, or runs the program until it ends. For a streaming program, that end is
    /// always a failure.
    fn run_once(&mut self) -> Result<PluginResult, StopReason> {
        match self.feed {
            Feed::File { path, .. } => Ok(read_file(path)),
            Feed::Command {
                words,
                folder,
                every,
                timeout,
            } => {
                let process = match PluginProcess::start(words, folder) {
                    Ok(process) => process,
                    Err(cause) => return Ok(Err(cause)),
                };
                if every.is_some() {
                    return process.read_to_exit(self.context, timeout.unwrap_or(DEFAULT_TIMEOUT));
                }
                let cause = process.stream(self.context, *timeout, |line| self.publish(line))?;
                Ok(Err(cause))
            }
        }
    }

    fn pause_after(&mut self, result: &PluginResult, run_time: Duration) -> Duration {
        let Some(interval) = self.feed.interval() else {
            if run_time > STABLE_RUN {
                self.backoff.reset();
            }
            return self.backoff.next_pause();
        };
        if result.is_ok() {
            self.backoff.reset();
            interval.saturating_sub(run_time)
        } else if matches!(self.feed, Feed::File { .. }) {
            interval
        } else {
            self.backoff.next_pause()
        }
    }

    /// Wakes the source only if something has changed.
    fn publish(&mut self, result: PluginResult) {
        let old = self.context.state().clone();
        match result {
            Ok(value) => {
                self.has_warned = false;
                if old.is_stale || old.value != value {
                    self.context.publish(|state| {
                        state.value = value;
                        state.is_stale = false;
                    });
                }
            }
            Err(cause) => {
                if !self.has_warned {
                    log::warn!("the plugin {} is stale: {cause}", self.name);
                    self.has_warned = true;
                }
                if !old.is_stale {
                    self.context.publish(|state| state.is_stale = true);
                }
            }
        }
    }
}
