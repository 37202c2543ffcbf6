//! The description of a plugin.

use std::path::PathBuf;
use std::time::Duration;

/// Where a plugin's values come from.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Feed {
    /// A program, started without a shell.
    Command {
        /// The program and its arguments.
        words: Vec<String>,
        /// Where it runs, and where a relative path to it starts.
        folder: PathBuf,
        /// How often to run it; `None` for one that keeps running.
        every: Option<Duration>,
        /// How long one run may take, or how long a running program may be silent.
        timeout: Option<Duration>,
    },
    /// A file, read whole.
    File {
        /// Where it is.
        path: PathBuf,
        /// How often to read it.
        every: Duration,
    },
}

impl Feed {
    /// How often it is run or read; `None` for a program that keeps running.
    pub(super) fn interval(&self) -> Option<Duration> {
        match self {
            Self::Command { every, .. } => *every,
            Self::File { every, .. } => Some(*every),
        }
    }
}
