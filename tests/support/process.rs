//! The processes that a test starts, and what they print.

use std::fs::File;
use std::path::PathBuf;
use std::process::{Child, Command, ExitStatus};
use std::time::{Duration, Instant};

use rustix::process::{Pid, Signal, kill_process};
use serde_json::Value as Json;

use super::wait::wait_for;

/// The time that a process gets between `SIGTERM` and `SIGKILL`.
const EXIT_TIMEOUT: Duration = Duration::from_secs(5);
const EXIT_POLL_INTERVAL: Duration = Duration::from_millis(2);

/// The exit code and the output of a process that has ended.
pub struct FinishedProcess {
    pub code: Option<i32>,
    pub stdout: String,
    /// Its standard error.
    pub log: String,
}

impl FinishedProcess {
    pub fn run(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        Self {
            code: output.status.code(),
            stdout: String::from_utf8_lossy(&output.stdout).into_owned(),
            log: String::from_utf8_lossy(&output.stderr).into_owned(),
        }
    }

    /// Asserts that it succeeded, and returns its standard output.
    #[track_caller]
    pub fn succeeds(self) -> String {
        assert_eq!(self.code, Some(0), "{}{}", self.stdout, self.log);
        self.stdout
    }

    #[track_caller]
    pub fn fails_with(self, words: &str) {
        assert!(
            self.code == Some(1) && self.log.contains(words),
            "no `{words}`; status {:?}:\n{}",
            self.code,
            self.log
        );
    }
}

/// A process that is ended when this is dropped.
pub struct BackgroundProcess {
    child: Child,
    stdout_path: PathBuf,
    log_path: PathBuf,
}

impl BackgroundProcess {
    pub fn spawn(command: &mut Command, stdout_path: PathBuf, log_path: PathBuf) -> Self {
        command.stdout(File::create(&stdout_path).unwrap());
        command.stderr(File::create(&log_path).unwrap());
        Self {
            child: command.spawn().unwrap(),
            stdout_path,
            log_path,
        }
    }

    pub fn id(&self) -> u32 {
        self.child.id()
    }

    /// Its standard error so far.
    pub fn log(&self) -> String {
        let bytes = std::fs::read(&self.log_path).unwrap_or_default();
        String::from_utf8_lossy(&bytes).into()
    }

    /// Its standard output so far.
    pub fn stdout(&self) -> String {
        let bytes = std::fs::read(&self.stdout_path).unwrap();
        String::from_utf8_lossy(&bytes).into()
    }

    /// Waits until the log has these words, and returns all of it.
    #[track_caller]
    pub fn wait_for_log(&self, words: &str) -> String {
        wait_for(|| self.log(), |log| log.contains(words))
    }

    /// The port at the end of the log line that has these words.
    pub fn wait_for_port(&self, words: &str) -> u16 {
        let log = self.wait_for_log(words);
        let line = log.lines().find(|line| line.contains(words)).unwrap();
        let port = line.trim_end_matches('/').rsplit(':').next().unwrap();
        port.parse().unwrap()
    }

    /// Each line so far of `vfdash state --follow`.
    pub fn states(&self) -> Vec<Json> {
        self.stdout()
            .lines()
            .filter_map(|line| serde_json::from_str(line).ok())
            .collect()
    }

    /// The last of [`Self::states`], or `null` before the first.
    pub fn latest_state(&self) -> Json {
        self.states().pop().unwrap_or_default()
    }

    /// Waits until the latest state has these values, by keys such as `media.title`.
    #[track_caller]
    pub fn wait_for_state(&self, expected: Json) -> Json {
        let expected = expected.as_object().unwrap();
        let is_right = |state: &Json| {
            let mut entries = expected.iter();
            entries.all(|(key, value)| has_value(state, key, value))
        };
        wait_for(|| self.latest_state(), is_right)
    }

    pub fn signal(&self, signal: Signal) {
        kill_process(Pid::from_child(&self.child), signal).unwrap();
    }

    #[track_caller]
    pub fn wait_for_exit(&mut self) -> ExitStatus {
        wait_for(|| self.child.try_wait().unwrap(), Option::is_some).unwrap()
    }

    pub fn is_running(&mut self) -> bool {
        self.child.try_wait().unwrap().is_none()
    }
}

impl Drop for BackgroundProcess {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("--- the log of process {}:\n{}", self.id(), self.log());
        }
        let start = Instant::now();
        if self.is_running() {
            self.signal(Signal::TERM);
        }
        while self.is_running() && start.elapsed() < EXIT_TIMEOUT {
            std::thread::sleep(EXIT_POLL_INTERVAL);
        }
        let _ = self.child.kill();
        self.child.wait().unwrap();
    }
}

fn has_value(state: &Json, key: &str, expected: &Json) -> bool {
    let pointer = format!("/{}", key.replace('.', "/"));
    match state.pointer(&pointer) {
        // As JSON values, 1 and 1.0 differ.
        Some(Json::Number(number)) => number.as_f64() == expected.as_f64(),
        found => found == Some(expected),
    }
}
