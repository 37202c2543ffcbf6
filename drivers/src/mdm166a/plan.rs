//! Packing one flush into the fewest reports.
//!
//! Pixels go out in whole columns, no command straddles two reports, and the first write of a
//! flush sets its address. Packing in address order nearly always meets a lower bound; where it
//! does not, a search over every order and split looks for better.

use std::collections::HashSet;

/// The cost in bytes of setting the address, and also of the header of a write.
const HEADER: u32 = 3;
const SYMBOL: u32 = 4;
const BRIGHTNESS: u32 = 3;

/// What fits where. Only tests use other limits than the panel's.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    report_bytes: u32,
    write_columns: u32,
    /// How many writes the search may try, which bounds its time to tens of microseconds.
    tries: u32,
}

pub(super) const PANEL: Limits = Limits {
    report_bytes: 63,
    write_columns: 24,
    tries: 1000,
};

/// What has to be sent.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Changes {
    /// One bit for each column.
    pub columns: u128,
    pub symbols: u32,
    pub brightness: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Step {
    /// Writes `count` columns, setting the address first unless it is there already.
    Write { first: u32, count: u32, seeks: bool },
    /// Spends the end of a report on the address of the next report's first write.
    Seek { first: u32 },
    /// Ends a report, after this many symbols and perhaps the brightness.
    Close { symbols: u32, brightness: bool },
}

/// A plan in the making.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct State {
    left: Changes,
    pointer: Option<u32>,
    space: u32,
}

impl State {
    fn is_done(&self) -> bool {
        self.left == Changes::default()
    }

    /// No way to finish takes fewer bytes.
    fn least_bytes(&self) -> u32 {
        // Each gap is either written through, or costs three columns' worth of headers.
        let columns = self.left.columns;
        let pixels = 2 * (columns | columns << 1 | columns << 2 | columns << 3).count_ones();
        let saved = self.pointer.map_or(0, |pointer| {
            if columns >> pointer & 3 != 0 {
                HEADER
            } else {
                0
            }
        });
        pixels - saved + SYMBOL * self.left.symbols + BRIGHTNESS * u32::from(self.left.brightness)
    }

    /// What spans that are too long for one write cost on top of that.
    fn least_for_cuts(&self, limits: Limits) -> u32 {
        let columns = self.left.columns;
        // Each span with its gaps of one or two filled, and two columns more at its end.
        let (mut spans, mut bytes) = (columns | columns << 1 | columns << 2, 0);
        while spans != 0 {
            let (first, length) = (
                spans.trailing_zeros(),
                (spans >> spans.trailing_zeros()).trailing_ones(),
            );
            let span = ((1 << length) - 1) << first;
            // A cut at a gap of two leaves those columns out, which makes it a byte cheaper than a header.
            let has_gap = span & !(columns | columns << 1) & columns >> 1 != 0;
            bytes += if has_gap {
                2 * ((length - 1) / (limits.write_columns + 2))
            } else {
                HEADER * ((length - 3) / (limits.write_columns + 1))
            };
            spans &= !span;
        }
        bytes
    }

    /// The most columns that one write from `first` can hold here.
    fn reach(&self, first: u32, limits: Limits) -> u32 {
        let headers = if self.pointer == Some(first) {
            HEADER
        } else {
            2 * HEADER
        };
        (self.space.saturating_sub(headers) / 2).min(limits.write_columns)
    }

    fn write(mut self, first: u32, count: u32) -> (Step, Self) {
        let seeks = self.pointer != Some(first);
        self.space -= HEADER * (1 + u32::from(seeks)) + 2 * count;
        self.left.columns &= !(((1 << count) - 1) << first);
        self.pointer = Some(first + count);
        (
            Step::Write {
                first,
                count,
                seeks,
            },
            self,
        )
    }

