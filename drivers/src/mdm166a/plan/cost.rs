//! What each command costs in bytes, and what fits into a report.

pub(super) const ADDRESS_BYTES: u32 = 3;
/// The start of a write, before its columns.
pub(super) const HEADER_BYTES: u32 = 3;
pub(super) const COLUMN_BYTES: u32 = 2;
pub(super) const SYMBOL_BYTES: u32 = 4;
pub(super) const BRIGHTNESS_BYTES: u32 = 3;

/// Skipping a gap of any length takes a new address and a new header.
pub(super) const SKIP_BYTES: u32 = ADDRESS_BYTES + HEADER_BYTES;
/// The gap, of three columns, that costs as much to write through as to skip.
pub(super) const BREAK_EVEN_GAP: u32 = SKIP_BYTES / COLUMN_BYTES;

/// The limits that a plan keeps to. Only tests use others than the panel's.
#[derive(Clone, Copy)]
pub(crate) struct PlanLimits {
    /// The bytes of commands in one report.
    pub report_bytes: u32,
    pub max_write_columns: u32,
    /// How many writes one search may try, which bounds its time to tens of microseconds.
    pub max_tries: u32,
}

impl PlanLimits {
    /// A report has 64 bytes, of which the first is its length. A write takes 48 bytes of pixels.
    pub const PANEL: Self = Self {
        report_bytes: 63,
        max_write_columns: 24,
        max_tries: 1000,
    };
}
