//! The declaration of a live value: its key, its type and its meaning.

use std::borrow::Cow;
use std::sync::Arc;

use crate::value::Value;

/// The type of a [`Field`]. It decides what a reader gets while the value is not known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// A number; [`Value::Unknown`] while it is not known.
    Number,
    /// Text; `""` while it is not known.
    Text,
    /// One of the given words; the first while it is not known.
    Choice(&'static [&'static str]),
    /// True or false; false while it is not known.
    Flag,
    /// A list; empty while it is not known.
    List,
    /// A map; empty while it is not known.
    Map,
    /// Any value; [`Value::Unknown`] while it is not known.
    Any,
}

impl Kind {
    /// What a reader gets from a field of this kind while its value is not known.
    pub fn unknown(self) -> Value {
        match self {
            Self::Number | Self::Any => Value::Unknown,
            Self::Text => "".into(),
            Self::Choice(words) => words.first().copied().unwrap_or_default().into(),
            Self::Flag => false.into(),
            Self::List => Value::List(Arc::default()),
            Self::Map => Value::Map(Arc::default()),
        }
    }
}

/// The declaration of one value that screens can read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Field {
    /// The name by which it is read: a group, a dot and a word, as in `cpu.load`.
    pub key: Cow<'static, str>,
    /// The type of the value.
    pub kind: Kind,
    /// What the value means, with its unit, for the reference that users read.
    pub doc: &'static str,
}

impl Field {
    /// A field with this key, type and description.
    pub fn new(key: impl Into<Cow<'static, str>>, kind: Kind, doc: &'static str) -> Self {
        Self {
            key: key.into(),
            kind,
            doc,
        }
    }
}

/// The part of a key before its first dot.
pub(super) fn group_of(key: &str) -> &str {
    key.split('.').next().unwrap_or_default()
}
