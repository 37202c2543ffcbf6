//! The depth-first search for a plan that fits into a given number of reports.

use std::collections::HashSet;

use super::bounds;
use super::columns::ColumnSet;
use super::cost::{ADDRESS_BYTES, PlanLimits};
use super::state::{PlanState, PlanStep};

/// A plan of at most `reports` reports, if one is found within the limit on tries.
pub(super) fn find_plan(
    start: PlanState,
    reports: u32,
    limits: PlanLimits,
) -> Option<Vec<PlanStep>> {
    let mut search = PlanSearch {
        limits,
        tries_left: limits.max_tries,
        steps: Vec::new(),
        visited: None,
    };
    if search.try_to_finish(&start, reports) {
        Some(search.steps)
    } else {
        None
    }
}

/// Each `try_` method says whether it finished the plan within `reports`, the open one included.
/// If it did, `steps` is the whole plan. If it did not, `steps` is as it was before the call.
struct PlanSearch {
    limits: PlanLimits,
    tries_left: u32,
    /// The steps that lead to the state which is being searched.
    steps: Vec<PlanStep>,
    /// Each state that was searched, with the reports that it had left. It is made on first use,
    /// because most searches end at the bounds of their first state.
    visited: Option<HashSet<(PlanState, u32)>>,
}

impl PlanSearch {
    fn try_to_finish(&mut self, state: &PlanState, reports: u32) -> bool {
        if reports == 0 || self.tries_left == 0 {
            // Even with nothing unsent, a plan is not finished until its last report has ended.
            return false;
        }
        let Some(slack) = bounds::slack(state, reports, self.limits) else {
            return false;
        };
        // A success ends the whole search, so a state that is met again has failed before.
        let visited = self.visited.get_or_insert_default();
        let is_new = visited.insert((*state, reports));
        if !is_new {
            return false;
        }

        if self.try_writes(state, reports, slack) {
            return true;
        }
        if self.try_ending_report(state, reports) {
            return true;
        }
        self.try_ending_report_with_address(state, reports)
    }

    /// Tries the writes from the address, and then those from the start of each run.
    fn try_writes(&mut self, state: &PlanState, reports: u32, slack: u32) -> bool {
        let columns = state.unsent.columns;
        let address = state.useful_address();
        if let Some(first) = address
            && self.try_writes_from(first, state, reports)
        {
            return true;
        }
        for first in columns.run_starts().iter() {
            let is_tried = Some(first) == address;
            if is_tried || bounds::extra_bytes_to_start_at(columns, first) > slack {
                continue;
            }
            if self.try_writes_from(first, state, reports) {
                return true;
            }
        }
        false
    }

    /// Tries the writes that start at `first`, from the longest to the shortest.
    fn try_writes_from(&mut self, first: u32, state: &PlanState, reports: u32) -> bool {
        for count in (1..=state.longest_write(first, self.limits)).rev() {
            if !has_useful_end(state.unsent.columns, first, count) {
                continue;
            }
            if self.tries_left == 0 {
                return false;
            }
            self.tries_left -= 1;

            let mut next = *state;
            self.steps.push(next.write(first, count));
            if self.try_to_finish(&next, reports) {
                return true;
            }
            self.steps.pop();
        }
        false
    }

    /// Tries to end the report here.
    fn try_ending_report(&mut self, state: &PlanState, reports: u32) -> bool {
        let mut next = *state;
        let end = next.end_report(self.limits);
        if self.try_next_report(end, &next, reports) {
            return true;
        }
        if !state.unsent.brightness {
            return false;
        }
        // Without the brightness, one more symbol may fit.
        let mut next = *state;
        let end = next.end_report_without_brightness(self.limits);
        self.try_next_report(end, &next, reports)
    }

    /// Tries to end the report with the address of each run, which the next report then saves.
    fn try_ending_report_with_address(&mut self, state: &PlanState, reports: u32) -> bool {
        if state.free_bytes < ADDRESS_BYTES {
            return false;
        }
        for column in state.unsent.columns.run_starts().iter() {
            let mut next = *state;
            self.steps.push(next.set_address(column));
            if self.try_ending_report(&next, reports) {
                return true;
            }
            self.steps.pop();
        }
        false
    }

    /// Adds `end`, which led to the state `next`, and goes on with one report fewer.
    fn try_next_report(&mut self, end: PlanStep, next: &PlanState, reports: u32) -> bool {
        self.steps.push(end);
        if next.is_done() {
            return true;
        }
        if self.try_to_finish(next, reports - 1) {
            return true;
        }
        self.steps.pop();
        false
    }
}

/// Whether a write of `count` columns from `first` ends where that can help.
fn has_useful_end(unsent: ColumnSet, first: u32, count: u32) -> bool {
    let last = first + count - 1;
    if unsent.contains(last) {
        return true;
    }
    // A write may end one column into a gap, if that saves the next report its address.
    let ends_just_after_run = count > 1 && unsent.contains(last - 1);
    ends_just_after_run && unsent.contains_this_or_next(last + 1)
}
