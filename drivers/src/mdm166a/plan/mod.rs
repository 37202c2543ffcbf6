//! Packs the changes of one flush into the fewest USB reports.
//!
//! # The problem
//!
//! The input is [`UnsentChanges`]: which of the 96 columns have changed, how many symbols have,
//! and whether the brightness has. The output is a list of [`PlanStep`]s that sends them all.
//! Each report is one USB transfer, normally padded to 64 bytes, so the planner saves reports,
//! not bytes. Of two plans with as many reports, it keeps the one that it found first.
//!
//! A *run* is a row of changed columns with no unchanged one between them. A *gap* is the
//! unchanged columns between two runs. A *span* is one or more runs that are joined by gaps of
//! one or two columns.
//!
//! # The cost model
//!
//! | Command | Bytes |
//! | --- | --- |
//! | set the address | 3 |
//! | write `n` columns at the address, for `n` from 1 to 24 | 3 (the header) + 2`n` |
//! | set one symbol | 4 |
//! | set the brightness | 3 |
//!
//! - A report holds 63 bytes of commands, and no command is split between two reports.
//! - A write moves the panel's address to the column after its last one. The address lasts from
//!   one report to the next, so a write that goes on from there only needs its header.
//! - The address is not known at the start of a flush, so the first write sets it.
//! - An unchanged column may be written too. Writing through a gap of `g` columns costs 2`g`
//!   bytes. Skipping it costs 6, for a new address and a new header.
//! - The order of the commands is free. Symbols and the brightness go at the ends of reports,
//!   into the space that the writes leave.
//!
//! All that matters of a half-made plan is what is still unsent, where the address is, and how
//! many bytes of the open report are free. That is a [`PlanState`].
//!
//! # The first plan
//!
//! [`greedy`] goes from left to right. Each write starts at the first unsent column and is as
//! long as fits. It goes through gaps of up to three columns, and ends on a changed column. The
//! report ends when no write fits, or when the last write stopped in the middle of a run.
//!
//! # The search
//!
//! If the best plan so far has `n` reports, [`search`] looks for one with at most `n` - 1. This is
//! repeated until it finds none. The first plan is nearly always the best, and then the bounds
//! below usually end the search at its first state, before it allocates anything.
//!
//! The search is depth first, and takes the first plan that fits. From each state it tries these
//! steps, in this order:
//!
//! 1. **A write.** It starts at the address, if the column there or the next one is unsent; then
//!    at the start of each run, from left to right. For each start, the longest write comes
//!    first. A write ends on an unsent column, or on the first column of a gap of one or two:
//!    those two bytes can save the next report its address.
//! 2. **The end of the report**, with the brightness if it is unsent and fits, and then with as
//!    many symbols as fit. If the brightness is unsent, the same is then tried without it.
//! 3. **An address and then the end of the report**, for the start of each run. This moves three
//!    bytes from the next report into this one.
//!
//! A state that was reached before with as many reports left is not searched again. Each search
//! also gives up after 1000 writes, so in a hard case a shorter plan may be missed. A test compares
//! the result with that of trying every sequence of commands, on a small panel.
//!
//! # The bounds
//!
//! [`bounds`] shows that a state cannot be finished in the reports that are left. Each bound may
//! be too low, which only costs time. It must never be too high.
//!
//! **Bytes.** Each unsent column costs 2 bytes, the first run costs 6 for its address and header,
//! and a gap of `g` columns costs at least min(2`g`, 6). To add this up, extend each run by three
//! columns to the right, and count 2 bytes for every column that is then covered: a gap gets
//! min(`g`, 3) of the added columns, and the three after the last run stand for the first 6
//! bytes. Take off 3 if the address is on an unsent column or just before one, because the next
//! write may then need no address. (From two columns away, writing through costs 4, which is more
//! than an address.) Add 4 for each symbol and 3 for the brightness.
//!
//! The free bytes of all remaining reports, less this sum, are the *slack*: the most that the rest
//! of the plan can waste. If it is negative, the state fails.
//!
//! **Cuts.** That sum takes each span as one write, but a write holds at most `w` = 24 columns.
//! A longer span must be cut, and each cut costs more than was counted:
//!
//! | The cut is | It costs | Counted already | Extra | Columns skipped |
//! | --- | --- | --- | --- | --- |
//! | inside a run | a header: 3 | 0 | 3 | 0 |
//! | at a gap of one | an address and a header: 6 | 2 | 4 | 1 |
//! | at a gap of two | an address and a header: 6 | 4 | 2 | 2 |
//!
//! Take a span of `s` columns. Every division here rounds down.
//!
//! - With no gap of two, a write and the cut after it cover at most `w` + 1 columns. So there are
//!   at least (`s` - 1) / (`w` + 1) cuts, of at least 3 extra bytes each.
//! - With a gap of two, `c` cuts and `c` + 1 writes cover at most (`c` + 1)`w` + 2`c` columns. So
//!   there are at least (`s` + 1) / (`w` + 2) cuts, of at least 2 extra bytes each.
//!
//! If the extra bytes of all spans are more than the slack, the state fails.
//!
//! **Columns.** In `f` free bytes, one write holds at most min((`f` - 3) / 2, `w`) columns, and
//! two or more writes hold at most (`f` - 6) / 2. A report holds the larger of the two, which is
//! 28 for an empty one. If the remaining reports hold fewer columns than are unsent, the state
//! fails.
//!
//! **Starts.** A write that starts after a gap of `g` < 3 columns pays 6 bytes where 2`g` were
//! counted. If 6 - 2`g` is more than the slack, that start is not tried.
//!
//! # An example
//!
//! Columns 0 to 9 and 13 to 25 have changed, and so has one symbol. The first plan writes through
//! the gap, reaches the limit of 24 columns, and takes two reports:
//!
//! ```text
//! report 1: address 0 (3), columns 0-23 (51), the symbol (4)                        58 bytes
//! report 2: columns 24-25 (7)                                                        7 bytes
//! ```
//!
//! Is one report enough? The extended runs cover columns 0 to 28, so the bound on bytes is
//! 2 * 29 + 4 = 62, and the slack is 1. The two spans need no cut, and 23 columns are fewer than
//! 28. No bound says no, so the search begins.
//!
//! 1. It writes columns 0 to 23. That leaves 9 bytes, but the rest needs 3 + 4 + 4 = 11, so it
//!    takes the write back.
//! 2. The writes that end at columns 22 down to 13 fail in the same way, each by 2 bytes.
//! 3. Those that end at columns 12 to 10 are not tried, because they end in a gap of three.
//! 4. It writes columns 0 to 9. That leaves 37 bytes, and the rest needs 2 * 16 + 4 = 36.
//! 5. It writes columns 13 to 25, and ends the report with the symbol.
//!
//! ```text
//! report 1: address 0 (3), columns 0-9 (23), address 13 (3), columns 13-25 (29),
//!           the symbol (4)                                                          62 bytes
//! ```