    fn close(mut self, with_brightness: bool, limits: Limits) -> (Step, Self) {
        let brightness = with_brightness && self.left.brightness && self.space >= BRIGHTNESS;
        let symbols = self
            .left
            .symbols
            .min((self.space - BRIGHTNESS * u32::from(brightness)) / SYMBOL);
        self.left.symbols -= symbols;
        self.left.brightness &= !brightness;
        self.space = limits.report_bytes;
        (
            Step::Close {
                symbols,
                brightness,
            },
            self,
        )
    }
}

pub(super) fn plan(changes: Changes, limits: Limits) -> Vec<Step> {
    let start = State {
        left: changes,
        pointer: None,
        space: limits.report_bytes,
    };
    let mut best = in_address_order(start, limits);
    loop {
        let reports = best
            .iter()
            .filter(|step| matches!(step, Step::Close { .. }))
            .count() as u32;
        let mut search = Search {
            limits,
            steps: Vec::new(),
            dead_ends: None,
        };
        if reports < 2 || !search.finish(start, reports - 1) {
            return best;
        }
        best = search.steps;
    }
}

fn in_address_order(mut state: State, limits: Limits) -> Vec<Step> {
    let mut steps = Vec::with_capacity(12);
    while !state.is_done() {
        let columns = state.left.columns;
        let first = columns.trailing_zeros();
        // Another piece of the same span would cost a header, and rarely save a report.
        let is_same_span = state.pointer == Some(first) && state.space < limits.report_bytes;
        let reach = if columns == 0 || is_same_span {
            0
        } else {
            state.reach(first, limits)
        };
        let mut count = 0;
        for next in 0..reach {
            match columns >> (first + next) & 1 {
                1 => count = next + 1,
                _ if next - count >= HEADER => break,
                _ => {}
            }
        }
        let step;
        (step, state) = if count > 0 {
            state.write(first, count)
        } else {
            state.close(true, limits)
        };
        steps.push(step);
    }
    if matches!(steps.last(), Some(Step::Write { .. })) {
        steps.push(state.close(true, limits).0);
    }
    steps
}

struct Search {
    limits: Limits,
    steps: Vec<Step>,
    dead_ends: Option<HashSet<(State, u32)>>,
}

impl Search {
    /// Whether the rest fits into `reports`, the open one included. If so, `steps` is the plan.
    fn finish(&mut self, state: State, reports: u32) -> bool {
        if reports == 0 || self.limits.tries == 0 {
            return state.is_done();
        }
        // However it is cut up, a report spends one header, and two on more than a write holds.
        let longest = self.limits.write_columns;
        let most_columns = |space: u32| {
            (space.saturating_sub(HEADER) / 2)
                .min(longest)
                .max(space.saturating_sub(2 * HEADER) / 2)
        };
        let (later, whole) = (reports - 1, self.limits.report_bytes);
        let Some(slack) = (state.space + later * whole).checked_sub(state.least_bytes()) else {
            return false;
        };
        if state.least_for_cuts(self.limits) > slack
            || state.left.columns.count_ones()
                > most_columns(state.space) + later * most_columns(whole)
            || !self
                .dead_ends
                .get_or_insert_default()
                .insert((state, reports))
        {
            return false;
        }
        let columns = state.left.columns;
        let run_starts = columns & !(columns << 1);
        let near_pointer = state.pointer.filter(|&pointer| columns >> pointer & 3 != 0);
        // Starting inside a span costs a new address and header, less the gap that is left out.
        let is_affordable =
            |first: u32| 2 * (3 - (columns << (127 - first) << 1).leading_zeros().min(3)) <= slack;
        let others = set_bits(run_starts)
            .filter(|&first| Some(first) != near_pointer && is_affordable(first));
        for first in near_pointer.into_iter().chain(others) {
            for count in (1..=state.reach(first, self.limits)).rev() {
                // A write may end one column into a gap, if that saves the next report its address.
                let (is_needed, last) =
                    (|column: u32| columns >> column & 1 == 1, first + count - 1);
                if is_needed(last)
                    || count > 1 && is_needed(last - 1) && columns >> (last + 1) & 3 != 0
                {
                    let Some(tries) = self.limits.tries.checked_sub(1) else {
                        return false;
                    };
                    self.limits.tries = tries;
                    if self.take(state.write(first, count), reports) {
                        return true;
                    }
                }
            }
        }
        if self.close(state, reports) {
            return true;
        }
        let Some(space) = state.space.checked_sub(HEADER) else {
            return false;
        };
        set_bits(run_starts).any(|first| {
            self.steps.push(Step::Seek { first });
            self.close(
                State {
                    pointer: Some(first),
                    space,
                    ..state
                },
                reports,
            ) || self.steps.pop().is_none()
        })
    }

