//! Which sources feed the data: the live ones, or none but the clock.

use std::rc::Rc;
use std::time::Duration;

use jiff::civil::DateTime;
use jiff::tz::TimeZone;
use vfdash_core::{Data, Field, Kind, Source};
use vfdash_sources::{
    Clock, CommandQueue, Language, Media, PlayerCommand, Plugin, Volume, VolumeCommand,
    plain_sources,
};

use crate::config::Config;
use crate::{Vfdash, restart};

/// The ways to command the player and the sound server.
#[derive(Clone, Default)]
pub struct Controls {
    pub player: CommandQueue<PlayerCommand>,
    pub volume: CommandQueue<VolumeCommand>,
}

fn sources(
    program: &Vfdash,
    config: &Config,
    controls: &Controls,
) -> Vec<(&'static str, Box<dyn Source>)> {
    let mut all: Vec<(_, Box<dyn Source>)> = vec![
        ("time", clock(config)),
        ("media", media(config, controls)),
        (
            "volume",
            Box::new(Volume::new(
                controls.volume.clone(),
                controls.player.clone(),
            )),
        ),
    ];
    all.extend(plain_sources());
    all.extend(program.sources.iter().map(|(name, make)| (*name, make())));
    all
}

fn clock(config: &Config) -> Box<dyn Source> {
    Box::new(Clock::local(
        config.language.unwrap_or_else(Language::from_environment),
    ))
}

fn media(config: &Config, controls: &Controls) -> Box<dyn Source> {
    Box::new(Media::new(config.media.clone(), controls.player.clone()))
}

fn declare_message(data: &Data) {
    data.declare(Field::new(
        "message.text",
        Kind::Text,
        "The last text of `vfdash notify`.",
    ));
    data.declare(Field::new(
        "message.count",
        Kind::Number,
        "How many there have been; 0 at first.",
    ));
    data.set("message.count", 0_i64);
}

fn declare_fields(data: &Data, source: &dyn Source) {
    for field in source.fields() {
        data.declare(field);
    }
}

/// The time zone of made-up data, and its language unless the config names one.
#[derive(Clone)]
pub struct Locale {
    pub zone: TimeZone,
    language: Language,
}

impl Locale {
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

    /// The wall time at which a clock in its zone shows `time`.
    pub fn wall_time(&self, time: DateTime) -> Duration {
        let instant = self.zone.to_timestamp(time).unwrap_or_default();
        instant.as_duration().try_into().unwrap_or_default()
    }
}

/// Declares every field, with no source but the clock.
pub fn made_up(data: &Data, program: &Vfdash, config: &Config, locale: &Locale) {
    for (name, source) in sources(program, config, &Controls::default()) {
        if name == "time" {
            let language = config.language.unwrap_or(locale.language);
            data.install(
                name,
                Box::new(Clock::in_zone(locale.zone.clone(), language)),
            );
        } else {
            declare_fields(data, &*source);
        }
    }
    declare_message(data);
}

/// The live sources, kept in step with the config.
pub struct Live {
    pub controls: Controls,
    config: Rc<Config>,
}

impl Live {
    pub fn start(data: &Data, program: &Vfdash, config: Rc<Config>) -> Self {
        let controls = Controls::default();
        for (name, source) in sources(program, &config, &controls) {
            if restart::is_source_left_out(name) {
                declare_fields(data, &*source);
            } else {
                data.install(name, source);
            }
        }
        declare_message(data);
        let mut live = Self {
            controls,
            config: Rc::new(Config {
                plugins: Default::default(),
                ..(*config).clone()
            }),
        };
        live.follow(data, config);
        live
    }

    /// Restarts only the sources whose part of the config has changed.
    pub fn follow(&mut self, data: &Data, config: Rc<Config>) {
        let old = std::mem::replace(&mut self.config, config.clone());
        if old.language != config.language {
            data.install("time", clock(&config));
        }
        if old.media != config.media {
            data.install("media", media(&config, &self.controls));
        }
        for name in old
            .plugins
            .keys()
            .filter(|name| !config.plugins.contains_key(*name))
        {
            data.remove(&format!("plugin {name}"));
        }
        for (name, feed) in config
            .plugins
            .iter()
            .filter(|(name, feed)| old.plugins.get(*name) != Some(feed))
        {
            data.install(
                &format!("plugin {name}"),
                Box::new(Plugin::new(name, feed.clone())),
            );
        }
    }

    /// Ends every plugin's processes.
    pub fn stop(&self, data: &Data) {
        self.config
            .plugins
            .keys()
            .for_each(|name| data.remove(&format!("plugin {name}")));
    }
}
