use std::borrow::Cow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use crate::{Update, Value};

/// A provider of live data. It runs while something reads one of its fields, and for a short while after.
pub trait Source {
    /// Everything that this source publishes.
    fn fields(&self) -> Vec<Field>;

    /// Publishes current values, and returns the uptime at which to be called again.
    ///
    /// Also called when the set of wanted fields changes, when a field that the source itself read
    /// changes, when the wall clock jumps, and after [`Waker::wake`]. It runs in the render loop, so
    /// whatever can block belongs on a thread.
    fn update(&mut self, update: &mut Update<'_>) -> Option<Duration>;

    /// Nothing reads this source any more: let go of threads and connections.
    fn stop(&mut self) {}
}

/// The type of a [`Field`], which decides what it reads as while it is not known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// A number, or `()`.
    Number,
    /// Text, or `""`.
    Text,
    /// One of the given words; the first while it is not known.
    Choice(&'static [&'static str]),
    /// True or false; false while it is not known.
    Flag,
    /// A list, perhaps empty.
    List,
    /// A map, perhaps empty.
    Map,
    /// Any value, or `()`.
    Any,
}

impl Kind {
    /// What a field of this kind reads as while it is not known.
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

/// The declaration of one value that scripts can read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Field {
    /// The name in scripts: a group, a dot and a word, as in `cpu.load`.
    pub key: Cow<'static, str>,
    /// Its type.
    pub kind: Kind,
    /// What it means, with its unit.
    pub doc: &'static str,
}

impl Field {
    /// Declares a field.
    pub fn new(key: impl Into<Cow<'static, str>>, kind: Kind, doc: &'static str) -> Self {
        Self {
            key: key.into(),
            kind,
            doc,
        }
    }
}

/// Lets a source's thread ask for a call to [`Source::update`].
#[derive(Clone)]
pub struct Waker {
    woken: Arc<AtomicBool>,
    wake_loop: Arc<dyn Fn() + Send + Sync>,
}

impl Waker {
    pub(crate) fn new(wake_loop: Arc<dyn Fn() + Send + Sync>) -> Self {
        Self {
            woken: Arc::default(),
            wake_loop,
        }
    }

    /// Asks for an update. Any number of calls before it happens count as one.
    pub fn wake(&self) {
        if !self.woken.swap(true, Ordering::AcqRel) {
            (self.wake_loop)();
        }
    }

    pub(crate) fn take(&self) -> bool {
        self.woken.swap(false, Ordering::AcqRel)
    }
}
