//! The first plan, which takes the columns from left to right and never goes back.

use super::cost::{BREAK_EVEN_GAP, PlanLimits};
use super::state::{PlanState, PlanStep};

/// Enough for most plans. A whole frame takes eight steps.
const USUAL_STEPS: usize = 12;

pub(super) fn plan_left_to_right(mut state: PlanState, limits: PlanLimits) -> Vec<PlanStep> {
    let mut steps = Vec::with_capacity(USUAL_STEPS);
    while !state.is_done() {
        while let Some((first, count)) = next_write(&state, limits) {
            steps.push(state.write(first, count));
        }
        steps.push(state.end_report(limits));
    }
    steps
}

/// The first column and the length of the next write, or `None` if the report should end.
fn next_write(state: &PlanState, limits: PlanLimits) -> Option<(u32, u32)> {
    let columns = state.unsent.columns;
    let first = columns.first()?;

    // Another piece of the same run would cost a header, and rarely save a report.
    let is_report_empty = state.free_bytes == limits.report_bytes;
    if state.address == Some(first) && !is_report_empty {
        return None;
    }

    // `count` reaches as far as the last changed column that was seen.
    let mut count = 0;
    for offset in 0..state.longest_write(first, limits) {
        if columns.contains(first + offset) {
            count = offset + 1;
            continue;
        }
        let gap = offset + 1 - count;
        if gap > BREAK_EVEN_GAP {
            break;
        }
    }
    (count > 0).then_some((first, count))
}
