//! A length of time as users write it, in the config or in a script.

use std::fmt;
use std::str::FromStr;
use std::time::Duration;

use serde::de::{self, Deserialize, Deserializer, Visitor};

/// A length of time as users write it: seconds as a number, or text such as `"500ms"` or
/// `"1h 30m"`. It is at most a year, so no sum of them overflows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Period(pub Duration);

/// A leap year.
const MAX_PERIOD: Duration = Duration::from_hours(366 * 24);
const EXPECTED: &str = "a time from 0 to a year, such as 2.5 (seconds), \"500ms\" or \"10m\"";

impl TryFrom<f64> for Period {
    type Error = String;

    fn try_from(seconds: f64) -> Result<Self, String> {
        match Duration::try_from_secs_f64(seconds) {
            Ok(duration) if duration <= MAX_PERIOD => Ok(Self(duration)),
            _ => Err(format!("{seconds:?} is not {EXPECTED}")),
        }
    }
}

impl FromStr for Period {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        if let Ok(seconds) = text.trim().parse::<f64>() {
            return Self::try_from(seconds);
        }
        match humantime::parse_duration(text.trim()) {
            Ok(duration) if duration <= MAX_PERIOD => Ok(Self(duration)),
            _ => Err(format!("{text:?} is not {EXPECTED}")),
        }
    }
}

impl<'de> Deserialize<'de> for Period {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(PeriodVisitor)
    }
}

struct PeriodVisitor;

impl Visitor<'_> for PeriodVisitor {
    type Value = Period;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(EXPECTED)
    }

    fn visit_i64<E: de::Error>(self, seconds: i64) -> Result<Period, E> {
        self.visit_f64(seconds as f64)
    }

    fn visit_f64<E: de::Error>(self, seconds: f64) -> Result<Period, E> {
        seconds.try_into().map_err(E::custom)
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Period, E> {
        text.parse().map_err(E::custom)
    }
}
