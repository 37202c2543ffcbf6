//! What a process has used, summed over its threads.

use std::path::PathBuf;

#[derive(Clone, Copy, Debug, Default)]
pub struct Usage {
    pub cpu_seconds: f64,
    pub wake_ups: u64,
    pub resident_kib: u64,
    pub threads: usize,
    pub open_files: usize,
    pub children: usize,
}

/// The number after `name`, on the first line that starts with it.
pub fn field(text: &str, name: &str) -> Option<u64> {
    let rest = text.lines().find_map(|line| line.strip_prefix(name))?;
    rest.split_whitespace().next()?.parse().ok()
}

impl Usage {
    /// Fails for a process that has ended, which would otherwise seem to use nothing.
    #[track_caller]
    pub fn of(process: u32) -> Self {
        Self::if_running(process).unwrap_or_else(|| panic!("process {process} has ended"))
    }

    pub fn if_running(process: u32) -> Option<Self> {
        let root = PathBuf::from(format!("/proc/{process}"));
        // A thread may end while it is read.
        let read = |path: PathBuf| std::fs::read_to_string(path).unwrap_or_default();
        let mut usage = Self {
            open_files: root.join("fd").read_dir().ok()?.count(),
            ..Self::default()
        };
        for task in root.join("task").read_dir().ok()?.flatten() {
            usage.threads += 1;
            usage.children += read(task.path().join("children"))
                .split_whitespace()
                .count();
            usage.cpu_seconds +=
                field(&read(task.path().join("schedstat")), "").unwrap_or(0) as f64 / 1e9;
            usage.wake_ups += field(
                &read(task.path().join("status")),
                "voluntary_ctxt_switches:",
            )
            .unwrap_or(0);
        }
        // Last, since it also shows that the process lived through the reads above.
        usage.resident_kib =
            field(&read(root.join("smaps_rollup")), "Rss:").filter(|&kib| kib > 0)?;
        Some(usage)
    }
}
