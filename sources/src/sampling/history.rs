//! The recent values of a figure.

use std::collections::VecDeque;

use vfdash_core::Value;

/// One for each column of a wide OLED. On a wider panel, a graph gives each more columns.
const MAX_LENGTH: usize = 256;

/// The last 256 values of a figure, as for a graph.
#[derive(Clone, Debug, Default)]
pub struct History {
    values: VecDeque<f64>,
}

impl History {
    /// Adds the newest value. If the history is full, the oldest is dropped.
    pub fn push(&mut self, value: f64) {
        if self.values.len() == MAX_LENGTH {
            self.values.pop_front();
        }
        self.values.push_back(value);
    }

    /// The newest value.
    pub fn last(&self) -> Option<f64> {
        self.values.back().copied()
    }

    /// All values as a list, oldest first.
    pub fn to_value(&self) -> Value {
        self.values.iter().copied().collect()
    }
}
