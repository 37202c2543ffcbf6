//! Reading the arguments of a call from a script.

use std::time::Duration;

use rhai::{Array, Dynamic, ImmutableString};
use serde::de::DeserializeOwned;
use serde::de::value::{Error as SerdeError, StrDeserializer};
use vfdash_core::{Data, Node, PanelInfo, Period, Value};
use vfdash_widgets::{PanelSize, SizeClass, Theme};

use super::convert::{describe_type, to_value};
use super::limits::{MAX_NESTING, MAX_TIME_FORMAT_BYTES, MAX_WIDGETS};
use super::numbers::{NumberTextError, parse_number};
use super::run::ScriptRunContext;
use super::signature::FunctionSignature;
use super::text::{float_text, value_text};
use crate::files::unknown;

/// No panel is this large, so a greater length or count would look the same.
const MAX_SIZE: f64 = 10_000.0;

/// One call from a script: its arguments, counted from 0, and its surroundings.
///
/// The errors of its methods are messages for the script's author, so pass them on with `?`.
///
/// ```
/// use vfdash::widgets::Text;
/// use vfdash::{Call, Simulation, Vfdash, core::Node};
///
/// fn kelvin(call: &Call<'_>) -> Result<Node, String> {
///     let words = match call.number(0)? {
///         Some(celsius) => format!("{:.0} K", celsius + 273.15),
///         None => "--".into(),
///     };
///     Ok(Text::plain(&words, call.theme()).into())
/// }
///
/// let program = Vfdash::new().widget("kelvin", &["celsius"], "A temperature.", kelvin);
/// # let folder = tempfile::tempdir()?;
/// # let script = folder.path().join("room.rhai").display().to_string();
/// std::fs::write(&script, "kelvin(20)")?;
/// let simulation = Simulation::new(&program, "hp53131a", &[&script], None)?;
/// assert!(simulation.glass().text[0].contains("293 K"));
/// # Ok::<(), vfdash::core::PanelError>(())
/// ```
pub struct Call<'a> {
    pub(super) signature: FunctionSignature<'a>,
    pub(super) arguments: &'a [&'a Dynamic],
    pub(super) run: &'a ScriptRunContext,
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
        let Some(argument) = self.known_argument(index) else {
            return String::new();
        };
        match argument.as_float() {
            Ok(number) => float_text(number),
            Err(_) => value_text(argument),
        }
    }

    /// A whole or fractional number, or text that spells one, with a decimal point or comma;
    /// `None` for `()`.
    pub fn number(&self, index: usize) -> Result<Option<f64>, String> {
        let Some(argument) = self.known_argument(index) else {
            return Ok(None);
        };
        as_optional_number(argument).ok_or_else(|| self.type_error(index, "a number", argument))
    }

    /// A list of numbers, each as for [`Call::number`]; empty for `()`.
    pub fn numbers(&self, index: usize) -> Result<Vec<Option<f64>>, String> {
        self.list(index, "a list of numbers", as_optional_number)
    }

    /// Any plain data.
    pub fn value(&self, index: usize) -> Result<Value, String> {
        let Some(argument) = self.known_argument(index) else {
            return Ok(Value::Unknown);
        };
        to_value(argument)
            .map_err(|cause| format!("{} cannot be used: {cause}", self.argument_name(index)))
    }

    /// A widget.
    pub fn widget(&self, index: usize) -> Result<Node, String> {
        let argument = self.arguments.get(index).copied().unwrap_or(&Dynamic::UNIT);
        as_widget(argument).ok_or_else(|| self.type_error(index, "a widget", argument))
    }

    /// A list of widgets, without its `()`s.
    pub fn widgets(&self, index: usize) -> Result<Vec<Node>, String> {
        let items = self.list(index, "a list of widgets", as_optional_widget)?;
        // `collect` uses the memory of `items` again, where a loop would allocate.
        let children: Vec<Node> = items
            .into_iter()
            .enumerate()
            .filter_map(|(place, item)| item.map(|child| child.at_place(place)))
            .collect();
        check_tree_limits(&children)?;
        Ok(children)
    }

    /// Whether the script wrote the argument, even as `()`.
    pub(super) fn has_argument(&self, index: usize) -> bool {
        index < self.arguments.len()
    }

    /// Which of the arguments from `first` on is for this panel, and by how much to multiply it if
    /// it is a number. The last stands for those that are left out, and a lone one is as it is.
    pub(super) fn choose_by_size(&self, first: usize) -> (usize, u32) {
        let size = PanelSize::of(self.panel().room());
        let place = match size.class {
            SizeClass::Small => 0,
            SizeClass::Medium => 1,
            SizeClass::Large => 2,
            _ => 3,
        };
        let last = self.arguments.len() - 1;
        let zoom = if last > first { size.zoom } else { 1 };
        (last.min(first + place), zoom)
    }

    /// True if left out, and false for `()`.
    pub(super) fn flag(&self, index: usize) -> Result<bool, String> {
        let Some(argument) = self.known_argument(index) else {
            return Ok(!self.has_argument(index));
        };
        argument
            .as_bool()
            .map_err(|_| self.type_error(index, "true or false", argument))
    }

    /// A length or count.
    pub(super) fn size(&self, index: usize) -> Result<Option<u32>, String> {
        let number = self.number(index)?;
        Ok(number.map(|number| number.round().clamp(0.0, MAX_SIZE) as u32))
    }

    /// Seconds, or a text such as `"10m"`.
    pub(super) fn period(&self, index: usize) -> Result<Option<Duration>, String> {
        let Some(argument) = self.known_argument(index) else {
            return Ok(None);
        };
        match value_text(argument).parse() {
            Ok(Period(duration)) => Ok(Some(duration)),
            Err(cause) => Err(format!("{}: {cause}", self.argument_name(index))),
        }
    }

    /// A `strftime` format. Each field can be padded to many times its length, so a format has a
    /// limit of its own.
    pub(super) fn time_format(&self, index: usize) -> Result<String, String> {
        let format = self.text(index);
        if format.len() > MAX_TIME_FORMAT_BYTES {
            let name = self.argument_name(index);
            return Err(format!(
                "{name} is longer than the limit of {MAX_TIME_FORMAT_BYTES} bytes"
            ));
        }
        Ok(format)
    }

    /// The value that `choices` has for the argument's word.
    pub(super) fn choice<T: Copy>(&self, index: usize, choices: &[(&str, T)]) -> Result<T, String> {
        let word = self.text(index);
        if let Some((_, value)) = choices.iter().find(|(name, _)| *name == word) {
            return Ok(*value);
        }
        let names = choices.iter().map(|(name, _)| name);
        Err(unknown(self.signature.parameter(index), &word, names))
    }

    /// One of the words that a theme file takes for a `T`.
    pub(super) fn theme_word<T: DeserializeOwned>(&self, index: usize) -> Result<T, String> {
        let word = self.text(index);
        let deserializer: StrDeserializer<'_, SerdeError> = StrDeserializer::new(&word);
        let error = match T::deserialize(deserializer) {
            Ok(value) => return Ok(value),
            Err(error) => error,
        };
        // serde's message has the unknown word and then every known one, each in backticks.
        let message = error.to_string();
        let quoted_words = message.split('`').skip(1).step_by(2);
        let known_words = quoted_words.skip(1);
        Err(unknown(self.signature.parameter(index), &word, known_words))
    }

    /// A list; empty for `()`. `convert` returns `None` for an item of the wrong type.
    pub(super) fn list<T>(
        &self,
        index: usize,
        expected: &str,
        convert: impl Fn(&Dynamic) -> Option<T>,
    ) -> Result<Vec<T>, String> {
        let Some(argument) = self.known_argument(index) else {
            return Ok(Vec::new());
        };
        let Some(items) = argument.read_lock::<Array>() else {
            return Err(self.type_error(index, expected, argument));
        };
        let mut values = Vec::with_capacity(items.len());
        for (item, item_number) in items.iter().zip(1..) {
            let Some(value) = convert(item) else {
                let name = self.argument_name(index);
                let found = describe_type(item);
                return Err(format!(
                    "{name} must be {expected}, but item {item_number} is {found}"
                ));
            };
            values.push(value);
            // Items may share what `convert` copies, as the frames of an animation do.
            self.run.budget.check()?;
        }
        Ok(values)
    }

    /// The argument, unless it is left out or is `()`.
    fn known_argument(&self, index: usize) -> Option<&Dynamic> {
        let argument = self.arguments.get(index).copied();
        argument.filter(|argument| !argument.is_unit())
    }

    /// The argument, as a message names it.
    fn argument_name(&self, index: usize) -> String {
        let parameter = self.signature.parameter(index);
        format!("`{parameter}` in {}", self.signature)
    }

    fn type_error(&self, index: usize, expected: &str, argument: &Dynamic) -> String {
        let name = self.argument_name(index);
        let found = describe_type(argument);
        if let Some(text) = argument.read_lock::<ImmutableString>()
            && parse_number(&text) == Err(NumberTextError::Ambiguous)
        {
            return format!(
                "{name} must be {expected}, and the comma in {:?} may mark decimals or thousands; \
                 write it with a point, or without the comma",
                text.as_str()
            );
        }
        format!("{name} must be {expected}, not {found}")
    }
}

