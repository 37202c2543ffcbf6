//! Measuring the memory that the process uses.

#[derive(Clone, Copy, Default)]
pub enum MemoryMeter {
    /// Asks the allocator, which is exact and quick.
    Heap(fn() -> usize),
    /// Asks the kernel. That is slower, and misses the reuse of memory that was freed before.
    #[default]
    Resident,
}

impl MemoryMeter {
    pub fn bytes(self) -> u64 {
        match self {
            Self::Heap(allocated) => allocated() as u64,
            Self::Resident => resident_pages().unwrap_or(0) * rustix::param::page_size() as u64,
        }
    }
}

/// The second figure in `statm`.
fn resident_pages() -> Option<u64> {
    let statm = std::fs::read_to_string("/proc/self/statm").ok()?;
    statm.split(' ').nth(1)?.parse().ok()
}
