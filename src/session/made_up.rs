//! Data for previews: every field is declared, the values are replayed, and the clock can be set.

use std::time::Duration;

use jiff::civil::DateTime;
use jiff::tz::TimeZone;
use vfdash_core::{Data, Field, Now};
use vfdash_sources::{Clock, Language};

use super::replay::DataReplay;
use super::sources::{
    PlayerAndVolumeControls, TIME_SOURCE, all_sources, declare_fields, declare_message_fields,
};
use crate::project::ExtensionRegistry;
use crate::project::config::Config;

/// The time zone of made-up data, and its language unless the config names one.
pub struct ZoneAndLanguage {
    zone: TimeZone,
    language: Language,
}

impl ZoneAndLanguage {
    /// The same everywhere: UTC and English.
    pub fn neutral() -> Self {
        Self {
            zone: TimeZone::UTC,
            language: Language::default(),
        }
    }

    /// The one that live data have.
    pub fn of_this_machine() -> Self {
        Self {
            zone: vfdash_sources::local_zone(),
            language: Language::from_environment(),
        }
    }
}

pub struct MadeUpData {
    data: Data,
    pub replay: DataReplay,
    zone: TimeZone,
    /// The wall time at an uptime of zero.
    wall_at_start: Duration,
}

impl MadeUpData {
    /// Every value is unknown, and the only source is the clock.
    pub fn new(
        registry: &ExtensionRegistry,
        config: &Config,
        zone_and_language: ZoneAndLanguage,
    ) -> Self {
        let data = Data::default();
        for (name, source) in all_sources(registry, config, &PlayerAndVolumeControls::default()) {
            if name == TIME_SOURCE {
                let language = config.language.unwrap_or(zone_and_language.language);
                data.install(
                    name,
                    Box::new(Clock::in_zone(zone_and_language.zone.clone(), language)),
                );
            } else {
                declare_fields(&data, &*source);
            }
        }
        declare_message_fields(&data);
        Self {
            data,
            replay: DataReplay::default(),
            zone: zone_and_language.zone,
            wall_at_start: Duration::ZERO,
        }
    }

    pub fn data(&self) -> &Data {
        &self.data
    }

    /// Sets the clock, so that it shows `time` at this uptime.
    pub fn set_clock(&mut self, time: DateTime, uptime: Duration) {
        let instant = self.zone.to_timestamp(time).unwrap_or_default();
        let wall: Duration = instant.as_duration().try_into().unwrap_or_default();
        self.wall_at_start = wall.saturating_sub(uptime);
    }

    pub(super) fn clock_at(&self, uptime: Duration) -> Now {
        let start = Now {
            uptime: Duration::ZERO,
            wall: self.wall_at_start,
        };
        start.after(uptime)
    }

    /// Sets the values that hold at this uptime, and returns when they next change.
    pub(super) fn advance(&mut self, uptime: Duration) -> Option<Duration> {
        self.replay.advance(&self.data, uptime)
    }
}

/// The fields that exist whatever the config says.
pub fn stock_fields(registry: &ExtensionRegistry) -> Vec<Field> {
    let made_up = MadeUpData::new(registry, &Config::default(), ZoneAndLanguage::neutral());
    made_up.data.fields()
}
