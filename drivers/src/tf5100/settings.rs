//! The settings of the TF5100, and the driver options that they choose.

use super::driver::Options;
use super::map::SegmentMap;
use crate::error::Error;
use crate::settings::{Accepts, Setting, Settings};

pub(super) const SETTINGS: &[Setting] = &[
    Setting::new("swap_sets", Accepts::Flag),
    Setting::new("map", Accepts::File(check_map)),
    Setting::new("take_control", Accepts::Flag),
    Setting::new("ir_filters", Accepts::Flag),
    Setting::new("dimming", Accepts::Flag),
    Setting::new("answer_power_key", Accepts::Flag),
];

fn check_map(text: &str) -> Result<(), (usize, String)> {
    SegmentMap::parse(text)?;
    Ok(())
}

impl TryFrom<&Settings> for Options {
    type Error = Error;

    fn try_from(settings: &Settings) -> Result<Self, Error> {
        let mut map = match settings.text("map") {
            Some(text) => SegmentMap::parse(text).map_err(|(line, cause)| {
                Error::Invalid(format!("line {line} of the map: {cause}"))
            })?,
            None => SegmentMap::default(),
        };
        if settings.flag("swap_sets", false) {
            map = map.with_sets_swapped();
        }
        Ok(Self {
            map,
            take_control: settings.flag("take_control", false),
            ir_filters: settings.flag("ir_filters", false),
            dimming: settings.flag("dimming", false),
            answer_power_key: settings.flag("answer_power_key", true),
        })
    }
}