/// Fails if a parent of these widgets would be too large.
pub(super) fn check_tree_limits(children: &[Node]) -> Result<(), String> {
    let widget_count: usize = children.iter().map(Node::count).sum();
    if widget_count >= MAX_WIDGETS {
        return Err(format!(
            "the screen has more than the limit of {MAX_WIDGETS} widgets"
        ));
    }
    if children.iter().any(|child| child.depth() >= MAX_NESTING) {
        return Err(format!(
            "the widgets are nested deeper than the limit of {MAX_NESTING}"
        ));
    }
    Ok(())
}

/// `None` for the wrong type, and `Some(None)` for `()` or a number that is not finite.
fn as_optional_number(value: &Dynamic) -> Option<Option<f64>> {
    if value.is_unit() {
        return Some(None);
    }
    let number = if let Ok(fractional) = value.as_float() {
        fractional
    } else if let Ok(whole) = value.as_int() {
        whole as f64
    } else {
        let text = value.read_lock::<ImmutableString>()?;
        parse_number(&text).ok()?
    };
    Some(number.is_finite().then_some(number))
}

/// `None` for the wrong type, and `Some(None)` for `()`.
fn as_optional_widget(value: &Dynamic) -> Option<Option<Node>> {
    if value.is_unit() {
        return Some(None);
    }
    as_widget(value).map(Some)
}

fn as_widget(value: &Dynamic) -> Option<Node> {
    value.read_lock::<Node>().map(|node| node.clone())
}
