//! Starting again as the same process, without what was stuck.
//!
//! A thread cannot be stopped from outside, so the process executes itself anew. What the new one
//! has to know is in an environment variable.

use std::os::unix::fs::MetadataExt;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;
use std::time::Duration;

use rustix::process::WaitOptions;
use serde::{Deserialize, Serialize};

use crate::wait::wall_time;

const VARIABLE: &str = "VFDASH_RESTART";

/// `None` at the first start.
static INHERITED: LazyLock<Option<RestartState>> = LazyLock::new(|| {
    let text = std::env::var(VARIABLE).ok()?;
    let state: RestartState = serde_json::from_str(&text).ok()?;
    // Plugins get the variable too, and one of them may run vfdash.
    (state.process == std::process::id()).then_some(state)
});

#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct RestartState {
    process: u32,
    /// How long it had run, earlier restarts included.
    uptime: Duration,
    scripts: Vec<StuckScript>,
    sources: Vec<String>,
}

#[derive(Clone, Serialize, Deserialize)]
struct StuckScript {
    file: String,
    /// What it did, as in "held up vfdash for 5 s".
    fault: String,
    /// On the wall clock. A save after this may have mended it.
    since: Duration,
}

pub fn is_restarted() -> bool {
    INHERITED.is_some()
}

/// How long the process ran before its last restart.
pub(super) fn earlier_uptime() -> Duration {
    INHERITED
        .as_ref()
        .map_or(Duration::ZERO, |state| state.uptime)
}

/// Why this script is not to be loaded, unless it has been saved since it was stuck.
pub fn why_script_is_left_out(path: &Path) -> Option<String> {
    let scripts = &INHERITED.as_ref()?.scripts;
    let file = path.display().to_string();
    let stuck = scripts.iter().find(|script| script.file == file)?;
    if is_saved_since(path, stuck.since) {
        return None;
    }
    Some(format!(
        "it {}, and is left out until it is saved again",
        stuck.fault
    ))
}

fn is_saved_since(path: &Path, since: Duration) -> bool {
    let Ok(metadata) = path.metadata() else {
        return false;
    };
    // Unlike the time of modification, this one also moves when another file is renamed to it.
    let changed = Duration::new(metadata.ctime().max(0) as u64, metadata.ctime_nsec() as u32);
    since < changed && changed <= wall_time()
}

pub fn is_source_left_out(name: &str) -> bool {
    let Some(state) = INHERITED.as_ref() else {
        return false;
    };
    state.sources.iter().any(|source| source == name)
}

/// The plugins that were killed for a restart are still this process's children.
pub fn reap_earlier_children() {
    if is_restarted() {
        while let Ok(Some(_)) = rustix::process::wait(WaitOptions::NOHANG) {}
    }
}

impl RestartState {
    /// What is left out now stays so.
    pub fn next(uptime: Duration) -> Self {
        Self {
            process: std::process::id(),
            uptime,
            ..INHERITED.clone().unwrap_or_default()
        }
    }

    pub fn leave_out_script(&mut self, file: &str, fault: &str, stuck_for: Duration) {
        self.scripts.retain(|script| script.file != file);
        self.scripts.push(StuckScript {
            file: file.into(),
            fault: fault.into(),
            since: wall_time().saturating_sub(stuck_for),
        });
    }

    pub fn leave_out_source(&mut self, name: &str) {
        self.sources.push(name.into());
    }

    /// Returns only if it fails.
    pub fn execute(&self) -> std::io::Error {
        let program = match std::env::current_exe() {
            // By its path, so that the process keeps its name.
            Ok(path) if path.exists() => path,
            // The link also leads to a file that has been replaced.
            _ => PathBuf::from("/proc/self/exe"),
        };
        let mut arguments = std::env::args_os();
        Command::new(program)
            .arg0(arguments.next().unwrap_or_default())
            .args(arguments)
            .env(VARIABLE, serde_json::to_string(self).unwrap_or_default())
            .exec()
    }
}
