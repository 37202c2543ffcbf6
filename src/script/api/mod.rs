//! vfdash's own functions for scripts. Each file has a table of them, and then their bodies.

mod bitmaps;
mod declaration;
mod drawing;
mod helpers;
mod screens;
mod style_modifiers;
mod widget_modifiers;
mod widgets;

use self::declaration::script_functions;
use super::function::HostFunction;
use super::signature::FunctionGroup::{Drawing, Helper, Modifier, Screen, Widget};

/// In the order of the reference.
pub fn stock_functions() -> Vec<HostFunction> {
    let mut all = Vec::new();
    all.extend(script_functions(Widget, widgets::FUNCTIONS));
    all.extend(script_functions(Modifier, style_modifiers::FUNCTIONS));
    all.extend(script_functions(Modifier, widget_modifiers::FUNCTIONS));
    all.extend(script_functions(Screen, screens::FUNCTIONS));
    all.extend(script_functions(Drawing, drawing::FUNCTIONS));
    all.extend(script_functions(Helper, helpers::FUNCTIONS));
    all
}
