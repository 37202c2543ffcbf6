//! Made-up data: state files, as `vfdash state` prints them, and the built-in samples.

use std::collections::BTreeMap;
use std::time::Duration;

use jiff::civil::DateTime;
use serde_json::Value as Json;
use vfdash_core::{Data, Field, Kind, Value};
use vfdash_sources::json::to_value;

use crate::files::{Problem, unknown};

/// A plausible evening, nothing known at all, and everything at its limit.
pub const SAMPLES: [(&str, &str); 3] = [
    ("full", include_str!("full.json")),
    ("empty", "{}"),
    ("extreme", include_str!("extreme.json")),
];
pub const USUAL_TIME: DateTime = jiff::civil::datetime(2026, 1, 31, 18, 30, 0, 0);

type Values = BTreeMap<String, Value>;

/// Values, and the uptimes at which they take hold. While `media.status` is `playing`, the position runs.
#[derive(Clone, Default)]
pub struct Replay {
    steps: Vec<(Duration, Values)>,
    taken: usize,
    /// The position that was last given or paused at, and when.
    anchor: Option<(f64, Duration)>,
}

impl Replay {
    /// Reads JSON objects. Each takes hold a second after the last, or `at` so many seconds.
    pub fn parse(file: &str, text: &str, fields: &[Field]) -> Result<Self, Problem> {
        let (mut objects, mut replay) = (
            serde_json::Deserializer::from_str(text).into_iter::<Json>(),
            Self::default(),
        );
        let mut start = 0;
        while let Some(object) = objects.next() {
            let object = object.map_err(|error| {
                let cause = error.to_string();
                Problem::new(file, cause.split(" at line").next().unwrap_or_default()).at(
                    text,
                    error.line(),
                    error.column(),
                )
            })?;
            let usual = replay.steps.last().map_or(Duration::ZERO, |(at, _)| {
                at.saturating_add(Duration::from_secs(1))
            });
            replay
                .steps
                .push(read_step(&object, usual, fields).map_err(|(word, cause)| {
                    Problem::new(file, cause).at_offset(
                        text,
                        start + text[start..].find(&format!("{word}\"")).unwrap_or(0),
                    )
                })?);
            start = objects.byte_offset();
        }
        if replay.steps.is_empty() {
            return Err(Problem::new(
                file,
                "is empty; `vfdash state` prints what it should hold",
            ));
        }
        replay.steps.sort_by_key(|step| step.0);
        Ok(replay)
    }

    /// The built-in sample of that name.
    pub fn sample(name: &str, fields: &[Field]) -> Option<Self> {
        Self::parse(name, crate::project::shipped::find(&SAMPLES, name)?, fields).ok()
    }

    /// Whether it is a single state, not a story.
    pub fn is_still(&self) -> bool {
        self.steps.len() <= 1
    }

    /// The time that it starts at: what it leaves out is as in [`USUAL_TIME`].
    pub fn time(&self) -> DateTime {
        let part = |name: &str| self.steps.first()?.1.get(&format!("time.{name}"))?.number();
        let small = |name, usual: i8| part(name).map_or(usual, |number| number as i8);
        let (year, month) = (
            part("year").map_or(USUAL_TIME.year(), |year| year as i16),
            small("month", USUAL_TIME.month()),
        );
        let day = small(
            "day",
            if part("month").is_some() {
                1
            } else {
                USUAL_TIME.day()
            },
        );
        let (hour, minute) = (
            small("hour", USUAL_TIME.hour()),
            small("minute", USUAL_TIME.minute()),
        );
        DateTime::new(year, month, day, hour, minute, small("second", 0), 0).unwrap_or(USUAL_TIME)
    }

    /// Adds a step, as when the user changes a value by hand.
    pub fn add(&mut self, at: Duration, object: &Json, fields: &[Field]) -> Result<(), String> {
        self.steps.drain(..std::mem::take(&mut self.taken));
        self.steps.push((
            at,
            read_step(object, at, fields).map_err(|(_, cause)| cause)?.1,
        ));
        Ok(())
    }

