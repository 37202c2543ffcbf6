use std::time::Duration;

use vfdash_core::Kind::Number;

use super::{Probe, Sample, rounded};

#[derive(Default)]
pub struct Wifi;

impl Probe for Wifi {
    const FIELDS: &[crate::Declaration] = &[
        (
            "wifi.strength",
            Number,
            "The best Wi-Fi link, from 0 (-90 dBm) to 1 (-50 dBm); `()` without one.",
        ),
        ("wifi.signal", Number, "The same in dBm."),
    ];
    /// An automatic icon reads it all day, so it shares the clock's one wake-up a minute.
    const PERIOD: Duration = Duration::from_secs(60);

    fn sample(&mut self, sample: &mut Sample) {
        let signal = std::fs::read_to_string("/proc/net/wireless")
            .ok()
            .and_then(|table| best_signal(&table));
        sample.offer("wifi.signal", || signal);
        sample.offer("wifi.strength", || {
            signal.map(|dbm| rounded((dbm + 90.0) / 40.0).clamp(0.0, 1.0))
        });
    }
}

/// After two lines of heading, each line has a name, a status, a quality and a level.
fn best_signal(table: &str) -> Option<f64> {
    let level = |line: &str| {
        line.split_once(':')?
            .1
            .split_whitespace()
            .nth(2)?
            .parse::<f64>()
            .ok()
    };
    table
        .lines()
        .skip(2)
        .filter_map(level)
        .filter(|dbm| (-120.0..0.0).contains(dbm))
        .reduce(f64::max)
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_best_connected_link_counts() {
        let heading = "Inter-| sta-|   Quality\n face | tus | link level noise\n";
        let links = "wlan0: 0000   54.  -56.  -256  0\nwlan1: 0000   30.  -80.  -256  0\nwlan2: 0000 0 0 0\n";
        assert_eq!(
            super::best_signal(&format!("{heading}{links}")),
            Some(-56.0)
        );
        assert_eq!(super::best_signal(heading), None);
    }
}
