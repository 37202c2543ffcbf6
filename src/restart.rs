//! Starting again as the same process, without what was stuck.
//!
//! A thread cannot be stopped from outside, so the process executes itself anew. What the new one
//! has to know is in an environment variable.

use std::os::unix::fs::MetadataExt;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;
use std::time::{Duration, SystemTime};

use rustix::process::WaitOptions;
use serde::{Deserialize, Serialize};

const VARIABLE: &str = "VFDASH_RESTART";

static INHERITED: LazyLock<Option<Restart>> = LazyLock::new(|| {
    let restart: Restart = serde_json::from_str(&std::env::var(VARIABLE).ok()?).ok()?;
    // Plugins get the variable too, and one of them may run vfdash.
    (restart.process == std::process::id()).then_some(restart)
});

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Restart {
    process: u32,
    /// How long it had run, earlier restarts included.
    pub uptime: Duration,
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

/// `None` at the first start.
pub fn inherited() -> Option<&'static Restart> {
    INHERITED.as_ref()
}

/// Why this script is not to be loaded, unless it has been saved since it was stuck.
pub fn why_left_out(path: &Path) -> Option<String> {
    let file = path.display().to_string();
    let stuck = inherited()?
        .scripts
        .iter()
        .find(|script| script.file == file)?;
    // Unlike the time of modification, this one also moves when another file is renamed to it.
    let changed = path
        .metadata()
        .map(|file| Duration::new(file.ctime().max(0) as u64, file.ctime_nsec() as u32));
    let is_saved_since =
        changed.is_ok_and(|changed| stuck.since < changed && changed <= wall_time());
    (!is_saved_since).then(|| {
        format!(
            "it {}, and is left out until it is saved again",
            stuck.fault
        )
    })
}

pub fn is_source_left_out(name: &str) -> bool {
    inherited().is_some_and(|restart| restart.sources.iter().any(|source| source == name))
}

/// The plugins that were killed for a restart are still this process's children.
pub fn reap_earlier_children() {
    if inherited().is_some() {
        while let Ok(Some(_)) = rustix::process::wait(WaitOptions::NOHANG) {}
    }
}

fn wall_time() -> Duration {
    SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default()
}

impl Restart {
    /// What is left out now stays so.
    pub fn next(uptime: Duration) -> Self {
        Self {
            process: std::process::id(),
            uptime,
            ..inherited().cloned().unwrap_or_default()
        }
    }

    pub fn leave_out_script(&mut self, file: &str, fault: &str, stuck_for: Duration) {
        self.scripts.retain(|script| script.file != file);
        let since = wall_time().saturating_sub(stuck_for);
        self.scripts.push(StuckScript {
            file: file.into(),
            fault: fault.into(),
            since,
        });
    }

    pub fn leave_out_source(&mut self, name: &str) {
        self.sources.push(name.into());
    }

    /// Returns only if it fails.
    pub fn execute(&self) -> std::io::Error {
        let mut arguments = std::env::args_os();
        // By its path, so that the process keeps its name. The link also leads to a file that has been replaced.
        let program = std::env::current_exe().ok().filter(|path| path.exists());
        Command::new(program.unwrap_or_else(|| PathBuf::from("/proc/self/exe")))
            .arg0(arguments.next().unwrap_or_default())
            .args(arguments)
            .env(VARIABLE, serde_json::to_string(self).unwrap_or_default())
            .exec()
    }
}
