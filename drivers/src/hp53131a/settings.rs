//! The settings of the HP 53131A, and the options of the driver and the scan that they choose.

use super::driver::Options;
use super::scan::ScanOptions;
use crate::settings::{Accepts, Setting, Settings};

pub(super) const SETTINGS: &[Setting] = &[
    Setting::new("speed_hz", Accepts::Number(100_000, 1_000_000)),
    Setting::new("cs_high", Accepts::Flag),
    Setting::new("transfer", Accepts::Choice(&["word", "frame"])),
    Setting::new("swap_m_hz", Accepts::Flag),
    Setting::new("dark_blink", Accepts::Flag),
];

impl From<&Settings> for Options {
    fn from(settings: &Settings) -> Self {
        Self {
            swap_m_hz: settings.flag("swap_m_hz", false),
            dark_blink: settings.flag("dark_blink", false),
        }
    }
}

impl From<&Settings> for ScanOptions {
    fn from(settings: &Settings) -> Self {
        let defaults = Self::default();
        let speed_hz = match settings.number("speed_hz") {
            Some(speed) => speed as u32,
            None => defaults.speed_hz,
        };
        Self {
            speed_hz,
            cs_high: settings.flag("cs_high", defaults.cs_high),
            frame_per_call: settings.text("transfer") == Some("frame"),
        }
    }
}
