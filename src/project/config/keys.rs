//! `[keys]`.

use std::collections::BTreeMap;

use serde::Deserialize;
use toml::Spanned;

use super::file::ConfigParseContext;
use super::values::{ProgramAndArgs, sole_entry};
use crate::files::{Problem, unknown};
use crate::project::panel_kind::PanelKind;

const DEFAULT_ACTIONS: [(&str, KeyAction); 14] = [
    ("front_up", KeyAction::PreviousScreen),
    ("front_down", KeyAction::NextScreen),
    ("front_left", KeyAction::VolumeDown),
    ("front_right", KeyAction::VolumeUp),
    ("up", KeyAction::PreviousScreen),
    ("down", KeyAction::NextScreen),
    ("left", KeyAction::VolumeDown),
    ("right", KeyAction::VolumeUp),
    ("mute", KeyAction::Mute),
    ("play", KeyAction::PlayPause),
    ("pause", KeyAction::PlayPause),
    ("stop", KeyAction::Stop),
    ("forward", KeyAction::NextTrack),
    ("rewind", KeyAction::PreviousTrack),
];

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum KeyAction {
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
pub enum KeyBinding {
    Action(KeyAction),
    /// A program and its arguments.
    Command(Vec<String>),
}

impl TryFrom<toml::Value> for KeyBinding {
    type Error = String;

    fn try_from(value: toml::Value) -> Result<Self, String> {
        if let Some(command) = sole_entry(&value, "command") {
            let ProgramAndArgs(words) = ProgramAndArgs::try_from(command.clone())?;
            return Ok(Self::Command(words));
        }
        if !value.is_str() {
            let message = "expected an action such as \"next_screen\", or { command = [\"…\"] }";
            return Err(message.into());
        }
        match value.try_into() {
            Ok(action) => Ok(Self::Action(action)),
            Err(error) => Err(error.message().into()),
        }
    }
}

pub fn default_bindings() -> BTreeMap<String, KeyBinding> {
    let bind = |(key, action): (&str, KeyAction)| (key.into(), KeyBinding::Action(action));
    DEFAULT_ACTIONS.into_iter().map(bind).collect()
}

/// The written bindings, over the default ones.
pub fn read_bindings(
    written: BTreeMap<Spanned<String>, KeyBinding>,
    kinds: &[PanelKind],
    file: &ConfigParseContext<'_>,
) -> Result<BTreeMap<String, KeyBinding>, Problem> {
    let known: Vec<_> = kinds.iter().flat_map(PanelKind::keys).collect();
    let mut bindings = default_bindings();
    for (key, binding) in written {
        let name = key.get_ref().as_str();
        if !known.contains(&name) && !is_key_code(name) {
            return Err(file.problem(key.span(), unknown("key", name, &known)));
        }
        bindings.insert(key.into_inner(), binding);
    }
    Ok(bindings)
}

/// A key that has no name goes by its code, in two lower-case hex digits: `remote_4a`.
fn is_key_code(name: &str) -> bool {
    let Some(code) = name.strip_prefix("front_").or(name.strip_prefix("remote_")) else {
        return false;
    };
    u8::from_str_radix(code, 16).is_ok_and(|number| format!("{number:02x}") == code)
}
