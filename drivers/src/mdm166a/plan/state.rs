//! The steps of a plan, and what each does to a half-made plan.

use super::columns::ColumnSet;
use super::cost::{
    ADDRESS_BYTES, BRIGHTNESS_BYTES, COLUMN_BYTES, HEADER_BYTES, PlanLimits, SYMBOL_BYTES,
};

/// What has to be sent.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct UnsentChanges {
    pub columns: ColumnSet,
    /// How many symbols. They all cost the same, so it does not matter which.
    pub symbols: u32,
    pub brightness: bool,
}

/// One step of a plan. Addresses count columns here, not bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PlanStep {
    /// Writes `count` columns, and sets the address before that unless it is at `first` already.
    Write {
        first: u32,
        count: u32,
        sets_address: bool,
    },
    /// Uses the end of a report for the address of the next report's first write.
    SetAddress { column: u32 },
    /// Ends a report, after this many symbols and perhaps the brightness.
    EndReport { symbols: u32, brightness: bool },
}

/// All that matters of a half-made plan for how it can go on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct PlanState {
    pub unsent: UnsentChanges,
    /// The column that the panel would write next, if it is known.
    pub address: Option<u32>,
    /// What is left of the open report.
    pub free_bytes: u32,
}

impl PlanState {
    pub fn new(unsent: UnsentChanges, limits: PlanLimits) -> Self {
        Self {
            unsent,
            address: None,
            free_bytes: limits.report_bytes,
        }
    }

    pub fn is_done(&self) -> bool {
        self.unsent == UnsentChanges::default()
    }

    /// The address, if it is so near an unsent column that writing from there is cheaper than
    /// setting a new one.
    pub fn useful_address(&self) -> Option<u32> {
        let columns = self.unsent.columns;
        self.address
            .filter(|&address| columns.contains_this_or_next(address))
    }

    /// The most columns that one write from `first` can hold in the open report.
    pub fn longest_write(&self, first: u32, limits: PlanLimits) -> u32 {
        let pixel_bytes = self.free_bytes.saturating_sub(self.write_overhead(first));
        (pixel_bytes / COLUMN_BYTES).min(limits.max_write_columns)
    }

    /// The bytes that a write from `first` takes before its columns.
    fn write_overhead(&self, first: u32) -> u32 {
        if self.address == Some(first) {
            HEADER_BYTES
        } else {
            ADDRESS_BYTES + HEADER_BYTES
        }
    }

    /// Adds a write, which must fit.
    pub fn write(&mut self, first: u32, count: u32) -> PlanStep {
        let sets_address = self.address != Some(first);
        self.free_bytes -= self.write_overhead(first) + COLUMN_BYTES * count;
        self.unsent.columns = self.unsent.columns.without(ColumnSet::range(first, count));
        self.address = Some(first + count);
        PlanStep::Write {
            first,
            count,
            sets_address,
        }
    }

    /// Adds an address with no write, which must fit.
    pub fn set_address(&mut self, column: u32) -> PlanStep {
        self.free_bytes -= ADDRESS_BYTES;
        self.address = Some(column);
        PlanStep::SetAddress { column }
    }

    /// Adds the brightness if it is unsent and fits, and then ends the report.
    pub fn end_report(&mut self, limits: PlanLimits) -> PlanStep {
        let brightness = self.unsent.brightness && self.free_bytes >= BRIGHTNESS_BYTES;
        if brightness {
            self.unsent.brightness = false;
            self.free_bytes -= BRIGHTNESS_BYTES;
        }
        PlanStep::EndReport {
            symbols: self.fill_and_open_next_report(limits),
            brightness,
        }
    }

    /// Ends the report, and leaves the brightness for a later one.
    pub fn end_report_without_brightness(&mut self, limits: PlanLimits) -> PlanStep {
        PlanStep::EndReport {
            symbols: self.fill_and_open_next_report(limits),
            brightness: false,
        }
    }

    /// Fills the rest of the open report with symbols, and returns how many.
    fn fill_and_open_next_report(&mut self, limits: PlanLimits) -> u32 {
        let symbols = self.unsent.symbols.min(self.free_bytes / SYMBOL_BYTES);
        self.unsent.symbols -= symbols;
        self.free_bytes = limits.report_bytes;
        symbols
    }
}
