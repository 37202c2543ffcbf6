//! One run of a plugin's program.

use std::io::Read;
use std::os::fd::{AsFd, OwnedFd};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use rustix::process::{Pid, PidfdFlags, pidfd_open};

use super::output::{MAX_BYTES, PluginResult, parse, too_long_message};
use super::process_groups::{kill_group, spawn_group};
use crate::text::one_line;
use crate::worker::{StopReason, WorkerContext};

/// The pause after each value. A faster program waits at its full pipe, and only its last line
/// counts.
pub(super) const MIN_VALUE_INTERVAL: Duration = Duration::from_millis(25);
const CHUNK_BYTES: usize = 64 * 1024;
const MAX_ERROR_CHARACTERS: usize = 200;

/// Dropping it ends the program and all that it started.
pub(super) struct PluginProcess {
    child: Child,
    /// Readable once the program has exited. Kernels before 5.3 have none.
    pidfd: Option<OwnedFd>,
    /// What it has printed, and has not been parsed yet.
    output: Vec<u8>,
    /// The last line on its standard error.
    last_error_line: String,
    has_ended: bool,
    is_killed: bool,
}

impl PluginProcess {
    pub fn start(words: &[String], folder: &Path) -> Result<Self, String> {
        let (name, arguments) = words.split_first().ok_or("its command is empty")?;
        let program = if name.contains('/') {
            folder.join(name)
        } else {
            PathBuf::from(name)
        };
        let mut command = Command::new(program);
        if folder.is_dir() {
            command.current_dir(folder);
        }
        command
            .args(arguments)
            .stdin(Stdio::null())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        let child = spawn_group(&mut command, name)?;
        let pidfd = pidfd_open(Pid::from_child(&child), PidfdFlags::empty()).ok();
        Ok(Self {
            child,
            pidfd,
            output: Vec::new(),
            last_error_line: String::new(),
            has_ended: false,
            is_killed: false,
        })
    }

    /// The value that it has printed by the time it exits.
    pub fn read_to_exit<T>(
        mut self,
        context: &WorkerContext<T>,
        timeout: Duration,
    ) -> Result<PluginResult, StopReason> {
        let deadline = Instant::now() + timeout;
        while !self.has_ended {
            let Some(remaining) = deadline.checked_duration_since(Instant::now()) else {
                return Ok(Err(format!("it did not finish in {timeout:?}")));
            };
            self.read_pipes(context, Some(remaining))?;
            if self.output.len() > MAX_BYTES {
                return Ok(Err(too_long_message()));
            }
        }
        Ok(self.kill_and_reap().and_then(|()| parse(&self.output)))
    }

    /// Passes on its lines, and returns why it ended. `timeout` is how long it may be silent.
    pub fn stream<T>(
        mut self,
        context: &WorkerContext<T>,
        timeout: Option<Duration>,
        mut publish: impl FnMut(PluginResult),
    ) -> Result<String, StopReason> {
        let mut last_line_at = Instant::now();
        while !self.has_ended {
            let remaining = timeout.map(|timeout| timeout.saturating_sub(last_line_at.elapsed()));
            if let Some(timeout) = timeout
                && remaining == Some(Duration::ZERO)
            {
                return Ok(format!("it printed nothing for {timeout:?}"));
            }
            self.read_pipes(context, remaining)?;

            let last_newline = self.output.iter().rposition(|&byte| byte == b'\n');
            // A line is complete at its newline, or when the program has ended.
            let complete_length = if self.has_ended {
                self.output.len()
            } else {
                last_newline.map_or(0, |index| index + 1)
            };
            if let Some(line) = last_nonblank_line(&self.output[..complete_length]) {
                last_line_at = Instant::now();
                publish(parse(line));
            }
            self.output.drain(..complete_length);

            if last_newline.is_some() {
                context.sleep(MIN_VALUE_INTERVAL)?;
            }
            if self.output.len() > MAX_BYTES {
                return Ok(too_long_message());
            }
        }
        match self.kill_and_reap() {
            Ok(()) => Ok("it has exited; give it `every` if it should run again and again".into()),
            Err(cause) => Ok(cause),
        }
    }

    /// Waits for output, the exit or the timeout, and reads what there is.
    fn read_pipes<T>(
        &mut self,
        context: &WorkerContext<T>,
        timeout: Option<Duration>,
    ) -> Result<(), StopReason> {
        let inputs = [
            self.child.stdout.as_ref().map(AsFd::as_fd),
            self.child.stderr.as_ref().map(AsFd::as_fd),
            self.pidfd.as_ref().map(AsFd::as_fd),
        ];
        let [has_stdout, has_stderr, has_exited] = context.wait_for_input(inputs, timeout)?;
        if has_stdout {
            read_chunk(&mut self.child.stdout, &mut self.output);
        }
        if has_stderr {
            let mut bytes = Vec::new();
            read_chunk(&mut self.child.stderr, &mut bytes);
            let text = String::from_utf8_lossy(&bytes);
            if let Some(line) = text.trim_end().lines().next_back() {
                self.last_error_line = one_line(line).chars().take(MAX_ERROR_CHARACTERS).collect();
                context.sleep(MIN_VALUE_INTERVAL)?;
            }
        }
        self.has_ended = if self.pidfd.is_some() {
            // A child of its own may hold the pipe open, so the exit counts once the pipe is empty.
            has_exited && !has_stdout
        } else {
            self.child.stdout.is_none() && self.child.stderr.is_none()
        };
        Ok(())
    }

    /// Fails unless the program had exited with success.
    fn kill_and_reap(&mut self) -> Result<(), String> {
        // The group's id stays ours until its leader is reaped, which is why that comes second.
        if !self.is_killed {
            self.is_killed = true;
            kill_group(&self.child);
        }
        let status = self.child.wait().map_err(|error| error.to_string())?;
        if status.success() {
            Ok(())
        } else if self.last_error_line.is_empty() {
            Err(format!("it ended with {status}"))
        } else {
            Err(format!("it ended with {status}: {}", self.last_error_line))
        }
    }
}

impl Drop for PluginProcess {
    fn drop(&mut self) {
        let _ = self.kill_and_reap();
    }
}

fn last_nonblank_line(bytes: &[u8]) -> Option<&[u8]> {
    let mut lines = bytes.rsplit(|&byte| byte == b'\n');
    lines.find(|line| !line.trim_ascii().is_empty())
}

/// Appends what a ready pipe holds, and closes it at its end.
fn read_chunk(pipe: &mut Option<impl Read>, bytes: &mut Vec<u8>) {
    let Some(reader) = pipe else { return };
    let start = bytes.len();
    bytes.resize(start + CHUNK_BYTES, 0);
    let count = reader.read(&mut bytes[start..]).unwrap_or(0);
    bytes.truncate(start + count);
    if count == 0 {
        *pipe = None;
    }
}
