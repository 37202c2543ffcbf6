//! `[care]`.

use std::time::Duration;

use serde::Deserialize;
use vfdash_core::{Care, Idle, Night, Period};

use super::values::{BrightnessLevel, TimeOfDay, period_unless_zero};

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "a table")]
pub struct CareConfigTable {
    night: Option<NightConfigTable>,
    idle: Option<IdleConfigTable>,
    video: Option<BrightnessLevel>,
    shift: Option<Period>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table with `from` and `until`")]
struct NightConfigTable {
    from: TimeOfDay,
    until: TimeOfDay,
    #[serde(default)]
    brightness: BrightnessLevel,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table with `after`")]
struct IdleConfigTable {
    after: Period,
    #[serde(default)]
    brightness: BrightnessLevel,
}

/// It falls on the clock's own wake-up.
const SHIFT_AGAINST_BURN_IN: Duration = Duration::from_secs(60);

impl CareConfigTable {
    /// How often a panel that burns in is shifted. Such a panel is, unless the user says never.
    pub fn shift_against_burn_in(&self) -> Option<Duration> {
        match self.shift {
            Some(period) => period_unless_zero(period),
            None => Some(SHIFT_AGAINST_BURN_IN),
        }
    }
}

impl From<CareConfigTable> for Care {
    fn from(table: CareConfigTable) -> Self {
        let mut care = Self::default();
        care.night = table.night.map(|night| Night {
            from: night.from.minutes_after_midnight,
            until: night.until.minutes_after_midnight,
            brightness: night.brightness.0,
        });
        care.idle = table.idle.map(|idle| Idle {
            after: idle.after.0,
            brightness: idle.brightness.0,
        });
        care.video = table.video.map(|BrightnessLevel(level)| level);
        care.shift = table.shift.and_then(period_unless_zero);
        care
    }
}
