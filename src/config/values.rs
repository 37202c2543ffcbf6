//! The kinds of value that several keys share.

use std::net::{Ipv4Addr, SocketAddr};
use std::str::FromStr;

use serde::{Deserialize, Deserializer, de};
use vfdash_core::Value;

use crate::files::unknown;

/// Any simple value as the user wrote it, without quotes.
fn as_text(value: &toml::Value) -> String {
    value
        .as_str()
        .map_or_else(|| value.to_string(), String::from)
}

/// A value that is read from its text.
pub(super) struct Parsed<T>(pub T);

impl<'de, T: FromStr<Err = String>> Deserialize<'de> for Parsed<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        as_text(&toml::Value::deserialize(deserializer)?)
            .parse()
            .map(Self)
            .map_err(de::Error::custom)
    }
}

/// From 0 (dark) to 1.
#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(from = "Parsed<Brightness>")]
pub struct Brightness(pub f32);

impl From<Parsed<Self>> for Brightness {
    fn from(parsed: Parsed<Self>) -> Self {
        parsed.0
    }
}

impl FromStr for Brightness {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        vfdash_core::parse_brightness(text).map(Self)
    }
}

/// Minutes after midnight.
#[derive(Deserialize)]
#[serde(try_from = "toml::Value")]
pub(super) struct TimeOfDay(pub u16);

impl TryFrom<toml::Value> for TimeOfDay {
    type Error = &'static str;

    fn try_from(value: toml::Value) -> Result<Self, Self::Error> {
        let numbers: Result<Vec<u16>, _> = as_text(&value).split(':').map(str::parse).collect();
        match numbers.as_deref() {
            Ok(&[hour @ 0..24, minute @ 0..60] | &[hour @ 0..24, minute @ 0..60, 0]) => {
                Ok(Self(hour * 60 + minute))
            }
            Ok([24, 0]) => Ok(Self(0)),
            _ => Err("expected a time of day such as \"22:30\""),
        }
    }
}

pub(super) struct Listen(pub SocketAddr);

impl FromStr for Listen {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let local = text
            .trim_start_matches("localhost:")
            .parse()
            .map(|port| (Ipv4Addr::LOCALHOST, port).into());
        local
            .or(text.parse())
            .map(Self)
            .map_err(|_| "expected an address and port such as \"127.0.0.1:13666\"".into())
    }
}

/// What a panel is left showing.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(try_from = "toml::Value")]
pub enum Farewell {
    Blank,
    /// The panel's own clock; blank where there is none.
    Clock,
    Message(String),
}

impl TryFrom<toml::Value> for Farewell {
    type Error = String;

    fn try_from(value: toml::Value) -> Result<Self, String> {
        let message = value
            .as_table()
            .filter(|table| table.len() == 1)
            .and_then(|it| it.get("message")?.as_str());
        match (value.as_str(), message) {
            (Some("blank"), _) => Ok(Self::Blank),
            (Some("clock"), _) => Ok(Self::Clock),
            (_, Some(message)) => Ok(Self::Message(message.into())),
            _ => Err(unknown(
                "value",
                &as_text(&value),
                ["blank", "clock", "{ message = \"…\" }"],
            )),
        }
    }
}

pub(super) fn plain(value: &toml::Value) -> Value {
    match value {
        toml::Value::Boolean(flag) => (*flag).into(),
        toml::Value::Integer(number) => (*number).into(),
        toml::Value::Float(number) => (*number).into(),
        toml::Value::Array(items) => items.iter().map(plain).collect(),
        toml::Value::Table(entries) => {
            Value::map(entries.iter().map(|(key, item)| (key, plain(item))))
        }
        text => as_text(text).into(),
    }
}

/// A program and its arguments.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(try_from = "toml::Value")]
pub struct Words(pub Vec<String>);

impl TryFrom<toml::Value> for Words {
    type Error = &'static str;

    fn try_from(value: toml::Value) -> Result<Self, Self::Error> {
        let words = value
            .try_into::<Vec<String>>()
            .ok()
            .filter(|words| words.first().is_some_and(|it| !it.is_empty()));
        words
            .map(Self)
            .ok_or("expected a list of words, such as [\"date\", \"+%H\"]: no shell splits it")
    }
}
