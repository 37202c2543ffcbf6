//! How a script writes a call of one of vfdash's functions.

use std::fmt;

/// What a function is for. Each group is a section of the reference.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FunctionGroup {
    Widget,
    Modifier,
    Screen,
    Drawing,
    Helper,
}

impl FunctionGroup {
    /// Whether its functions are written after a widget and a dot.
    pub fn is_method(self) -> bool {
        matches!(self, Self::Modifier | Self::Screen | Self::Drawing)
    }
}

/// Displays as the reference writes it, such as `bar(fraction)` or `.border(on?)`.
#[derive(Clone, Copy)]
pub struct FunctionSignature<'a> {
    pub name: &'static str,
    pub parameters: &'a [&'static str],
    pub group: FunctionGroup,
}

impl FunctionSignature<'_> {
    /// The name of a parameter, without its `?`.
    pub fn parameter(&self, index: usize) -> &'static str {
        match self.parameters.get(index) {
            Some(name) => name.trim_end_matches('?'),
            None => "argument",
        }
    }

    pub fn required_count(&self) -> usize {
        let required = self.parameters.iter().filter(|name| !name.ends_with('?'));
        required.count()
    }
}

impl fmt::Display for FunctionSignature<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.group.is_method() {
            // The first parameter is the widget before the dot.
            write!(out, ".{}({})", self.name, self.parameters[1..].join(", "))
        } else {
            write!(out, "{}({})", self.name, self.parameters.join(", "))
        }
    }
}
