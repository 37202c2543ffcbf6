//! Lower bounds, by which the search drops a state early. The [planner's docs](super) derive each.

use super::columns::ColumnSet;
use super::cost::{
    ADDRESS_BYTES, BREAK_EVEN_GAP, BRIGHTNESS_BYTES, COLUMN_BYTES, HEADER_BYTES, PlanLimits,
    SKIP_BYTES, SYMBOL_BYTES,
};
use super::state::PlanState;

/// The widest gap inside a span. It is the widest that is cheaper to write through than to skip.
const MAX_SPAN_GAP: u32 = BREAK_EVEN_GAP - 1;

/// How many bytes the rest of the plan can waste, or `None` if it cannot fit into `reports`.
/// These include the open report, so there is at least one.
pub(super) fn slack(state: &PlanState, reports: u32, limits: PlanLimits) -> Option<u32> {
    let columns = state.unsent.columns;
    let later_reports = reports - 1;

    let free_bytes = state.free_bytes + later_reports * limits.report_bytes;
    let slack = free_bytes.checked_sub(min_bytes(state))?;
    if min_bytes_for_cuts(columns, limits) > slack {
        return None;
    }

    let columns_now = max_columns(state.free_bytes, limits);
    let columns_later = later_reports * max_columns(limits.report_bytes, limits);
    if columns.count() > columns_now + columns_later {
        return None;
    }
    Some(slack)
}

/// The bound on starts: what a write from the run at `first` costs on top of [`min_bytes`].
pub(super) fn extra_bytes_to_start_at(columns: ColumnSet, first: u32) -> u32 {
    let counted_columns = columns.gap_before(first).min(BREAK_EVEN_GAP);
    SKIP_BYTES - COLUMN_BYTES * counted_columns
}

/// The bound on bytes: no way to finish takes fewer.
fn min_bytes(state: &PlanState) -> u32 {
    // Each gap is either written through, or costs as much as three columns to skip.
    let covered = state.unsent.columns.extended().extended().extended();
    let mut bytes = COLUMN_BYTES * covered.count() + SYMBOL_BYTES * state.unsent.symbols;
    if state.useful_address().is_some() {
        bytes -= ADDRESS_BYTES;
    }
    if state.unsent.brightness {
        bytes += BRIGHTNESS_BYTES;
    }
    bytes
}

/// The bound on cuts: what spans that are too long for one write cost on top of [`min_bytes`].
fn min_bytes_for_cuts(columns: ColumnSet, limits: PlanLimits) -> u32 {
    let wide_gap_ends = columns.wide_gap_ends();
    // This fills the gaps inside each span, and also adds two columns after its end.
    let mut padded_spans = columns.extended().extended();
    let mut bytes = 0;
    while let Some(first) = padded_spans.first() {
        let padded_length = padded_spans.run_length(first);
        let padded_span = ColumnSet::range(first, padded_length);
        padded_spans = padded_spans.without(padded_span);

        let length = padded_length - MAX_SPAN_GAP;
        let has_gap_of_two = padded_span.overlaps(wide_gap_ends);
        if has_gap_of_two {
            // A cut there leaves two columns out, which makes it a byte cheaper than a header.
            let cuts = (length + 1) / (limits.max_write_columns + 2);
            bytes += cuts * (SKIP_BYTES - MAX_SPAN_GAP * COLUMN_BYTES);
        } else {
            let cuts = (length - 1) / (limits.max_write_columns + 1);
            bytes += cuts * HEADER_BYTES;
        }
    }
    bytes
}

/// The bound on columns: the most that fit into `free_bytes` of one report.
fn max_columns(free_bytes: u32, limits: PlanLimits) -> u32 {
    let after_one_header = free_bytes.saturating_sub(HEADER_BYTES) / COLUMN_BYTES;
    let in_one_write = after_one_header.min(limits.max_write_columns);
    let in_several_writes = free_bytes.saturating_sub(2 * HEADER_BYTES) / COLUMN_BYTES;
    in_one_write.max(in_several_writes)
}