    fn close(&mut self, state: State, reports: u32) -> bool {
        let choices: &[bool] = if state.left.brightness {
            &[true, false]
        } else {
            &[false]
        };
        choices
            .iter()
            .any(|&brightness| self.take(state.close(brightness, self.limits), reports - 1))
    }

    fn take(&mut self, (step, state): (Step, State), reports: u32) -> bool {
        self.steps.push(step);
        let is_last = matches!(step, Step::Close { .. }) && state.is_done();
        is_last || self.finish(state, reports) || self.steps.pop().is_none()
    }
}

fn set_bits(mut bits: u128) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then(|| bits.trailing_zeros());
        bits &= bits.wrapping_sub(1);
        lowest
    })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    /// Tries every sequence of commands that the rules allow, a report at a time.
    fn fewest_reports(changes: Changes, width: u32, limits: Limits) -> usize {
        let (mut reached, mut seen) = (vec![(changes, None)], HashSet::new());
        for reports in 0.. {
            if reached.iter().any(|(left, _)| *left == Changes::default()) {
                return reports;
            }
            let mut open: Vec<_> = reached
                .drain(..)
                .map(|(left, at)| (left, at, limits.report_bytes))
                .collect();
            while let Some((left, pointer, space)) = open.pop() {
                reached.push((left, pointer));
                let mut then = |left: Changes, pointer: Option<u32>, cost| {
                    let key = |rest: u32| {
                        [
                            left.columns as u32,
                            left.symbols,
                            left.brightness.into(),
                            pointer.unwrap_or(63),
                            rest,
                        ]
                    };
                    let is_new = |&rest: &u32| {
                        seen.insert(
                            key(rest)
                                .iter()
                                .fold(0_u64, |all, &part| all << 6 | u64::from(part)),
                        )
                    };
                    open.extend(
                        space
                            .checked_sub(cost)
                            .filter(is_new)
                            .map(|rest| (left, pointer, rest)),
                    );
                };
                then(
                    Changes {
                        symbols: left.symbols.saturating_sub(1),
                        ..left
                    },
                    pointer,
                    4,
                );
                then(
                    Changes {
                        brightness: false,
                        ..left
                    },
                    pointer,
                    3,
                );
                for first in 0..width {
                    then(left, Some(first), 3);
                }
                let Some(first) = pointer else { continue };
                for count in 1..=limits.write_columns.min(width - first) {
                    let columns = left.columns & !(((1 << count) - 1) << first);
                    then(
                        Changes { columns, ..left },
                        Some(first + count),
                        3 + 2 * count,
                    );
                }
            }
        }
        unreachable!()
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 150, rng_seed: RngSeed::Fixed(166), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn it_equals_an_exhaustive_search(
            columns in 0_u128..1 << 8, symbols in 0_u32..3, brightness: bool, report_bytes in 9_u32..22, write_columns in 2_u32..7,
        ) {
            let (changes, limits) = (Changes { columns, symbols, brightness }, Limits { report_bytes, write_columns, ..PANEL });
            let reports = plan(changes, limits).iter().filter(|step| matches!(step, Step::Close { .. })).count();
            prop_assert_eq!(reports, fewest_reports(changes, 8, limits));
        }
    }
}
