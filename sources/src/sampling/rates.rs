//! Rates from counters that only rise.

use std::collections::BTreeMap;
use std::time::Instant;

/// Keeps two readings at the same instant from dividing by zero.
const MIN_SECONDS: f64 = 0.001;

/// Turns the counters of named devices into rates per second, rounded to whole numbers.
///
/// Each device has `N` counters, such as bytes received and bytes sent. A device that is new, or
/// one of whose counters went back, has rates of 0.
///
/// ```
/// use std::time::{Duration, Instant};
/// use vfdash_sources::sampling::Rates;
///
/// let start = Instant::now();
/// let mut rates = Rates::default();
/// assert!(!rates.record(start, [("eth0", [1000, 0])]));
/// assert!(rates.record(start + Duration::from_secs(2), [("eth0", [3000, 10])]));
/// assert_eq!(rates.get("eth0"), Some([1000.0, 5.0]));
/// ```
#[derive(Clone, Debug, Default)]
pub struct Rates<const N: usize> {
    recorded_at: Option<Instant>,
    counters: BTreeMap<String, [u64; N]>,
    per_second: BTreeMap<String, [f64; N]>,
}

impl<const N: usize> Rates<N> {
    /// Takes the counters of all devices as they were `at` that instant, and forgets any other
    /// device. Returns whether there are rates, which is so from the second call on.
    pub fn record<K: Into<String>>(
        &mut self,
        at: Instant,
        devices: impl IntoIterator<Item = (K, [u64; N])>,
    ) -> bool {
        let mut counters = BTreeMap::new();
        for (name, counts) in devices {
            counters.insert(name.into(), counts);
        }
        let has_rates = self.has_recorded();
        if let Some(recorded_at) = self.recorded_at {
            let seconds = at.duration_since(recorded_at).as_secs_f64();
            self.per_second.clear();
            for (name, new) in &counters {
                let rates = match self.counters.get(name) {
                    Some(old) => rates_between(old, new, seconds.max(MIN_SECONDS)),
                    None => [0.0; N],
                };
                self.per_second.insert(name.clone(), rates);
            }
        }
        self.recorded_at = Some(at);
        self.counters = counters;
        has_rates
    }

    /// Whether [`Rates::record`] has been called, so that the next call gives rates.
    pub fn has_recorded(&self) -> bool {
        self.recorded_at.is_some()
    }

    /// The rates of one device.
    pub fn get(&self, name: &str) -> Option<[f64; N]> {
        self.per_second.get(name).copied()
    }

    /// Each device with its rates, in the order of their names.
    pub fn iter(&self) -> impl Iterator<Item = (&str, [f64; N])> {
        let devices = self.per_second.iter();
        devices.map(|(name, rates)| (name.as_str(), *rates))
    }
}

fn rates_between<const N: usize>(old: &[u64; N], new: &[u64; N], seconds: f64) -> [f64; N] {
    let mut rates = [0.0; N];
    for (index, rate) in rates.iter_mut().enumerate() {
        let Some(increase) = new[index].checked_sub(old[index]) else {
            // A reset shows in at least one counter, and spoils them all.
            return [0.0; N];
        };
        *rate = (increase as f64 / seconds).round();
    }
    rates
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;

    #[test]
    fn resets_and_newcomers_cause_no_spike() {
        let mut rates = Rates::default();
        let start = Instant::now();
        let mut record = |second, counters: &[(&str, [u64; 2])]| {
            let at = start + Duration::from_secs(second);
            rates.record(at, counters.iter().copied());
            rates.iter().map(|(_, rates)| rates).collect::<Vec<_>>()
        };
        record(0, &[("a", [1000, 0])]);
        assert_eq!(
            record(2, &[("a", [3000, 10]), ("b", [1 << 40, 1 << 40])]),
            [[1000.0, 5.0], [0.0, 0.0]]
        );
        assert_eq!(record(3, &[("a", [5, 900])]), [[0.0, 0.0]]);
        assert_eq!(
            record(4, &[("a", [15, 900]), ("b", [1 << 41, 1 << 41])]),
            [[10.0, 0.0], [0.0, 0.0]]
        );
    }
}
