//! What a process has used, summed over its threads.

#[derive(Clone, Copy, Debug, Default)]
pub struct Usage {
    pub cpu_seconds: f64,
    pub wake_ups: u64,
    pub resident_kib: u64,
    pub threads: usize,
    pub open_files: usize,
    pub children: usize,
}

pub fn field(text: &str, name: &str) -> u64 {
    let line = text.lines().find_map(|line| line.strip_prefix(name));
    line.and_then(|line| line.split_whitespace().next()?.parse().ok()).unwrap_or(0)
}

impl Usage {
    pub fn of(process: u32) -> Self {
        let root = std::path::PathBuf::from(format!("/proc/{process}"));
        let read = |path: std::path::PathBuf| std::fs::read_to_string(path).unwrap_or_default();
        let mut usage = Self {
            resident_kib: field(&read(root.join("smaps_rollup")), "Rss:"),
            open_files: root.join("fd").read_dir().map_or(0, Iterator::count),
            ..Self::default()
        };
        for task in root.join("task").read_dir().into_iter().flatten().flatten() {
            usage.threads += 1;
            usage.children += read(task.path().join("children")).split_whitespace().count();
            usage.cpu_seconds += field(&read(task.path().join("schedstat")), "") as f64 / 1e9;
            usage.wake_ups += field(&read(task.path().join("status")), "voluntary_ctxt_switches:");
        }
        usage
    }
}