    /// Sets what holds at this uptime, and returns when that next changes.
    pub fn advance(&mut self, data: &Data, uptime: Duration) -> Option<Duration> {
        let is_playing = || data.get("media.status").text() == "playing";
        while let Some((at, values)) = self.steps.get(self.taken).filter(|(at, _)| *at <= uptime) {
            self.taken += 1;
            values
                .iter()
                .filter(|(key, _)| !key.starts_with("time."))
                .for_each(|(key, it)| data.set(key, it.clone()));
            if values.contains_key("media.position") || values.contains_key("media.status") {
                self.anchor = data
                    .get("media.position")
                    .number()
                    .map(|position| (position, *at));
                if values.contains_key("media.position") && !values.contains_key("media.progress") {
                    self.set_position(data, 0);
                }
            }
        }
        let running = self.anchor.filter(|_| is_playing()).map(|(_, since)| {
            let seconds = uptime.saturating_sub(since).as_secs();
            if seconds > 0 {
                self.set_position(data, seconds);
            }
            since + Duration::from_secs(seconds + 1)
        });
        vfdash_core::earliest(running, self.steps.get(self.taken).map(|step| step.0))
    }

    fn set_position(&self, data: &Data, played: u64) {
        let Some((start, _)) = self.anchor else {
            return;
        };
        let length = data.get("media.length").number();
        let position = (start + played as f64).min(length.unwrap_or(f64::MAX));
        if played > 0 {
            data.set("media.position", position as i64);
        }
        data.set("media.progress", length.map(|length| position / length));
        data.set(
            "media.remaining",
            length.map(|length| (length - position) as i64),
        );
    }
}

/// Takes groups of fields, and also dotted keys. A fault comes with the word that it is about.
fn read_step(
    object: &Json,
    mut at: Duration,
    fields: &[Field],
) -> Result<(Duration, Values), (String, String)> {
    let groups = object.as_object().ok_or((
        String::new(),
        "expected an object such as {\"cpu\": {\"load\": 0.5}}".into(),
    ))?;
    let mut values = Values::new();
    for (group, content) in groups {
        match (group.as_str(), content) {
            ("panel", _) => {}
            ("at", seconds) => {
                let period = vfdash_core::Period::try_from(seconds.as_f64().unwrap_or(f64::NAN));
                at = period
                    .map_err(|_| (group.clone(), "`at` must be seconds from the start".into()))?
                    .0;
            }
            (_, Json::Object(own)) if !group.contains('.') => {
                values.extend(
                    own.iter()
                        .map(|(name, value)| (format!("{group}.{name}"), to_value(value))),
                );
            }
            _ => drop(values.insert(group.clone(), to_value(content))),
        }
    }
    for (key, value) in values
        .iter()
        .filter(|(key, _)| !key.starts_with("plugin.") && !key.starts_with("stale."))
    {
        let fault = |cause| Err((key.rsplit('.').next().unwrap_or_default().into(), cause));
        let Some(field) = fields.iter().find(|field| field.key == *key) else {
            return fault(unknown("field", key, fields.iter().map(|field| &field.key)));
        };
        if let Some(expected) = mismatch(field.kind, value) {
            return fault(format!("`{key}` must be {expected}"));
        }
    }
    Ok((at, values))
}

fn mismatch(kind: Kind, value: &Value) -> Option<String> {
    let (fits, expected) = match kind {
        Kind::Number => (value.number().is_some(), "a number".into()),
        Kind::Text => (matches!(value, Value::Text(_)), "text".into()),
        Kind::Choice(words) => (
            words.contains(&value.text()),
            format!("one of {}", words.join(", ")),
        ),
        Kind::Flag => (matches!(value, Value::Bool(_)), "true or false".into()),
        Kind::List => (matches!(value, Value::List(_)), "a list".into()),
        Kind::Map => (matches!(value, Value::Map(_)), "an object".into()),
        _ => (true, String::new()),
    };
    (!fits && *value != Value::Unknown).then_some(expected)
}

/// These fields as one JSON object of groups.
pub fn to_json<'a>(data: &Data, keys: impl IntoIterator<Item = &'a str>) -> Json {
    let mut groups = Json::Object(Default::default());
    for key in keys {
        let (group, name) = key.split_once('.').unwrap_or((key, ""));
        groups[group][name] = vfdash_sources::json::from_value(&data.get(key));
    }
    groups
}
