//! One run of a plugin's program.

use std::io::Read;
use std::os::fd::{AsFd, OwnedFd};
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::Mutex;
use std::time::{Duration, Instant};

use rustix::process::{Pid, PidfdFlags, Signal, kill_process_group, pidfd_open};
use vfdash_core::Value;

use super::output::{MOST_BYTES, parse, too_much};
use crate::worker::{Leash, Released, lock};

/// The pause after each value. A faster program waits at its full pipe, and only its last line counts.
pub(super) const BREATHER: Duration = Duration::from_millis(25);
const CHUNK: usize = 64 * 1024;

/// The process group of each program that has not been reaped; `None` once no more may start.
static GROUPS: Mutex<Option<Vec<Pid>>> = Mutex::new(Some(Vec::new()));

/// Kills the programs of all plugins, and lets no more start. It is for a process that must end
/// while the thread that owns the plugins is stuck.
pub fn end_all_plugins() {
    let mut groups = lock(&GROUPS);
    for group in groups.take().unwrap_or_default() {
        let _ = kill_process_group(group, Signal::KILL);
    }
}

/// Dropping it ends the program and all that it started.
pub(super) struct Program {
    child: Child,
    /// Readable once the program has exited. Kernels before 5.3 have none.
    exit: Option<OwnedFd>,
    output: Vec<u8>,
    last_complaint: String,
    has_ended: bool,
    is_reaped: bool,
}

impl Program {
    pub fn start(words: &[String], folder: &Path) -> Result<Self, String> {
        let (name, arguments) = words.split_first().ok_or("its command is empty")?;
        let mut command = Command::new(if name.contains('/') {
            folder.join(name)
        } else {
            name.into()
        });
        if folder.is_dir() {
            command.current_dir(folder);
        }
        command
            .args(arguments)
            .stdin(Stdio::null())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .process_group(0);
        let mut groups = lock(&GROUPS);
        let groups = groups.as_mut().ok_or("vfdash is ending")?;
        let child = command
            .spawn()
            .map_err(|error| format!("cannot start {name}: {error}"))?;
        let pid = Pid::from_child(&child);
        groups.push(pid);
        let exit = pidfd_open(pid, PidfdFlags::empty()).ok();
        Ok(Self {
            child,
            exit,
            output: Vec::new(),
            last_complaint: String::new(),
            has_ended: false,
            is_reaped: false,
        })
    }

    /// The value that it has printed by the time it exits.
    pub fn run_once<T>(
        mut self,
        leash: &Leash<T>,
        timeout: Duration,
    ) -> Result<Result<Value, String>, Released> {
        let deadline = Instant::now() + timeout;
        while !self.has_ended {
            let Some(left) = deadline.checked_duration_since(Instant::now()) else {
                return Ok(Err(format!("it did not finish in {timeout:?}")));
            };
            self.read(leash, Some(left))?;
            if self.output.len() > MOST_BYTES {
                return Ok(Err(too_much()));
            }
        }
        Ok(self.end().and_then(|()| parse(&self.output)))
    }

    /// Passes on its lines, and returns why it ended.
    pub fn follow<T>(
        mut self,
        leash: &Leash<T>,
        timeout: Option<Duration>,
        mut publish: impl FnMut(Result<Value, String>),
    ) -> Result<String, Released> {
        let mut heard_at = Instant::now();
        while !self.has_ended {
            let left = timeout.map(|timeout| timeout.saturating_sub(heard_at.elapsed()));
            if left.is_some_and(|left| left.is_zero()) {
                return Ok(format!(
                    "it printed nothing for {:?}",
                    timeout.unwrap_or_default()
                ));
            }
            self.read(leash, left)?;
            let complete = self
                .output
                .iter()
                .rposition(|&byte| byte == b'\n')
                .map_or(0, |at| at + 1);
            let lines = self.output.drain(
                ..if self.has_ended {
                    self.output.len()
                } else {
                    complete
                },
            );
            if let Some(line) = lines
                .as_slice()
                .rsplit(|&byte| byte == b'\n')
                .find(|it| !it.trim_ascii().is_empty())
            {
                heard_at = Instant::now();
                publish(parse(line));
            }
            drop(lines);
            if complete > 0 {
                leash.sleep(BREATHER)?;
            }
            if self.output.len() > MOST_BYTES {
                return Ok(too_much());
            }
        }
        Ok(self.end().err().unwrap_or_else(|| {
            "it has exited; give it `every` if it should run again and again".into()
        }))
    }

    fn read<T>(&mut self, leash: &Leash<T>, timeout: Option<Duration>) -> Result<(), Released> {
        let Child { stdout, stderr, .. } = &mut self.child;
        let inputs = [
            stdout.as_ref().map(AsFd::as_fd),
            stderr.as_ref().map(AsFd::as_fd),
            self.exit.as_ref().map(AsFd::as_fd),
        ];
        let [has_output, has_complaint, has_exited] = leash.wait(inputs, timeout)?;
        if has_output {
            read_chunk(stdout, &mut self.output);
        }
        if has_complaint {
            let mut bytes = Vec::new();
            read_chunk(stderr, &mut bytes);
            if let Some(line) = String::from_utf8_lossy(&bytes)
                .trim_end()
                .lines()
                .next_back()
            {
                self.last_complaint = crate::one_line(line).chars().take(200).collect();
                leash.sleep(BREATHER)?;
            }
        }
        // A child of its own may hold the pipe open, so the exit counts once the pipe is empty.
        self.has_ended = has_exited && !has_output
            || self.exit.is_none() && stdout.is_none() && stderr.is_none();
        Ok(())
    }

    fn end(&mut self) -> Result<(), String> {
        // The group's id stays ours until its leader is reaped, which is why that comes second.
        if !std::mem::replace(&mut self.is_reaped, true) {
            let group = Pid::from_child(&self.child);
            let _ = kill_process_group(group, Signal::KILL);
            if let Some(groups) = &mut *lock(&GROUPS) {
                groups.retain(|other| *other != group);
            }
        }
        match self.child.wait() {
            Ok(status) if status.success() => Ok(()),
            Ok(status) if self.last_complaint.is_empty() => Err(format!("it ended with {status}")),
            Ok(status) => Err(format!("it ended with {status}: {}", self.last_complaint)),
            Err(error) => Err(error.to_string()),
        }
    }
}

impl Drop for Program {
    fn drop(&mut self) {
        let _ = self.end();
    }
}

/// Appends what a ready pipe holds, and closes it at its end.
fn read_chunk(pipe: &mut Option<impl Read>, bytes: &mut Vec<u8>) {
    let start = bytes.len();
    bytes.resize(start + CHUNK, 0);
    let count = pipe
        .as_mut()
        .and_then(|pipe| pipe.read(&mut bytes[start..]).ok())
        .unwrap_or(0);
    bytes.truncate(start + count);
    if count == 0 {
        *pipe = None;
    }
}
