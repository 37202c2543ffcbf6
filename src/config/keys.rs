//! `[keys]`.

use std::collections::BTreeMap;

use serde::Deserialize;
use toml::Spanned;

use super::Document;
use super::values::Words;
use crate::files::{Problem, unknown};

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Action {
    None,
    NextScreen,
    PreviousScreen,
    PlayPause,
    Stop,
    NextTrack,
    PreviousTrack,
    VolumeUp,
    VolumeDown,
    Mute,
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(try_from = "toml::Value")]
pub enum Binding {
    Action(Action),
    Command(Vec<String>),
}

impl TryFrom<toml::Value> for Binding {
    type Error = String;

    fn try_from(value: toml::Value) -> Result<Self, String> {
        match value
            .as_table()
            .filter(|table| table.len() == 1)
            .and_then(|table| table.get("command"))
        {
            Some(words) => Ok(Self::Command(Words::try_from(words.clone())?.0)),
            None if value.is_str() => value
                .try_into()
                .map(Self::Action)
                .map_err(|error| error.message().into()),
            None => {
                Err("expected an action such as \"next_screen\", or { command = [\"…\"] }".into())
            }
        }
    }
}

pub(super) fn defaults() -> BTreeMap<String, Binding> {
    use Action::*;
    let front = [
        ("front_up", PreviousScreen),
        ("front_down", NextScreen),
        ("front_left", VolumeDown),
        ("front_right", VolumeUp),
    ];
    let arrows = [
        ("up", PreviousScreen),
        ("down", NextScreen),
        ("left", VolumeDown),
        ("right", VolumeUp),
        ("mute", Mute),
    ];
    let player = [
        ("play", PlayPause),
        ("pause", PlayPause),
        ("stop", Stop),
        ("forward", NextTrack),
        ("rewind", PreviousTrack),
    ];
    front
        .into_iter()
        .chain(arrows)
        .chain(player)
        .map(|(key, action)| (key.into(), Binding::Action(action)))
        .collect()
}

pub(super) fn read(
    written: BTreeMap<Spanned<String>, Binding>,
    document: &Document<'_>,
) -> Result<BTreeMap<String, Binding>, Problem> {
    let known: Vec<_> = vfdash_drivers::models()
        .iter()
        .flat_map(|model| (model.keys)())
        .collect();
    let is_code = |name: &str| {
        let code = name.strip_prefix("front_").or(name.strip_prefix("remote_"));
        code.is_some_and(|code| {
            u8::from_str_radix(code, 16).is_ok_and(|number| format!("{number:02x}") == code)
        })
    };
    let mut keys = defaults();
    for (name, binding) in written {
        if !known.contains(&name.get_ref().as_str()) && !is_code(name.get_ref()) {
            return Err(document.fault(name.span(), unknown("key", name.get_ref(), &known)));
        }
        keys.insert(name.into_inner(), binding);
    }
    Ok(keys)
}