mod bounds;
mod columns;
mod cost;
mod greedy;
mod search;
mod state;

pub(super) use columns::ColumnSet;
pub(super) use cost::PlanLimits;
use state::PlanState;
pub(super) use state::{PlanStep, UnsentChanges};

/// The steps that send `changes` in the fewest reports. With no changes there are no steps.
pub(super) fn plan(changes: UnsentChanges, limits: PlanLimits) -> Vec<PlanStep> {
    let start = PlanState::new(changes, limits);
    let mut best = greedy::plan_left_to_right(start, limits);
    loop {
        let reports = count_reports(&best);
        if reports <= 1 {
            return best;
        }
        match search::find_plan(start, reports - 1, limits) {
            Some(shorter) => best = shorter,
            None => return best,
        }
    }
}

fn count_reports(steps: &[PlanStep]) -> u32 {
    let is_end = |step: &&PlanStep| matches!(step, PlanStep::EndReport { .. });
    steps.iter().filter(is_end).count() as u32
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    /// A state of the exhaustive search, which shares no code and no costs with the planner.
    #[derive(Clone, Copy)]
    struct BruteForceState {
        columns: u8,
        symbols: u32,
        brightness: bool,
        address: Option<u32>,
        free_bytes: u32,
    }

    impl BruteForceState {
        const WIDTH: u32 = 8;

        fn is_done(&self) -> bool {
            self.columns == 0 && self.symbols == 0 && !self.brightness
        }

        /// The state as one number, which a debug build hashes much faster than five fields.
        fn key(&self) -> u64 {
            u64::from_le_bytes([
                self.columns,
                self.symbols as u8,
                self.brightness.into(),
                self.address.map_or(u8::MAX, |column| column as u8),
                self.free_bytes as u8,
                0,
                0,
                0,
            ])
        }

        fn spend(mut self, bytes: u32) -> Option<Self> {
            self.free_bytes = self.free_bytes.checked_sub(bytes)?;
            Some(self)
        }

        /// The state after each command that fits into the open report.
        fn successors(self, max_write_columns: u32) -> Vec<Self> {
            let mut successors = Vec::new();
            if let Some(mut next) = self.spend(4) {
                next.symbols = next.symbols.saturating_sub(1);
                successors.push(next);
            }
            if let Some(mut next) = self.spend(3) {
                next.brightness = false;
                successors.push(next);
            }
            for column in 0..Self::WIDTH {
                if let Some(mut next) = self.spend(3) {
                    next.address = Some(column);
                    successors.push(next);
                }
            }
            let Some(first) = self.address else {
                return successors;
            };
            for count in 1..=max_write_columns.min(Self::WIDTH - first) {
                if let Some(mut next) = self.spend(3 + 2 * count) {
                    for column in first..first + count {
                        next.columns &= !(1 << column);
                    }
                    next.address = Some(first + count);
                    successors.push(next);
                }
            }
            successors
        }
    }

    /// Tries every sequence of commands that the rules allow, a report at a time.
    fn fewest_reports(start: BruteForceState, limits: PlanLimits) -> u32 {
        let mut reached = vec![start];
        let mut seen = HashSet::new();
        let mut reports = 0;
        while !reached.iter().any(BruteForceState::is_done) {
            reports += 1;
            let mut to_visit = std::mem::take(&mut reached);
            for state in &mut to_visit {
                state.free_bytes = limits.report_bytes;
            }
            while let Some(state) = to_visit.pop() {
                reached.push(state);
                for next in state.successors(limits.max_write_columns) {
                    if seen.insert(next.key()) {
                        to_visit.push(next);
                    }
                }
            }
        }
        reports
    }

    /// The plan must cover every change, and end its last report, or that is never sent.
    fn assert_plan_is_whole(changes: UnsentChanges, limits: PlanLimits) {
        let steps = plan(changes, limits);
        let mut unsent = changes;
        for step in &steps {
            match *step {
                PlanStep::Write { first, count, .. } => {
                    unsent.columns = unsent.columns.without(ColumnSet::range(first, count));
                }
                PlanStep::SetAddress { .. } => {}
                PlanStep::EndReport {
                    symbols,
                    brightness,
                } => {
                    unsent.symbols -= symbols;
                    unsent.brightness &= !brightness;
                }
            }
        }
        assert_eq!(unsent, UnsentChanges::default(), "{steps:?}");
        let last = steps.last();
        assert!(
            matches!(last, Some(PlanStep::EndReport { .. })),
            "{steps:?}"
        );
    }

    fn config() -> ProptestConfig {
        ProptestConfig {
            cases: 150,
            rng_seed: RngSeed::Fixed(166),
            failure_persistence: None,
            ..ProptestConfig::default()
        }
    }

    proptest! {
        #![proptest_config(config())]

        #[test]
        fn it_equals_an_exhaustive_search(
            columns in 0_u128..1 << BruteForceState::WIDTH,
            symbols in 0_u32..3,
            brightness: bool,
            report_bytes in 9_u32..22,
            max_write_columns in 2_u32..7,
        ) {
            let limits = PlanLimits { report_bytes, max_write_columns, ..PlanLimits::PANEL };
            let changes = UnsentChanges { columns: ColumnSet(columns), symbols, brightness };
            let start = BruteForceState {
                columns: columns as u8,
                symbols,
                brightness,
                address: None,
                free_bytes: report_bytes,
            };
            prop_assert_eq!(count_reports(&plan(changes, limits)), fewest_reports(start, limits));
        }

        #[test]
        fn a_plan_is_whole_wherever_the_search_gives_up(
            gaps in proptest::collection::vec((0_u32..96, 1_u32..6), 0..12),
            symbols in 0_u32..3,
            brightness: bool,
        ) {
            let mut columns = ColumnSet::range(0, 96);
            for (first, count) in gaps {
                columns = columns.without(ColumnSet::range(first, count));
            }
            let changes = UnsentChanges { columns, symbols, brightness };
            for max_tries in 0..40 {
                assert_plan_is_whole(changes, PlanLimits { max_tries, ..PlanLimits::PANEL });
            }
        }
    }

    #[test]
    fn the_example_in_the_docs_is_planned_as_they_say() {
        let limits = PlanLimits::PANEL;
        let changes = UnsentChanges {
            columns: ColumnSet::range(0, 10).union(ColumnSet::range(13, 13)),
            symbols: 1,
            brightness: false,
        };
        let write = |first, count, sets_address| PlanStep::Write {
            first,
            count,
            sets_address,
        };
        let end = |symbols| PlanStep::EndReport {
            symbols,
            brightness: false,
        };
        let start = PlanState::new(changes, limits);
        assert_eq!(
            greedy::plan_left_to_right(start, limits),
            [write(0, 24, true), end(1), write(24, 2, false), end(0)]
        );
        assert_eq!(bounds::slack(&start, 1, limits), Some(1));
        assert_eq!(
            plan(changes, limits),
            [write(0, 10, true), write(13, 13, true), end(1)]
        );
    }

    #[test]
    fn a_plan_is_whole_if_the_last_try_writes_the_last_column() {
        let changes = UnsentChanges {
            columns: ColumnSet(0xfffc7ffff81ffffe7ffffe10),
            symbols: 0,
            brightness: false,
        };
        assert_plan_is_whole(changes, PlanLimits::PANEL);
    }
}
