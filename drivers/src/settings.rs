use std::collections::BTreeMap;

use vfdash_core::Value;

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
    pub(crate) const fn new(name: &'static str, accepts: Accepts) -> Self {
        Self { name, accepts }
    }
}

/// The values of a [`Setting`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Accepts {
    /// True or false.
    Flag,
    /// One of these words.
    Choice(&'static [&'static str]),
    /// A whole number from the first to the second.
    Number(i64, i64),
    /// The text of a file. The function checks it, and gives the line and cause of a fault.
    File(fn(&str) -> Result<(), (usize, String)>),
}

/// The options chosen for one panel. Those left out have their defaults.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Settings(BTreeMap<&'static str, Value>);

impl Settings {
    /// Sets an option, or says what it accepts.
    pub fn set(&mut self, setting: &Setting, value: Value) -> Result<(), String> {
        let expected = match (setting.accepts, &value) {
            (Accepts::Flag, Value::Bool(_)) | (Accepts::File(_), Value::Text(_)) => None,
            (Accepts::Choice(words), Value::Text(word)) if words.contains(&&**word) => None,
            (Accepts::Number(least, most), Value::Int(number))
                if (least..=most).contains(number) =>
            {
                None
            }
            (Accepts::Flag, _) => Some("true or false".into()),
            (Accepts::Choice(words), _) => Some(format!("\"{}\"", words.join("\" or \""))),
            (Accepts::Number(least, most), _) => {
                Some(format!("a whole number from {least} to {most}"))
            }
            (Accepts::File(_), _) => Some("the path of a file".into()),
        };
        match expected {
            Some(expected) => Err(format!("`{}` must be {expected}", setting.name)),
            None => {
                self.0.insert(setting.name, value);
                Ok(())
            }
        }
    }

    pub(crate) fn flag(&self, name: &str, default: bool) -> bool {
        self.0.get(name).map_or(default, Value::is_true)
    }

    pub(crate) fn text(&self, name: &str) -> Option<&str> {
        self.0.get(name).map(Value::text)
    }

    pub(crate) fn number(&self, name: &str) -> Option<f64> {
        self.0.get(name)?.number()
    }
}
