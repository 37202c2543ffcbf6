//! Numbers over time.

use std::collections::{BTreeMap, VecDeque};
use std::time::Instant;

use vfdash_core::Value;

/// More columns than any panel has.
const LENGTH: usize = 128;

/// The latest samples, oldest first.
#[derive(Default)]
pub struct History(VecDeque<f64>);

impl History {
    pub fn push(&mut self, sample: f64) {
        if self.0.len() == LENGTH {
            self.0.pop_front();
        }
        self.0.push_back(sample);
    }

    pub fn last(&self) -> Option<f64> {
        self.0.back().copied()
    }

    pub fn value(&self) -> Value {
        self.0.iter().copied().collect()
    }
}

/// Turns the in and out counters of named devices into rates.
#[derive(Default)]
pub struct Rates {
    counted: Option<(Instant, BTreeMap<String, [u64; 2]>)>,
    pub per_second: BTreeMap<String, [f64; 2]>,
}

impl Rates {
    /// Says whether there are rates yet. A device that is new, or whose counter went back, has a rate of 0.
    pub fn count(&mut self, at: Instant, counters: BTreeMap<String, [u64; 2]>) -> bool {
        let before = self.counted.take();
        if let Some((then, before)) = &before {
            let seconds = at.duration_since(*then).as_secs_f64().max(0.001);
            let rates = |name: &String, now: &[u64; 2]| match before.get(name) {
                // A reset shows in at least one of the two, and spoils both.
                Some(old) if old[0] <= now[0] && old[1] <= now[1] => {
                    [0, 1].map(|way| ((now[way] - old[way]) as f64 / seconds).round())
                }
                _ => [0.0; 2],
            };
            self.per_second = counters
                .iter()
                .map(|(name, now)| (name.clone(), rates(name, now)))
                .collect();
        }
        self.counted = Some((at, counters));
        before.is_some()
    }

    pub fn has_started(&self) -> bool {
        self.counted.is_some()
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;

    #[test]
    fn resets_and_newcomers_cause_no_spike() {
        let (mut rates, start) = (Rates::default(), Instant::now());
        let mut count = |second, counters: &[(&str, [u64; 2])]| {
            let counters = counters
                .iter()
                .map(|&(name, counts)| (name.into(), counts))
                .collect();
            rates.count(start + Duration::from_secs(second), counters);
            rates.per_second.values().copied().collect::<Vec<_>>()
        };
        count(0, &[("a", [1000, 0])]);
        assert_eq!(
            count(2, &[("a", [3000, 10]), ("b", [1 << 40, 1 << 40])]),
            [[1000.0, 5.0], [0.0, 0.0]]
        );
        assert_eq!(count(3, &[("a", [5, 900])]), [[0.0, 0.0]]);
        assert_eq!(
            count(4, &[("a", [15, 900]), ("b", [1 << 41, 1 << 41])]),
            [[10.0, 0.0], [0.0, 0.0]]
        );
    }
}
