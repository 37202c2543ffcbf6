//! The options of a panel: those that a model declares, and those that a user has chosen.

use std::collections::BTreeMap;

use embedded_graphics::geometry::Size;
use vfdash_core::Value;

use crate::i2c_address;

/// The declaration of one option of a panel.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Setting {
    /// Its key in the config.
    pub name: &'static str,
    /// Its values.
    pub accepts: Accepts,
}

impl Setting {
    /// An option with this key and these values.
    pub const fn new(name: &'static str, accepts: Accepts) -> Self {
        Self { name, accepts }
    }
}

/// The values of a [`Setting`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Accepts {
    /// True or false.
    Flag,
    /// One of these words, in upper or lower case.
    Choice(&'static [&'static str]),
    /// A whole number from the first to the second.
    Number(i64, i64),
    /// A width and a height, written as `"128x64"`, from the first size to the second.
    Size(Size, Size),
    /// One of these 7-bit addresses on an I2C bus.
    I2cAddress(&'static [u8]),
    /// 0 or 180 degrees; also false or true.
    HalfTurn,
    /// The text of a file. The function checks it, and gives the line and cause of a fault.
    File(fn(&str) -> Result<(), (usize, String)>),
}

impl Accepts {
    fn allows(self, value: &Value) -> bool {
        match (self, value) {
            (Self::Flag, Value::Bool(_)) | (Self::File(_), Value::Text(_)) => true,
            (Self::Choice(words), Value::Text(_)) => words.contains(&value.text()),
            (Self::Number(min, max), Value::Int(number)) => (min..=max).contains(number),
            (Self::Size(min, max), Value::Text(_)) => parse_size(value.text())
                .is_some_and(|size| size.component_max(min).component_min(max) == size),
            (Self::I2cAddress(addresses), &Value::Int(number)) => {
                u8::try_from(number).is_ok_and(|address| addresses.contains(&address))
            }
            (Self::HalfTurn, Value::Bool(_) | Value::Int(0 | 180)) => true,
            _ => false,
        }
    }

    /// The values in words, to follow "must be".
    fn describe(self) -> String {
        match self {
            Self::Flag => "true or false".into(),
            Self::Choice([others @ .., last]) if !others.is_empty() => {
                format!("\"{}\" or \"{last}\"", others.join("\", \""))
            }
            Self::Choice(words) => format!("\"{}\"", words.concat()),
            Self::Number(min, max) => format!("a whole number from {min} to {max}"),
            Self::Size(min, max) => format!(
                "a width and a height, from \"{}x{}\" to \"{}x{}\"",
                min.width, min.height, max.width, max.height
            ),
            Self::I2cAddress(addresses) => i2c_address::list_in_words(addresses),
            Self::HalfTurn => "0 or 180".into(),
            Self::File(_) => "the path of a file".into(),
        }
    }
}

/// The options chosen for one panel. Those left out have their defaults.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Settings(BTreeMap<&'static str, Value>);

impl Settings {
    /// Sets an option, or says what it accepts.
    pub fn set(&mut self, setting: &Setting, mut value: Value) -> Result<(), String> {
        if let Accepts::Choice(words) = setting.accepts
            && let Some(&word) = words
                .iter()
                .find(|word| word.eq_ignore_ascii_case(value.text()))
        {
            value = word.into();
        }
        if !setting.accepts.allows(&value) {
            let mut expected = setting.accepts.describe();
            if let Accepts::I2cAddress(addresses) = setting.accepts
                && let Some(advice) = i2c_address::advice(&value, addresses)
            {
                expected = format!("{expected}; {advice}");
            }
            return Err(format!("`{}` must be {expected}", setting.name));
        }
        self.0.insert(setting.name, value);
        Ok(())
    }

    /// Keeps what a device has told of itself, under a name that is no user's setting.
    pub(crate) fn set_detected(&mut self, name: &'static str, value: Value) {
        self.0.insert(name, value);
    }

    /// The value of an [`Accepts::Flag`], or `default` if it was left out.
    pub fn flag(&self, name: &str, default: bool) -> bool {
        self.0.get(name).map_or(default, Value::is_true)
    }

    /// The word of an [`Accepts::Choice`], or the text of an [`Accepts::File`].
    pub fn text(&self, name: &str) -> Option<&str> {
        self.0.get(name).map(Value::text)
    }

    /// The value of an [`Accepts::Number`] or an [`Accepts::I2cAddress`].
    pub fn number(&self, name: &str) -> Option<f64> {
        self.0.get(name)?.number()
    }

    /// The value of a setting that is written as `"128x64"`.
    pub fn size(&self, name: &str) -> Option<Size> {
        parse_size(self.text(name)?)
    }
}

fn parse_size(text: &str) -> Option<Size> {
    let (width, height) = text.split_once('x')?;
    Some(Size::new(width.parse().ok()?, height.parse().ok()?))
}
