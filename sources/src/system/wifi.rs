//! The `wifi` fields, from `/proc/net/wireless`.

use std::ops::Range;
use std::time::Duration;

use vfdash_core::Field;
use vfdash_core::Kind::Number;

use crate::rounding::round_to_thousandths;
use crate::sampling::{Probe, Sample};

/// The signals that count as a strength of 0 and of 1.
const WEAK_DBM: f64 = -90.0;
const STRONG_DBM: f64 = -50.0;
/// A link that is not connected has a level outside this range.
const CONNECTED_DBM: Range<f64> = -120.0..0.0;
const HEADING_LINES: usize = 2;

pub(crate) struct WifiProbe;

impl Probe for WifiProbe {
    /// An automatic icon reads it all day, so it shares the clock's one wake-up a minute.
    const PERIOD: Duration = Duration::from_secs(60);

    fn fields() -> Vec<Field> {
        vec![
            Field::new(
                "wifi.strength",
                Number,
                "The best Wi-Fi link, from 0 (-90 dBm) to 1 (-50 dBm); `()` without one.",
            ),
            Field::new("wifi.signal", Number, "The same in dBm."),
        ]
    }

    fn sample(&mut self, sample: &mut Sample) {
        let table = std::fs::read_to_string("/proc/net/wireless").unwrap_or_default();
        let signal = best_signal(&table);
        sample.offer("wifi.signal", || signal);
        sample.offer("wifi.strength", || signal.map(strength));
    }
}

fn strength(dbm: f64) -> f64 {
    let fraction = (dbm - WEAK_DBM) / (STRONG_DBM - WEAK_DBM);
    round_to_thousandths(fraction).clamp(0.0, 1.0)
}

fn best_signal(table: &str) -> Option<f64> {
    let levels = table.lines().skip(HEADING_LINES).filter_map(signal_level);
    let connected = levels.filter(|dbm| CONNECTED_DBM.contains(dbm));
    connected.reduce(f64::max)
}

/// After the name and a colon, a line has a status, a quality and the level.
fn signal_level(line: &str) -> Option<f64> {
    let (_name, columns) = line.split_once(':')?;
    let level = columns.split_whitespace().nth(2)?;
    level.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::best_signal;

    #[test]
    fn the_best_connected_link_counts() {
        let heading = "Inter-| sta-|   Quality\n face | tus | link level noise\n";
        let links = concat!(
            "wlan0: 0000   54.  -56.  -256  0\n",
            "wlan1: 0000   30.  -80.  -256  0\n",
            "wlan2: 0000 0 0 0\n",
        );
        assert_eq!(best_signal(&format!("{heading}{links}")), Some(-56.0));
        assert_eq!(best_signal(heading), None);
    }
}
