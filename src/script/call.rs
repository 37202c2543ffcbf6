use std::time::Duration;

use rhai::{Array, Dynamic};
use serde::de::{DeserializeOwned, IntoDeserializer};
use vfdash_core::{Data, Node, PanelInfo, Period, Value};
use vfdash_widgets::Theme;

use super::builtins::bounded_text;
use super::convert::{describe, to_value};
use super::engine::Run;
use super::leniency::float_text;
use super::{ScriptFunction, limits};
use crate::files::unknown;

/// One call from a script: its arguments, counted from 0, and its surroundings.
pub struct Call<'a> {
    pub(super) function: &'a ScriptFunction,
    pub(super) arguments: &'a [&'a Dynamic],
    pub(super) run: &'a Run,
    /// The file of the script or module that calls.
    pub(super) caller: Option<&'a str>,
}

impl Call<'_> {
    /// The live data. The script runs again when a value read from it changes.
    pub fn data(&self) -> &Data {
        &self.run.data
    }

    /// The theme in force.
    pub fn theme(&self) -> &Theme {
        &self.run.theme
    }

    /// The panel that the script runs for.
    pub fn panel(&self) -> &PanelInfo {
        &self.run.panel
    }

    /// Any argument as text; `""` for `()`.
    pub fn text(&self, index: usize) -> String {
        self.given(index)
            .map(|given| {
                given
                    .as_float()
                    .map_or_else(|_| bounded_text(given), float_text)
            })
            .unwrap_or_default()
    }

    /// A whole or fractional number, or text that spells one; `None` for `()`.
    pub fn number(&self, index: usize) -> Result<Option<f64>, String> {
        self.given(index).map_or(Ok(None), |given| {
            as_number(given).ok_or_else(|| self.wrong(index, "a number", given))
        })
    }

    /// A list of numbers, each as for [`Call::number`]; empty for `()`.
    pub fn numbers(&self, index: usize) -> Result<Vec<Option<f64>>, String> {
        self.list(index, "a list of numbers", as_number)
    }

    /// Any plain data.
    pub fn value(&self, index: usize) -> Result<Value, String> {
        let value = self.given(index).map_or(Ok(Value::Unknown), to_value);
        value.map_err(|cause| format!("{} cannot be used: {cause}", self.name(index)))
    }

    /// A widget.
    pub fn widget(&self, index: usize) -> Result<Node, String> {
        let given = self.arguments.get(index).copied().unwrap_or(&Dynamic::UNIT);
        as_widget(given).ok_or_else(|| self.wrong(index, "a widget", given))
    }

    /// A list of widgets, without its `()`s.
    pub fn widgets(&self, index: usize) -> Result<Vec<Node>, String> {
        let child = |item: &Dynamic| {
            if item.is_unit() {
                Some(None)
            } else {
                as_widget(item).map(Some)
            }
        };
        let items = self
            .list(index, "a list of widgets", child)?
            .into_iter()
            .enumerate();
        let children: Vec<_> = items
            .filter_map(|(place, item)| Some(item?.at_place(place)))
            .collect();
        if children.iter().map(Node::count).sum::<usize>() >= limits::WIDGETS {
            return Err(format!(
                "the screen has more than the limit of {} widgets",
                limits::WIDGETS
            ));
        }
        if children.iter().any(|child| child.depth() >= limits::DEPTH) {
            return Err(format!(
                "the widgets are nested deeper than the limit of {}",
                limits::DEPTH
            ));
        }
        Ok(children)
    }

    /// True if left out, and false for `()`.
    pub(super) fn flag(&self, index: usize) -> Result<bool, String> {
        let Some(given) = self.given(index) else {
            return Ok(index >= self.arguments.len());
        };
        given
            .as_bool()
            .map_err(|_| self.wrong(index, "true or false", given))
    }

    /// A length or count; beyond any panel, all are alike.
    pub(super) fn size(&self, index: usize) -> Result<Option<u32>, String> {
        Ok(self
            .number(index)?
            .map(|number| number.round().clamp(0.0, 10_000.0) as u32))
    }

    /// Seconds, or a text such as `"10m"`.
    pub(super) fn period(&self, index: usize) -> Result<Option<Duration>, String> {
        let period = self
            .given(index)
            .map(|given| bounded_text(given).parse::<Period>())
            .transpose();
        Ok(period
            .map_err(|cause| format!("{}: {cause}", self.name(index)))?
            .map(|period| period.0))
    }

    /// A `strftime` format. Each field can be padded to many times its length, so it has a limit of its own.
    pub(super) fn time_format(&self, index: usize) -> Result<String, String> {
        let format = self.text(index);
        if format.len() > limits::TIME_FORMAT_BYTES {
            return Err(format!(
                "{} is longer than the limit of {} bytes",
                self.name(index),
                limits::TIME_FORMAT_BYTES
            ));
        }
        Ok(format)
    }

    pub(super) fn choice<T: Copy>(&self, index: usize, choices: &[(&str, T)]) -> Result<T, String> {
        let word = self.text(index);
        let chosen = choices
            .iter()
            .find(|choice| choice.0 == word)
            .map(|choice| choice.1);
        chosen.ok_or_else(|| {
            unknown(
                self.function.parameter(index),
                &word,
                choices.iter().map(|choice| choice.0),
            )
        })
    }

    /// One of the words that a theme file takes for a `T`.
    pub(super) fn theme_word<T: DeserializeOwned>(&self, index: usize) -> Result<T, String> {
        let word = self.text(index);
        T::deserialize(word.as_str().into_deserializer()).map_err(
            |error: serde::de::value::Error| {
                unknown(
                    self.function.parameter(index),
                    &word,
                    error.to_string().split('`').skip(3).step_by(2),
                )
            },
        )
    }

    pub(super) fn list<T>(
        &self,
        index: usize,
        expected: &str,
        item: impl Fn(&Dynamic) -> Option<T>,
    ) -> Result<Vec<T>, String> {
        let Some(given) = self.given(index) else {
            return Ok(Vec::new());
        };
        let items = given
            .read_lock::<Array>()
            .ok_or_else(|| self.wrong(index, expected, given))?;
        let stranger = |at, found| {
            format!(
                "{} must be {expected}, but item {at} is {}",
                self.name(index),
                describe(found)
            )
        };
        let mut converted = Vec::with_capacity(items.len());
        for (found, at) in items.iter().zip(1..) {
            converted.push(item(found).ok_or_else(|| stranger(at, found))?);
            // Items may share what each of these copies, as the frames of an animation do.
            self.run.budget.check()?;
        }
        Ok(converted)
    }

    fn given(&self, index: usize) -> Option<&Dynamic> {
        self.arguments
            .get(index)
            .copied()
            .filter(|given| !given.is_unit())
    }

    fn name(&self, index: usize) -> String {
        format!(
            "`{}` in {}",
            self.function.parameter(index),
            self.function.signature()
        )
    }

    fn wrong(&self, index: usize, expected: &str, given: &Dynamic) -> String {
        format!(
            "{} must be {expected}, not {}",
            self.name(index),
            describe(given)
        )
    }
}

fn as_number(given: &Dynamic) -> Option<Option<f64>> {
    let spelt = || {
        given
            .read_lock::<rhai::ImmutableString>()?
            .trim()
            .parse()
            .ok()
    };
    let number = given
        .as_float()
        .or(given.as_int().map(|whole| whole as f64))
        .ok()
        .or_else(spelt);
    if given.is_unit() {
        Some(None)
    } else {
        number.map(|number| number.is_finite().then_some(number))
    }
}

fn as_widget(given: &Dynamic) -> Option<Node> {
    given.read_lock::<Node>().map(|node| node.clone())
}
