//! Rounding of published numbers. Finer digits would only make scripts run again for nothing.

pub(crate) fn round_to_tenths(number: f64) -> f64 {
    (number * 10.0).round() / 10.0
}

pub(crate) fn round_to_hundredths(number: f64) -> f64 {
    (number * 100.0).round() / 100.0
}

pub(crate) fn round_to_thousandths(number: f64) -> f64 {
    (number * 1000.0).round() / 1000.0
}

/// A part of a whole, from 0 to 1; `None` if the whole is 0.
pub(crate) fn rounded_fraction(part: u64, whole: u64) -> Option<f64> {
    if whole == 0 {
        return None;
    }
    Some(round_to_thousandths(part as f64 / whole as f64).min(1.0))
}
